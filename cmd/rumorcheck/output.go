package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/page"
	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/picture"
	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/store"
)

// An output holds the flags that say where a document goes.
type output struct {
	format     format
	path, plot string
	shard      shard
}

// A drawable is a report that has a picture.
type drawable interface {
	draw(j *job) (*picture.Picture, error)
}

var errNothingToDraw = errors.New("there is no finished result to plot")

func (o *output) flags(cmd *cobra.Command) {
	nameFlag(cmd, &o.format, "format", "output format", formats...)
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "write to `FILE`, atomically; .json, .csv or .tex sets the default format")
	cmd.PreRunE = func(*cobra.Command, []string) error { return o.prepare() }
}

func (o *output) plotFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&o.plot, "plot", "", "draw a picture in `FILE`, which ends in .svg, .png or .pdf")
}

func (o *output) shardFlag(cmd *cobra.Command) {
	cmd.Flags().Var(&value{"I/K", "", o.shard.parse}, "shard", "do part I of K, from 0, and print JSON for merge")
}

// prepare settles the format, and fails early if a file cannot be written.
func (o *output) prepare() error {
	if o.format == "" {
		o.format = map[string]format{".json": "json", ".csv": "csv", ".tex": "latex"}[strings.ToLower(filepath.Ext(o.path))]
	}
	if o.format == "" && o.shard.Count > 0 {
		o.format = "json"
	}
	if o.plot != "" {
		if _, err := picture.Format(o.plot); err != nil {
			return err
		}
		if err := store.Probe(o.plot); err != nil {
			return err
		}
	}
	if o.path != "" {
		return store.Probe(o.path)
	}
	return nil
}

// deliver prints the document, draws its picture and sets the exit code.
func (a *app) deliver(d *document, o *output) error {
	d.Shard = o.shard
	data, err := d.render(o.format)
	if err != nil {
		return err
	}
	a.code = d.Results.code()
	if o.path != "" {
		err = store.Write(o.path, data)
	}
	if o.path == "" || err != nil { // the work must not be lost with the file
		_, _ = a.stdout.Write(data) // run reports a failure
	}
	if o.plot != "" {
		if drawErr := d.drawTo(o.plot); errors.Is(drawErr, errNothingToDraw) && a.code == exitIncomplete {
			fmt.Fprintln(a.stderr, "rumorcheck:", drawErr)
		} else {
			err = errors.Join(err, drawErr)
		}
	}
	return err
}

func (d *document) render(f format) ([]byte, error) {
	switch f {
	case "json":
		return d.encode()
	case "csv":
		return d.Results.records().CSV()
	}
	var p page.Page
	if d.Shard.Count > 0 {
		p.Paragraph(fmt.Sprintf("This is shard %v of the job, not the whole of it.", d.Shard))
	}
	if d.Results.layOut(&p, &d.Job); f == "latex" {
		return p.LaTeX(), nil
	}
	return p.Text(), nil
}

func (d *document) drawTo(path string) error {
	results, ok := d.Results.(drawable)
	if !ok {
		return fmt.Errorf("the results of %s have no picture", d.Command)
	}
	drawn, err := results.draw(&d.Job)
	if err != nil {
		return err
	}
	format, err := picture.Format(path)
	if err != nil {
		return err
	}
	data, err := drawn.Encode(format)
	if err != nil {
		return err
	}
	return store.Write(path, data)
}
