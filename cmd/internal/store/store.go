// Package store reads text files as editors and shells save them, and writes
// files so that none is ever seen half written.
package store

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	// MaxBytes is the size of the largest file that Read takes. The largest
	// trace, with 8192 nodes and a fanout of 1024, has about half of that.
	MaxBytes = 8 << 30
	// maxStreamBytes is the same for a pipe or a device, which may have no end.
	maxStreamBytes = 256 << 20
)

// Read returns the text of a file in UTF-8. Its errors do not repeat the path.
func Read(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, cause(err)
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, cause(err)
	}
	if info.Size() > MaxBytes {
		return nil, fmt.Errorf("the file is larger than the limit of %d MiB", MaxBytes>>20)
	}
	limit := max(info.Size(), maxStreamBytes)
	var data bytes.Buffer
	data.Grow(int(info.Size()) + bytes.MinRead)
	if _, err := data.ReadFrom(io.LimitReader(f, limit+1)); err != nil {
		return nil, cause(err)
	}
	if int64(data.Len()) > limit {
		return nil, fmt.Errorf("it is larger than the limit of %d MiB for a pipe or a device: save it to a file first", maxStreamBytes>>20)
	}
	return Decode(data.Bytes())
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
	default:
		if utf8.Valid(data) { // it needs no copy
			return bytes.TrimPrefix(data, []byte("\ufeff")), nil
		}
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(fallback.NewDecoder()), data)
	return text, err
}

// Write replaces the file at path with data, at once or not at all. A device, a
// pipe or a file that is open already, such as /dev/stdout, is appended to.
func Write(path string, data []byte) error {
	return describe(path, replace(path, data, true))
}

// Probe reports whether Write could create the file, and leaves it as it is. It
// lets a long computation fail at its start instead of its end.
func Probe(path string) error {
	return describe(path, replace(path, nil, false))
}

// replace does the work of [Write]. Without commit it takes every step but the
// one that would change the file.
func replace(path string, data []byte, commit bool) error {
	path, isOpen := follow(path)
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist) && !isOpen:
		return renameInto(path, nil, data, commit)
	case err != nil:
		return err
	case info.IsDir():
		return errors.New("it is a folder")
	case isOpen || !info.Mode().IsRegular() || stream(info) != nil:
		if !commit {
			return nil
		}
		return appendTo(path, info, data)
	}
	return renameInto(path, info, data, commit)
}

// newFileMode is that of a file which replaces none, before the umask.
const newFileMode = 0o666

// renameInto writes a file beside path, and on commit renames it. It keeps the
// mode of the old file, if there is one.
func renameInto(path string, old fs.FileInfo, data []byte, commit bool) error {
	temporary := filepath.Join(filepath.Dir(path), ".rumorcheck-"+rand.Text())
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, newFileMode)
	if err != nil {
		return err
	}
	defer os.Remove(temporary)
	if old != nil {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no modes to keep
	}
	_, err = f.Write(data)
	if err == nil {
		err = f.Sync()
	}
	err = cmp.Or(err, f.Close())
	if err != nil || !commit {
		return err
	}
	return os.Rename(temporary, path)
}

// descriptors matches the folders that list a process's open files.
var descriptors = regexp.MustCompile(`^/(dev|proc/\d+(/task/\d+)?)/fd$`)

// follow returns where the symbolic links from path lead, even if no file is
// there yet. It stops at the name of an open file, and reports that.
func follow(path string) (_ string, isOpen bool) {
	const maxLinks = 255 // ends a loop of links
	for range maxLinks {
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(cmp.Or(dir, "."))
		if err != nil {
			break
		}
		path = filepath.Join(dir, name)
		if descriptors.MatchString(dir) {
			return path, true
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = target
		if !filepath.IsAbs(target) { // Join would drop a link before ".." without following it
			path = dir + string(filepath.Separator) + target
		}
	}
	return path, false
}

// stream returns standard output or standard error, if one of them is that file.
func stream(info fs.FileInfo) *os.File {
	for _, f := range []*os.File{os.Stdout, os.Stderr} {
		if open, err := f.Stat(); err == nil && os.SameFile(open, info) {
			return f
		}
	}
	return nil
}

// appendTo prefers a stream to the path, so that what the shell writes to the
// same file next goes after the data.
func appendTo(path string, info fs.FileInfo, data []byte) error {
	if f := stream(info); f != nil {
		_, err := f.Write(data)
		return err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	return cmp.Or(err, f.Close())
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
