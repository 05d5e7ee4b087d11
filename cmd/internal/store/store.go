// Package store reads text files as editors and shells save them, and writes
// files so that none is ever seen half written.
package store

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MaxBytes is the size of the largest file that Read takes.
const MaxBytes = 256 << 20

// Read returns the text of a file in UTF-8. Its errors do not repeat the path.
func Read(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, cause(err)
	}
	defer f.Close()
	tooLarge := fmt.Errorf("the file is larger than the limit of %d MiB", MaxBytes>>20)
	if info, err := f.Stat(); err == nil && info.Size() > MaxBytes {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(f, MaxBytes+1))
	if err != nil {
		return nil, cause(err)
	}
	if len(data) > MaxBytes {
		return nil, tooLarge
	}
	return Decode(data)
}

// Decode converts JSON text from UTF-8 or UTF-16, with or without a byte-order
// mark, to plain UTF-8.
func Decode(data []byte) ([]byte, error) {
	// JSON begins with an ASCII character, so a zero byte gives UTF-16 away.
	fallback := unicode.UTF8
	switch bytes.IndexByte(data[:min(len(data), 2)], 0) {
	case 0:
		fallback = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case 1:
		fallback = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(fallback.NewDecoder()), data)
	return text, err
}

// Write replaces the file at path with data, at once or not at all. A device or
// a pipe is written to directly.
func Write(path string, data []byte) error {
	return describe(path, replace(path, data, true))
}

// Probe reports whether Write could create the file, and leaves it as it is. It
// lets a long computation fail at its start instead of its end.
func Probe(path string) error {
	return describe(path, replace(path, nil, false))
}

func replace(path string, data []byte, commit bool) error {
	info, statErr := os.Stat(path)
	switch {
	case statErr != nil:
	case info.IsDir():
		return errors.New("it is a folder")
	case !info.Mode().IsRegular() && commit:
		return os.WriteFile(path, data, 0o666)
	case !info.Mode().IsRegular():
		return nil
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	temporary := filepath.Join(filepath.Dir(path), ".rumorcheck-"+rand.Text())
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(temporary)
	if statErr == nil {
		_ = f.Chmod(info.Mode().Perm()) // some file systems have no modes to keep
	}
	if _, err = f.Write(data); err == nil {
		err = f.Sync()
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if err != nil || !commit {
		return err
	}
	return os.Rename(temporary, path)
}

func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", path, cause(err))
}

// cause strips the operation and the path from an error.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
