package document

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/store"
)

// Read opens a saved document. Its errors and warnings name the file.
func Read(path string) (d *Document, err error) {
	data, err := store.Read(path)
	if err == nil {
		d, err = Parse(data)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for i, warning := range d.Warnings {
		d.Warnings[i] = path + ": " + warning
	}
	return d, nil
}

// Parse reads a document from JSON in UTF-8, and refuses one that contradicts
// itself. docs/formats.md gives the rules.
func Parse(data []byte) (*Document, error) { return parse(data, false) }

func parse(data []byte, justMade bool) (*Document, error) {
	data = bytes.TrimRight(data, " \t\r\n\ufffd") // the last is what is left of half a character
	var head struct {
		Format  int    `json:"format"`
		Command string `json:"command"`
		Job     struct {
			SeedText string `json:"seed_text"`
		} `json:"parameters"`
		Results isList `json:"results"`
	}
	if err := json.Unmarshal(data, &head); err != nil {
		return nil, explainJSON(data, err)
	}
	if head.Format > fileFormat {
		return nil, fmt.Errorf("it has format %d, from a newer rumorcheck: this one reads up to format %d", head.Format, fileFormat)
	}
	empty := newReport[head.Command]
	if head.Format < firstFormat || head.Command == "" || !head.Results {
		return nil, errors.New(`it is not a file of rumorcheck, which has a "format", a known "command" and "results"`)
	}
	if empty == nil {
		return nil, fmt.Errorf("its command is %.40q, but the kinds of file are %s", head.Command, InWords(slices.Sorted(maps.Keys(newReport))))
	}
	d := &Document{Format: head.Format, Results: empty(), justMade: justMade}
	if err := d.decode(restoreSeed(data, head.Job.SeedText)); err != nil {
		return nil, err
	}
	if err := d.validate(); err != nil {
		return nil, err
	}
	return d, nil
}

// A growing list leaves its old copies behind, so garbage is collected sooner
// while a large file is decoded.
const (
	largeFileBytes     = 1 << 20
	largeFileGCPercent = 25
)

func (d *Document) decode(data []byte) error {
	if len(data) > largeFileBytes {
		usual := debug.SetGCPercent(largeFileGCPercent)
		defer debug.SetGCPercent(usual)
	}
	if err := prescan(data, d.Results, d.Format); err != nil {
		return err
	}
	return explainJSON(data, json.Unmarshal(data, d))
}

// isList notes whether a JSON value is an array, and keeps none of it.
type isList bool

func (l *isList) UnmarshalJSON(data []byte) error {
	*l = data[0] == '['
	return nil
}

func lineAt(data []byte, offset int64) int {
	return 1 + bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n"))
}

func explainJSON(data []byte, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		if len(data) == 0 {
			return errors.New("the file is empty")
		}
		// The scanner takes the end of the text for a space.
		metEnd := strings.Contains(err.Error(), "unexpected end") || strings.Contains(err.Error(), "' '")
		if metEnd && syntax.Offset >= int64(len(data)) {
			return errors.New("the file is truncated: its JSON stops in the middle")
		}
		return fmt.Errorf("line %d is not valid JSON (results are saved with --format json): %w", lineAt(data, syntax.Offset), err)
	}
	kind, ok := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case !ok:
		return err
	case kind.Field == "":
		return fmt.Errorf(`it is not a file of rumorcheck, which holds one JSON object and no %s`, kind.Value)
	}
	hint := roundingHint(Number(strings.TrimPrefix(kind.Value, "number ")))
	return fmt.Errorf("line %d: the field %q cannot be the %.60s found there%s",
		lineAt(data, kind.Offset), kind.Field, kind.Value, hint)
}
