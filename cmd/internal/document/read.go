package document

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/store"
	"github.com/rumorcheck/rumorcheck/model"
)

// Read opens a saved document. Its errors name the file.
func Read(path string) (d *Document, err error) {
	data, err := store.Read(path)
	if err == nil {
		d, err = Parse(data)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return d, nil
}

func Parse(data []byte) (*Document, error) {
	var head struct {
		Format  int             `json:"format"`
		Command string          `json:"command"`
		Results json.RawMessage `json:"results"`
	}
	decoder := json.NewDecoder(bytes.NewReader(bytes.TrimRight(data, " \t\r\n\ufffd")))
	if err := decoder.Decode(&head); err != nil {
		return nil, explainJSON(data, err)
	}
	if head.Format > fileFormat {
		return nil, fmt.Errorf("it has format %d, from a newer rumorcheck: this one reads up to format %d", head.Format, fileFormat)
	}
	empty := newReport[head.Command]
	if head.Format < 1 || empty == nil || !bytes.HasPrefix(head.Results, []byte("[")) {
		return nil, errors.New(`it is not a file of rumorcheck, which has a "format", a known "command" and "results"`)
	}
	d := &Document{Results: empty()}
	if err := json.Unmarshal(data, d); err != nil {
		return nil, explainJSON(data, err)
	}
	if d.Results == nil {
		return nil, errors.New("it has no results")
	}
	if slices.Contains([]string{"exact", "bounds", "simulate", "compare"}, d.Command) {
		if err := d.Job.FormulaArgs(model.Params{N: 1}).Validate(); err != nil {
			return nil, fmt.Errorf("in its parameters: %w", err)
		}
	}
	if d.Shard != (Shard{}) {
		if err := d.Shard.Validate(); err != nil {
			return nil, err
		}
	}
	return d, d.Results.validate()
}

func explainJSON(data []byte, err error) error {
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d is not valid JSON (results are saved with --format json): %w", line(syntax.Offset), err)
	}
	if kind, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("line %d: the field %q cannot be the %s found there", line(kind.Offset), kind.Field, kind.Value)
	}
	switch {
	case errors.Is(err, io.EOF):
		return errors.New("the file is empty")
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the file is truncated: its JSON stops in the middle")
	}
	return err
}
