package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/page"
	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/store"
	"github.com/rumorcheck/rumorcheck/model"
)

// fileFormat is the version of the JSON that this release writes. Fields may be
// added within a version. Any other change needs a new one, and a migration in
// parseDocument.
const fileFormat = 1

// A document is the whole outcome of a command. Every format is made from it
// alone, which is why merge can print what one machine would have.
type document struct {
	Format  int    `json:"format"`
	Command string `json:"command"`
	Version string `json:"version"`
	Job     job    `json:"parameters,omitzero"`
	Shard   shard  `json:"shard,omitzero"`
	// Stopped says why the command ended early, if it did.
	Stopped string `json:"stopped,omitzero"`
	Results report `json:"results"`
}

// A report is the results of one kind of document.
type report interface {
	// validate checks results from a file, so that the other methods can trust them.
	validate() error
	// layOut adds the results to a page for people.
	layOut(p *page.Page, j *job)
	// records returns them as one flat table.
	records() *page.Table
	code() exitCode
}

// newReport makes an empty report for each kind of document.
var newReport = map[string]func() report{
	"check":          func() report { return &checkReport{} },
	"exact":          func() report { return &exactReport{} },
	"bounds":         func() report { return &boundsReport{} },
	"simulate":       func() report { return &simulateReport{} },
	"compare":        func() report { return &compareReport{} },
	"trace":          func() report { return &traceReport{} },
	"counterexample": func() report { return &counterexampleReport{} },
}

func newDocument(command string, j job, results report) *document {
	return &document{Format: fileFormat, Command: command, Version: version(), Job: j, Results: results}
}

// encode returns d as JSON in pure ASCII, which survives any shell's redirection.
func (d *document) encode() ([]byte, error) {
	data, err := json.MarshalIndent(d, "", "  ")
	var out []byte
	for _, r := range string(data) {
		if r < utf8.RuneSelf {
			out = append(out, byte(r))
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			out = fmt.Appendf(out, `\u%04x`, unit)
		}
	}
	return append(out, '\n'), err
}

func (d *document) save(path string) error {
	data, err := d.encode()
	if err != nil {
		return err
	}
	return store.Write(path, data)
}

// readDocument opens a saved document. Its errors name the file.
func readDocument(path string) (d *document, err error) {
	data, err := store.Read(path)
	if err == nil {
		d, err = parseDocument(data)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return d, nil
}

func parseDocument(data []byte) (*document, error) {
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
	d := &document{Results: empty()}
	if err := json.Unmarshal(data, d); err != nil {
		return nil, explainJSON(data, err)
	}
	if d.Results == nil {
		return nil, errors.New("it has no results")
	}
	if slices.Contains([]string{"exact", "bounds", "simulate", "compare"}, d.Command) {
		if err := d.Job.formulaArgs(model.Params{N: 1}).Validate(); err != nil {
			return nil, fmt.Errorf("in its parameters: %w", err)
		}
	}
	if d.Shard != (shard{}) {
		if err := d.Shard.validate(); err != nil {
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
