package store

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for _, data := range []string{"{≤", "\xef\xbb\xbf{≤", "\xff\xfe{\x00\x64\x22", "\xfe\xff\x00{\x22\x64", "{\x00\x64\x22", "\x00{\x22\x64"} {
		if got, err := Decode([]byte(data)); err != nil || string(got) != "{≤" {
			t.Errorf("Decode(%q) = %q, %v", data, got, err)
		}
	}
}

func TestWriteLeavesOnlyTheFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out")
	for _, err := range []error{Write(path, []byte("old")), Write(path, []byte("new")), Probe(path), Probe(path + "2")} {
		if err != nil {
			t.Fatal(err)
		}
	}
	entries, _ := os.ReadDir(dir)
	if got, err := Read(path); err != nil || string(got) != "new" || len(entries) != 1 {
		t.Errorf("got %q, %v, and the files %v", got, err, entries)
	}
	if Probe(dir) == nil || Probe(filepath.Join(dir, "no", "out")) == nil {
		t.Error("a folder, or a file in a missing one, passes the probe")
	}
	if err := os.Truncate(path, MaxBytes+1); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(path); err == nil || !strings.Contains(err.Error(), "limit of 256 MiB") {
		t.Errorf("a file past the limit gives %v", err)
	}
}
