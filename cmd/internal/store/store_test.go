package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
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
	if _, err := Read(path); err == nil || !strings.Contains(err.Error(), "limit of 8192 MiB") {
		t.Errorf("a file past the limit gives %v", err)
	}
}

func TestOpenFilesAreAppendedTo(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("open files have no names here")
	}
	dir := t.TempDir()
	log, err := os.Create(filepath.Join(dir, "log"))
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	descriptor, link := fmt.Sprint("/dev/fd/", log.Fd()), filepath.Join(dir, "link")
	stdout := os.Stdout
	os.Stdout = log
	err = Write(log.Name(), []byte("a"))
	os.Stdout = stdout
	err = errors.Join(err, Write(descriptor, []byte("b")), os.Symlink(descriptor, link), Probe(link), Write(link, []byte("c")))
	if got, _ := os.ReadFile(log.Name()); err != nil || string(got) != "abc" {
		t.Errorf("the log holds %q, with %v", got, err)
	}
	if Probe("/dev/fd/999") == nil {
		t.Error("a file that is not open passes the probe")
	}
}

func TestLinksAreKept(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.Symlink("target", "link"), os.Symlink("loop", "loop")); err != nil {
		t.Skip(err)
	}
	for _, text := range []string{"first", "second"} {
		err := Write("link", []byte(text))
		if got, _ := os.ReadFile("target"); err != nil || string(got) != text {
			t.Errorf("the target holds %q, with %v", got, err)
		}
	}
	if Write("loop", nil) == nil {
		t.Error("a link to itself is replaced")
	}
}
