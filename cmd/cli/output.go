package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures"
	"github.com/rumorcheck/rumorcheck/cmd/internal/store"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables"
)

// An output holds the flags that say where a document goes.
type output struct {
	format     format
	path, plot string
	shard      document.Shard
}

func (o *output) flags(cmd *cobra.Command) {
	nameFlag(cmd, &o.format, "format", "output format", formats...)
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "write to `FILE`, atomically; .json, .csv or .tex sets the default format")
	cmd.PreRunE = func(*cobra.Command, []string) error { return o.prepare() }
}

func (o *output) plotFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&o.plot, "plot", "", "draw a picture in `FILE`, which ends in .svg, .png or .pdf")
}

func (o *output) shardFlag(cmd *cobra.Command) {
	cmd.Flags().Var(&value{"I/K", "", func(text string) error { return parseShard(&o.shard, text) }}, "shard", "do part I of K, from 0, and print JSON for merge")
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
		if _, err := pictures.Format(o.plot); err != nil {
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
func (a *app) deliver(d *document.Document, o *output) error {
	d.Shard = o.shard
	data, err := render(d, o.format)
	if err != nil {
		return err
	}
	a.code = exitCodes[d.Results.Status()]
	if o.path != "" {
		err = store.Write(o.path, data)
	}
	if o.path == "" || err != nil { // the work must not be lost with the file
		_, _ = a.stdout.Write(data) // run reports a failure
	}
	if o.plot != "" {
		if drawErr := drawTo(o.plot, d); errors.Is(drawErr, pictures.ErrNothingToDraw) && a.code == exitIncomplete {
			fmt.Fprintln(a.stderr, "rumorcheck:", drawErr)
		} else {
			err = errors.Join(err, drawErr)
		}
	}
	return err
}

func render(d *document.Document, f format) ([]byte, error) {
	switch f {
	case "json":
		return d.Encode()
	case "csv":
		return tables.CSV(d)
	case "latex":
		return tables.LaTeX(d), nil
	}
	return tables.Text(d), nil
}

func drawTo(path string, d *document.Document) error {
	format, err := pictures.Format(path)
	if err != nil {
		return err
	}
	data, err := pictures.Draw(d, format)
	if err != nil {
		return err
	}
	return store.Write(path, data)
}
