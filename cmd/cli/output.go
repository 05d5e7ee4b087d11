package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures"
	"github.com/rumorcheck/rumorcheck/cmd/internal/store"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables"
	"github.com/rumorcheck/rumorcheck/model"
)

// A format is a way to print results.
type format string

var formats = []string{"table", "json", "csv", "latex"}

func (f *format) UnmarshalText(text []byte) error {
	name, err := model.ParseName("format", string(text), formats)
	*f = format(name)
	return err
}

// An output holds the flags that say where a document goes.
type output struct {
	format format
	// save is a file for the JSON, whatever the format.
	path, plot, save string
	shard            document.Shard
	// width is 0 for that of the terminal.
	width            int
	allRows, logTail bool
	// pages says that the command may have a run to step through in HTML.
	pages bool
	// extra says that the results are also printed elsewhere.
	extra bool
}

func (a *app) outputFlags(o *output, cmd *cobra.Command) {
	nameFlag(cmd, &o.format, "format", "output format", formats...)
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "write to `FILE`, atomically, or for - to standard output; .json, .csv or .tex sets the default format")
	cmd.Flags().Var(countValue(&o.width, 20, math.MaxInt), "width", "fit tables into so many columns (default the terminal's)")
	cmd.PreRunE = func(*cobra.Command, []string) error { return a.prepare(o) }
}

func (o *output) plotFlag(cmd *cobra.Command) {
	usage := "draw a picture in `FILE`, which ends in .svg, .png or .pdf"
	if o.pages {
		usage += "; for a run, .html gives a page to step through"
	}
	cmd.Flags().StringVar(&o.plot, "plot", "", usage)
}

func (o *output) logTailFlag(cmd *cobra.Command) {
	switchFlag(cmd, &o.logTail, "log-tail", "with --plot, draw P(T > t) on a log scale")
}

func (o *output) allRowsFlag(cmd *cobra.Command) {
	switchFlag(cmd, &o.allRows, "all-rows", "list every row of check, where a terminal gets a summary")
}

func (o *output) shardFlag(cmd *cobra.Command) {
	cmd.Flags().Var(parsedValue("I/K", "", &o.shard, parseShard), "shard", "do part I of K, from 0, and print JSON for merge")
}

// mayDrawCoverage reports whether the picture would be the law of T in one cell, which
// is empty if no run reaches the goal. The coverage is then worked out unasked, unless
// that would take runs past a partial goal to an end that they may never come to.
func (o *output) mayDrawCoverage(j *document.Job, cells []model.Params) bool {
	drawsLaw := o.plot != "" && len(cells) == 1 && !o.logTail && !j.Curve
	if !drawsLaw || o.shard.Count > 0 { // shards must be alike to merge
		return false
	}
	p := cells[0]
	affordable := p.Goal() == p.Live() || p.Protocol.IsMachine() && p.Protocol.Stops()
	return affordable && !p.AlwaysReachesGoal() && p.Ties != model.AnyTies
}

func isStdout(path string) bool { return path == "" || path == "-" }

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

var errNoPage = errors.New("an .html page steps through one run, so it is for trace and replay: here --plot takes .svg, .png or .pdf")

// prepare settles the format, and fails early if a file cannot be written.
func (a *app) prepare(o *output) error {
	if o.format == "" {
		o.format = map[string]format{".json": "json", ".csv": "csv", ".tex": "latex"}[extension(o.path)]
	}
	if o.format == "" && o.shard.Count > 0 {
		o.format = "json"
	}
	for _, path := range []string{o.path, o.save} {
		if slices.Contains(notText, extension(path)) {
			return fmt.Errorf("%s would hold plain text: results go to .txt, .json, .csv or .tex, and --plot draws pictures", path)
		}
	}
	if o.save != "" && filepath.Clean(o.save) == filepath.Clean(o.path) && o.format != "json" {
		return fmt.Errorf("--output would overwrite what --save writes to %s", o.save)
	}
	if o.logTail && o.plot == "" && o.shard.Count == 0 { // a shard keeps T for the merge to draw
		return errors.New("--log-tail goes with --plot FILE")
	}
	if extension(o.plot) == ".html" && !o.pages {
		return errNoPage
	}
	if o.plot != "" {
		if _, err := pictures.Format(o.plot); err != nil {
			return err
		}
	}
	for _, path := range []string{o.path, o.plot, o.save} {
		if isStdout(path) {
			continue
		}
		if err := store.Probe(path); err != nil {
			return err
		}
	}
	return nil
}

// notText are the extensions that promise what no format is.
var notText = []string{".pdf", ".png", ".svg", ".html", ".htm", ".eps", ".ps", ".jpg", ".jpeg", ".gif", ".xls", ".xlsx", ".ods", ".doc", ".docx", ".gz", ".zip"}

// deliver writes the document wherever it is wanted, and sets the exit code. One
// failure does not keep it from the other places. Standard output comes last, as
// its reader may be slow or gone.
func (a *app) deliver(d *document.Document, o *output) error {
	d.Shard = o.shard
	a.code = exitCodes[d.Results.Status()]
	for _, warning := range d.Warnings {
		a.note("%s", warning)
	}
	var saveErr, plotErr error
	if o.save != "" {
		saveErr = a.print(d, &output{format: "json", path: o.save, extra: true})
	}
	if o.plot != "" {
		if o.shard.Count > 1 {
			a.note("%s shows shard %v alone: to draw the whole job, give --plot to merge", o.plot, o.shard)
		}
		plotErr = a.draw(d, o)
		if errors.Is(plotErr, pictures.ErrNothingToDraw) && a.code == exitIncomplete {
			a.note("%v", plotErr)
			plotErr = nil
		}
	}
	return errors.Join(saveErr, plotErr, a.print(d, o))
}

func (a *app) print(d *document.Document, o *output) error {
	terminal := 0
	if isStdout(o.path) {
		terminal = columns(a.stdout.Writer)
	}
	text := tables.Options{Width: cmp.Or(o.width, terminal), Summary: terminal > 0 && !o.allRows, Warn: a.warn}
	data, err := render(d, o.format, text)
	if errors.Is(err, document.ErrTooLarge) && !isStdout(o.path) {
		if !o.extra { // the work must not be lost with the file
			_, _ = a.stdout.Write(tables.Text(d, text)) // run reports a failure
		}
		return fmt.Errorf("%s: %w", o.path, err)
	}
	if err != nil {
		return err
	}
	if !isStdout(o.path) {
		err = store.Write(o.path, data)
	}
	if isStdout(o.path) || err != nil { // the work must not be lost with the file
		_, _ = a.stdout.Write(data) // run reports a failure
	}
	return err
}

func (a *app) warn(warning string) { a.note("%s", warning) }

func render(d *document.Document, f format, text tables.Options) ([]byte, error) {
	switch f {
	case "json":
		return d.Encode(text.Warn)
	case "csv":
		return tables.CSV(d)
	case "latex":
		return tables.LaTeX(d, text), nil
	}
	return tables.Text(d, text), nil
}

func (a *app) draw(d *document.Document, o *output) error {
	format, err := pictures.Format(o.plot)
	if err != nil {
		return err
	}
	data, err := pictures.Draw(d, format, pictures.Options{LogTail: o.logTail, Warn: a.warn})
	if err != nil {
		return err
	}
	return store.Write(o.plot, data)
}
