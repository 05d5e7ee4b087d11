package main_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

const testdata = "../../testdata"

var released = flag.String("record", "", "record the answers of this released `binary`; see testdata/release/record")

// TestRelease holds the command to the exit codes, JSON values and CSV columns
// that each release gave. The lines of a release run in order, in one folder, so
// a line can read what an earlier one saved.
func TestRelease(t *testing.T) {
	records, _ := filepath.Glob(testdata + "/release/*/commands.txtar")
	if len(records) == 0 {
		t.Fatal("no release is recorded")
	}
	binary := *released
	if binary == "" {
		binary = build(t)
	}
	for _, path := range records {
		t.Run(filepath.Base(filepath.Dir(path)), func(t *testing.T) {
			t.Parallel()
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if *released != "" {
				record(t, binary, archive, path)
			} else {
				holdTo(t, binary, archive, corrections(t, filepath.Dir(path)))
			}
		})
	}
}

func build(t *testing.T) (binary string) {
	binary = filepath.Join(t.TempDir(), "rumorcheck.exe")
	out, err := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s", "-o", binary).CombinedOutput()
	if err != nil {
		t.Fatalf("go build: %v\n%s", err, out)
	}
	return binary
}

// folderWithSavedFiles returns a new folder with the files that the lines read.
func folderWithSavedFiles(t *testing.T) string {
	dir := t.TempDir()
	for _, name := range []string{"format1", "format2", "format3", "counterexamples"} {
		saved := os.DirFS(filepath.Join(testdata, name))
		if err := os.CopyFS(filepath.Join(dir, name), saved); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// An answer is what a command line gave. Its exit reads as in "exit 2".
type answer struct {
	exit           string
	stdout, stderr []byte
}

func run(t *testing.T, binary, dir, line string) answer {
	var stderr bytes.Buffer
	cmd := exec.Command(binary, strings.Fields(line)...)
	cmd.Dir = dir
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return answer{fmt.Sprint("exit ", cmd.ProcessState.ExitCode()), stdout, stderr.Bytes()}
}

func record(t *testing.T, binary string, archive *txtar.Archive, path string) {
	dir := folderWithSavedFiles(t)
	for i, line := range archive.Files {
		got := run(t, binary, dir, line.Name)
		archive.Files[i].Data = append([]byte(got.exit+"\n"), abridge(t, line.Name, got.stdout)...)
	}
	if err := os.WriteFile(path, txtar.Format(archive), 0o666); err != nil {
		t.Fatal(err)
	}
}

// corrections returns, by command line, the values that a release got wrong, in
// the words of [losses], or the exit code of a line that it refused. Lines that begin with # give the reasons.
func corrections(t *testing.T, release string) map[string][]string {
	archive, err := txtar.ParseFile(filepath.Join(release, "corrections.txtar"))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		t.Fatal(err)
	}
	corrected := map[string][]string{}
	for _, section := range archive.Files {
		for line := range strings.Lines(string(section.Data)) {
			if !strings.HasPrefix(line, "#") {
				corrected[section.Name] = append(corrected[section.Name], strings.TrimSpace(line))
			}
		}
	}
	return corrected
}

func holdTo(t *testing.T, binary string, archive *txtar.Archive, corrected map[string][]string) {
	const mostShown = 20
	dir := folderWithSavedFiles(t)
	for _, line := range archive.Files {
		got := run(t, binary, dir, line.Name)
		wantExit, want, _ := bytes.Cut(line.Data, []byte("\n"))
		if got.exit != string(wantExit) {
			change := fmt.Sprintf("%s, but the release gave %s", got.exit, wantExit)
			if !slices.Equal([]string{change}, corrected[line.Name]) {
				t.Errorf("rumorcheck %s: %s\n%s", line.Name, change, got.stderr)
			}
			continue
		}
		if len(want) == 0 {
			continue
		}
		lost := losses("", decode(t, line.Name, want), decode(t, line.Name, got.stdout))
		if runtime.GOARCH != "amd64" && corrected[line.Name] != nil {
			continue // the corrections have the last digits of amd64
		}
		if !slices.Equal(lost, corrected[line.Name]) {
			shown := strings.Join(lost[:min(len(lost), mostShown)], "\n")
			t.Errorf("rumorcheck %s has %d changes, of which %d are listed as corrections:\n%s", line.Name, len(lost), len(corrected[line.Name]), shown)
		}
	}
}

// decode reads JSON, or CSV as the JSON that would say the same: a set of
// columns, and rows in which an empty cell is an absent field.
func decode(t *testing.T, line string, output []byte) any {
	if !strings.Contains(line, "--format csv") {
		var value any
		decoder := json.NewDecoder(bytes.NewReader(output))
		decoder.UseNumber()
		if err := decoder.Decode(&value); err != nil {
			t.Fatalf("rumorcheck %s: reading JSON: %v", line, err)
		}
		return value
	}
	records, err := csv.NewReader(bytes.NewReader(output)).ReadAll()
	if err != nil || len(records) == 0 {
		t.Fatalf("rumorcheck %s: reading CSV: %d rows, error %v", line, len(records), err)
	}
	columns, rows := map[string]any{}, []any{}
	for i, name := range records[0] {
		columns[name] = i // cut and awk go by position
	}
	for _, record := range records[1:] {
		row := map[string]any{}
		for i, cell := range record {
			if cell != "" {
				row[records[0][i]] = json.Number(cell)
			}
		}
		rows = append(rows, row)
	}
	return map[string]any{"columns": columns, "rows": rows}
}

// abridge gives what is worth recording of an output. The version is no promise,
// and the description of a formula is needed only once, from bounds.
func abridge(t *testing.T, line string, output []byte) []byte {
	if len(output) == 0 || strings.Contains(line, "--format csv") {
		return output
	}
	document := decode(t, line, output).(map[string]any)
	delete(document, "version")
	if !strings.HasPrefix(line, "bounds") {
		for _, result := range document["results"].([]any) {
			formulas, _ := result.(map[string]any)["formulas"].([]any)
			for _, formula := range formulas {
				maps.DeleteFunc(formula.(map[string]any), func(field string, _ any) bool {
					return field != "name" && field != "value" && !strings.HasPrefix(field, "within")
				})
			}
		}
	}
	short, err := json.Marshal(document)
	if err != nil {
		t.Fatal(err)
	}
	return append(short, '\n')
}

// losses lists what want has and got lacks or gives another value. got may have
// more fields, and more entries in a list of formulas.
func losses(path string, want, got any) (lost []string) {
	switch want := want.(type) {
	case map[string]any:
		if got, ok := got.(map[string]any); ok {
			for _, field := range slices.Sorted(maps.Keys(want)) {
				lost = append(lost, losses(path+"."+field, want[field], got[field])...)
			}
			return lost
		}
	case []any:
		got, _ := got.([]any)
		got = slices.DeleteFunc(slices.Clone(got), func(entry any) bool {
			name := formulaName(entry)
			return name != nil && !slices.ContainsFunc(want, func(old any) bool { return formulaName(old) == name })
		})
		if len(got) != len(want) {
			return []string{fmt.Sprintf("%s has %d entries, but the release gave %d", path, len(got), len(want))}
		}
		for i := range want {
			lost = append(lost, losses(fmt.Sprintf("%s[%d]", path, i), want[i], got[i])...)
		}
		return lost
	default:
		if want == got || runtime.GOARCH != "amd64" && nearFloats(want, got) {
			return nil
		}
	}
	return []string{fmt.Sprintf("%s is %#v, but the release gave %#v", path, got, want)}
}

// formulaName is nil for any other entry: only formulas have a "name".
func formulaName(entry any) any {
	fields, _ := entry.(map[string]any)
	return fields["name"]
}

// nearFloats allows for fused multiply-adds, which change the last digits of the
// floats recorded on amd64. Whole numbers get no allowance.
func nearFloats(want, got any) bool {
	a, _ := want.(json.Number)
	b, _ := got.(json.Number)
	x, errX := strconv.ParseFloat(string(a), 64)
	y, errY := strconv.ParseFloat(string(b), 64)
	return errX == nil && errY == nil && strings.ContainsAny(string(a+b), ".e") && math.Abs(x-y) <= 1e-9*math.Abs(x)+1e-14
}

func TestReleaseComparison(t *testing.T) {
	const asJSON, asCSV = "--format json", "--format csv"
	for _, c := range []struct {
		format, want, got string
		kept              bool
	}{
		{asJSON, `{"a":[{"b":1}]}`, `{"a":[{"b":1,"c":2}],"d":3}`, true},
		{asJSON, `[{"name":"x"}]`, `[{"name":"y"},{"name":"x"}]`, true},
		{asJSON, `[{"name":"x"}]`, `[{"name":"y"}]`, false},
		{asJSON, `[{"t":1}]`, `[{"t":1},{"t":2}]`, false},
		{asJSON, `{"a":0}`, `{}`, false},
		{asJSON, `{"a":1}`, `{"a":"1"}`, false},
		{asJSON, `{"a":0.5}`, `{"a":0.50001}`, false},
		{asJSON, `9007199254740993`, `9007199254740992`, false},
		{asCSV, "a,b\n1,\n", "a,b,c\n1,2,3\n", true},
		{asCSV, "a,b\n1,\n", "a\n1\n", false},
		{asCSV, "a,b\n1,2\n", "b,a\n2,1\n", false},
		{asCSV, "a,b\n1,2\n", "a,b\n1,3\n", false},
	} {
		lost := losses("", decode(t, c.format, []byte(c.want)), decode(t, c.format, []byte(c.got)))
		if kept := len(lost) == 0; kept != c.kept {
			t.Errorf("from %q to %q: kept is %t, want %t; lost %q", c.want, c.got, kept, c.kept, lost)
		}
	}
}
