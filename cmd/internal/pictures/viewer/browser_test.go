package viewer

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
)

// A browser is a session of headless Chromium, driven by the WebDriver protocol.
type browser struct {
	t   *testing.T
	url string
}

func newBrowser(t *testing.T) *browser {
	if os.Getenv("RUMORCHECK_REQUIRE_TOOLS") == "" {
		t.Skip("to drive the page, install chromium and chromium-driver, and set RUMORCHECK_REQUIRE_TOOLS=1")
	}
	driver := exec.Command("chromedriver", "--port=0")
	out, err := driver.StdoutPipe()
	if err := cmp.Or(err, driver.Start()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = driver.Process.Kill(), driver.Wait() })
	b, started := &browser{t: t}, regexp.MustCompile(`started successfully on port (\d+)`)
	for lines := bufio.NewScanner(out); b.url == "" && lines.Scan(); {
		if port := started.FindStringSubmatch(lines.Text()); port != nil {
			b.url = "http://127.0.0.1:" + port[1] + "/session"
		}
	}
	flags := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--window-size=1280,1200",
		"--disable-background-networking", "--disable-component-update", "--disable-sync"}
	if os.Geteuid() == 0 { // Chromium does not start as root otherwise
		flags = append(flags, "--no-sandbox")
	}
	var session struct{ SessionID string }
	b.send("POST", "", object{"capabilities": object{"alwaysMatch": object{
		"goog:chromeOptions": object{"args": flags}, "goog:loggingPrefs": object{"browser": "SEVERE"},
	}}}, &session)
	b.url += "/" + session.SessionID
	t.Cleanup(func() {
		var errors []any
		if b.send("POST", "/se/log", object{"type": "browser"}, &errors); len(errors) > 0 {
			t.Errorf("the browser reports %v", errors)
		}
		b.send("DELETE", "", object{}, nil)
	})
	return b
}

type object = map[string]any

func (b *browser) send(method, path string, body object, value any) {
	b.t.Helper()
	data, _ := json.Marshal(body)
	request, err := http.NewRequest(method, b.url+path, bytes.NewReader(data))
	if err != nil {
		b.t.Fatal(err)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		b.t.Fatal(err)
	}
	defer response.Body.Close()
	var answer struct{ Value json.RawMessage }
	if err = json.NewDecoder(response.Body).Decode(&answer); err == nil && value != nil {
		err = json.Unmarshal(answer.Value, value)
	}
	if err != nil || response.StatusCode != http.StatusOK {
		b.t.Fatalf("%s: %v: %s", path, err, answer.Value)
	}
}

func (b *browser) open(page []byte, err error) {
	b.t.Helper()
	path := filepath.Join(b.t.TempDir(), "run.html")
	if err := cmp.Or(err, os.WriteFile(path, page, 0o600)); err != nil {
		b.t.Fatal(err)
	}
	b.send("POST", "/url", object{"url": "file://" + filepath.ToSlash(path)}, nil)
}

// WebDriver's codes for keys.
const keyEnd, keyHome, keyLeft, keyUp, keyRight, keyDown = "\uE010", "\uE011", "\uE012", "\uE013", "\uE014", "\uE015"

func (b *browser) press(keys ...string) {
	var actions []object
	for _, key := range keys {
		actions = append(actions, object{"type": "keyDown", "value": key}, object{"type": "keyUp", "value": key})
	}
	b.send("POST", "/actions", object{"actions": []object{{"type": "key", "id": "keys", "actions": actions}}}, nil)
}

// click clicks the middle of the first element that the selector finds.
func (b *browser) click(selector string) {
	var element map[string]string
	b.send("POST", "/element", object{"using": "css selector", "value": selector}, &element)
	for _, id := range element {
		b.send("POST", "/element/"+id+"/click", object{}, nil)
	}
}

// expect checks the texts of all elements that the selector finds, joined by |.
func (b *browser) expect(selector, want string) {
	b.t.Helper()
	const script = `return [...document.querySelectorAll(arguments[0])].map(e => e.textContent.trim()).join("|")`
	var got string
	if b.send("POST", "/execute/sync", object{"script": script, "args": []string{selector}}, &got); got != want {
		b.t.Errorf("%s shows %q, want %q", selector, got, want)
	}
}
