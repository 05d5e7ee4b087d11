package cli

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/store"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables"
)

// savedFiles returns the contents of the files that match the pattern.
func savedFiles(t testing.TB, pattern string) map[string][]byte {
	paths, _ := filepath.Glob(filepath.Join(sharedData, pattern))
	if len(paths) == 0 {
		t.Fatalf("no file matches %s", pattern)
	}
	files := map[string][]byte{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files[path] = data
	}
	return files
}

// These files were saved by the first release of their format. Never regenerate them.
func TestEachFormatPrints(t *testing.T) {
	kinds := map[string]bool{}
	for path := range savedFiles(t, "format*/*.json") {
		d, err := document.Read(path)
		if err != nil {
			t.Fatal(err)
		}
		kinds[d.Command] = true
		for _, f := range formats {
			if out, err := render(d, format(f), tables.Options{}); err != nil || len(out) == 0 {
				t.Errorf("%s as %s: %v", path, f, err)
			}
		}
	}
	if len(kinds) != 8 {
		t.Errorf("there are files of the kinds %v only", kinds)
	}
}

func TestKnownCounterexamplesRecur(t *testing.T) {
	for path := range savedFiles(t, "counterexamples/*.json") {
		if _, stderr, code := invoke(t.Context(), "replay", path); code != exitViolated {
			t.Errorf("%s: exit code %d; %s", path, code, stderr)
		}
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for path, data := range savedFiles(t, "format*/*.json") {
		if strings.Contains(path, "shard") {
			continue
		}
		var compact bytes.Buffer
		if err := json.Compact(&compact, data); err != nil {
			t.Fatal(err)
		}
		crlf := strings.ReplaceAll(string(data), "\n", "\r\n")
		powerShell, _ := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune("\ufeff"+crlf)))
		want, _, wantCode := invoke(t.Context(), "merge", path)
		for name, variant := range map[string][]byte{"BOM": []byte("\ufeff" + crlf), "UTF-16": powerShell, "compact": compact.Bytes()} {
			copied := filepath.Join(t.TempDir(), "copy.json")
			if err := store.Write(copied, variant); err != nil {
				t.Fatal(err)
			}
			if got, stderr, code := invoke(t.Context(), "merge", copied); got != want || code != wantCode || want == "" {
				t.Errorf("%s with %s: exit code %d; %s", path, name, code, stderr)
			}
		}
	}
}

// Whatever opens must print in every format, and open again once saved.
func FuzzDocument(f *testing.F) {
	for _, data := range savedFiles(f, "format*/*.json") {
		var compact bytes.Buffer
		if err := json.Compact(&compact, data); err != nil {
			f.Fatal(err)
		}
		f.Add(compact.Bytes())
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := store.Decode(data)
		if err != nil {
			return
		}
		d, err := document.Parse(text)
		if err != nil {
			return
		}
		for _, f := range formats {
			out, err := render(d, format(f), tables.Options{})
			if err == nil && f == "json" {
				_, err = document.Parse(out)
			}
			if err != nil {
				t.Fatalf("as %s: %v", f, err)
			}
		}
		if whole, err := document.Merge([]document.Part{{Path: "fuzz", Document: d}}); err == nil && whole.Command != d.Command {
			t.Fatalf("merging %s gives %s", d.Command, whole.Command)
		}
	})
}
