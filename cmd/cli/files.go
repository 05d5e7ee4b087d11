package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"

	"github.com/rumorcheck/rumorcheck/cmd/internal/store"
)

// descriptor matches the paths of files that the shell has opened.
var descriptor = regexp.MustCompile(`^/(dev|proc/[^/]+)/fd/\d+$`)

// stream returns standard output or standard error if the path stands for it,
// and else nil. To replace such a file would lose what is in it already.
func (a *app) stream(path string) io.Writer {
	named, err := os.Stat(path)
	is := func(w io.Writer) bool {
		f, ok := w.(*os.File)
		if !ok || err != nil {
			return false
		}
		open, err := f.Stat()
		return err == nil && os.SameFile(named, open)
	}
	switch {
	case path == "-" || is(a.stdout.Writer):
		return a.stdout
	case is(a.stderr):
		return a.stderr
	}
	return nil
}

// probe fails if write would, so that it does so before the work is done.
func (a *app) probe(path string) error {
	if path == "" || a.stream(path) != nil || descriptor.MatchString(filepath.Clean(path)) {
		return nil
	}
	return store.Probe(path)
}

// write adds data to what is open already, and replaces any other file atomically.
func (a *app) write(path string, data []byte) (err error) {
	switch w := a.stream(path); {
	case w == io.Writer(a.stdout):
		_, _ = w.Write(data) // run reports a failure
	case w != nil:
		_, err = w.Write(data)
	case descriptor.MatchString(filepath.Clean(path)):
		err = appendTo(path, data)
	default:
		return store.Write(path, data)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func appendTo(path string, data []byte) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	if _, err := f.Write(data); err != nil {
		f.Close()
		return err
	}
	return f.Close()
}
