package document

import (
	"encoding/json"
	"errors"
	"fmt"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/rumorcheck/rumorcheck/cmd/internal/store"
)

// ErrTooLarge says that a document was not encoded, as [Read] would refuse its size.
var ErrTooLarge = errors.New("no JSON is written, as rumorcheck could not open it again")

// leastCallBytes is less than any call of a trace takes in a file.
const leastCallBytes = 150

// Encode returns d as JSON in pure ASCII, which survives any shell's redirection.
// It opens what it has made, and calls warn if the audit objects: the work is not
// lost to that, as the audit may be what is wrong.
func (d *Document) Encode(warn func(string)) ([]byte, error) {
	data, err := d.encodeWithin(store.MaxBytes)
	if err != nil {
		return nil, err
	}
	if _, err := parse(data, true); err != nil {
		warn(fmt.Sprintf("warning: the JSON is written, but fails rumorcheck's own audit, so it will not open again and its figures may be wrong: %v", err))
	}
	return data, nil
}

func (d *Document) encodeWithin(maxBytes int) ([]byte, error) {
	tooLarge := fmt.Errorf("%w: the file would pass the limit of %d MiB, so ask for less at a time, or for another format",
		ErrTooLarge, maxBytes>>20)
	if d.listedCalls() > maxBytes/leastCallBytes { // encoding them would take gigabytes
		return nil, tooLarge
	}
	data, err := d.marshal()
	if err != nil {
		return nil, err
	}
	if len(data) > maxBytes {
		return nil, tooLarge
	}
	return data, nil
}

func (d *Document) listedCalls() (calls int) {
	if r, ok := d.Results.(*TraceReport); ok {
		for _, x := range *r {
			calls += len(x.Calls)
		}
	}
	return calls
}

func (d *Document) marshal() ([]byte, error) {
	data, err := json.MarshalIndent(d, "", "  ")
	return append(escapeToASCII(data), '\n'), err
}

// escapeToASCII writes all other characters of JSON text as \u escapes.
func escapeToASCII(data []byte) []byte {
	const bytesPerSpare = 16 // escapes are rare
	out := make([]byte, 0, len(data)+len(data)/bytesPerSpare)
	for _, r := range string(data) {
		if r < utf8.RuneSelf {
			out = append(out, byte(r))
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			out = fmt.Appendf(out, `\u%04x`, unit)
		}
	}
	return out
}

// Save writes d to a file, whole or not at all.
func (d *Document) Save(path string, warn func(string)) error {
	data, err := d.Encode(warn)
	if err != nil {
		return err
	}
	return store.Write(path, data)
}
