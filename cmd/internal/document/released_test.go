package document

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/rumorcheck/rumorcheck/model"
)

// savedFiles returns the files of every format, those of an archive under their
// command lines. Never write them again.
func savedFiles() (files []txtar.File) {
	for _, path := range must(filepath.Glob("../../../testdata/format*/*")) {
		if filepath.Ext(path) == ".txtar" {
			files = append(files, must(txtar.ParseFile(path)).Files...)
		} else {
			files = append(files, txtar.File{Name: path, Data: must(os.ReadFile(path))})
		}
	}
	return files
}

func savedFile(line string) string {
	files := savedFiles()
	return string(files[slices.IndexFunc(files, func(f txtar.File) bool { return f.Name == line })].Data)
}

// The command lines of files with a figure that misleads.
const (
	thinRowLine     = "compare --protocol doubling --n 4096 --loss 0.001"
	thinResidueLine = "simulate --protocol doubling --n 4096 --loss 0.001 --runs 2500"
	skewedLine      = "simulate --protocol push --n 2 --self-calls=false --loss 0.00032 --runs 40000"
	thinMeanLine    = "simulate --protocol push --n 2 --self-calls=false --loss 0.00032 --runs 10000"
	neverEnoughLine = "exact --n 5 --protocol hybrid --loss 50% --quantile 0.99"
	sampledLine     = "simulate --n 5 --protocol hybrid --loss 50% --quantile 0.2,0.99 --runs 2000"
	fewRunsLine     = "simulate --n 5 --r 1 --loss 0.2 --runs 12"
	fewLastNewsLine = "simulate --n 20 --protocol push-limited --r 4 --loss 0.2 --coverage --runs 40"
	fewComparedLine = "compare --n 100 --r 1 --protocol reversing,hybrid --loss 0.1 --retry --runs 12"
	shardedLine     = "exact --n 3,4 --protocol doubling --loss 50% --quantile 0.2"
)

func TestReleasedFilesOpenWhole(t *testing.T) {
	corrected := cmpopts.IgnoreMapEntries(func(key string, _ any) bool {
		return slices.Contains([]string{"format", "enough", "interval", "residue_interval", "last_news_interval", "too_thin"}, key)
	})
	results := func(data []byte) any { return tree(data).(map[string]any)["results"] }
	shards := map[string][]Part{}
	for _, f := range savedFiles() {
		d, err := Parse(f.Data)
		if err != nil {
			t.Errorf("%s: %v", f.Name, err)
			continue
		}
		again := must(d.marshal())
		var allowed cmp.Options
		if json.Number(fmt.Sprint(d.Format)) != tree(f.Data).(map[string]any)["format"] {
			allowed = append(allowed, corrected)
			changed := !cmp.Equal(results(f.Data), results(again))
			if changed && d.Warnings == nil && d.Shard.Count == 0 {
				t.Errorf("%s is corrected without a warning", f.Name)
			}
			if d, err := Parse(again); err != nil || d.Warnings != nil {
				t.Errorf("%s does not open cleanly once corrected: %v", f.Name, err)
			}
		} else if d.Warnings != nil && d.Command != "compare" {
			t.Errorf("%s: %v", f.Name, d.Warnings)
		}
		if diff := cmp.Diff(tree(f.Data), tree(again), allowed); diff != "" {
			t.Errorf("%s (-saved +opened):\n%s", f.Name, diff)
		}
		if line, _, ok := strings.Cut(f.Name, " --shard"); ok {
			shards[line] = append(shards[line], Part{f.Name, d})
		}
	}
	for line, parts := range shards {
		if whole, err := Merge(parts); err != nil || (whole.Results.Status() == Incomplete) != strings.Contains(line, "--timeout") {
			t.Errorf("%s: %v", line, err)
		}
	}
	if len(shards) < 6 {
		t.Errorf("only %d jobs have shards", len(shards))
	}
}

func TestMisleadingFiguresAreCorrected(t *testing.T) {
	for _, c := range []struct{ line, warning, has, lacks string }{
		{thinRowLine, `the interval 0.00231\d* to 0.0047\d* of the residue is as saved`, `"residue_interval"`, `"too_thin"`},
		{thinResidueLine, `the residue the interval 0.00527896 to 0.00714819, which is left out`, `"residue"\s*\]`, `"residue_interval"`},
		{thinMeanLine, `the mean the interval [\d.]+ to 1.000\d*, which is left out`, `"too_thin": \[\s*"mean"`, `"interval"`},
		{skewedLine, `the mean the interval [\d.]+ to [\d.]+, which is too short`, `"interval"`, `"format": 2`},
		{fewRunsLine, `the mean the interval [\d.]+ to [\d.]+, which is too short`, `"format": 4`, `"format": 2`},
		{fewLastNewsLine, `the last news the interval [\d.]+ to [\d.]+, which is too short`, `"format": 4`, `"format": 3`},
		{fewComparedLine, `of the mean is as saved`, `"interval"`, `"format": 4`},
		{neverEnoughLine, `14 rounds are enough for 0.99.*no number of rounds`, `"t": null,\s*"unreachable": true`, `"format": 2`},
		{sampledLine, `enough for 0.2,.*it takes \d.*enough for 0.99,.*no number`, `"unreachable": true`, `"format": 2`},
	} {
		d := must(Parse([]byte(savedFile(c.line))))
		if warnings := fmt.Sprint(d.Warnings); !regexp.MustCompile(c.warning).MatchString(warnings) {
			t.Errorf("%s warns %s", c.line, warnings)
		}
		if data := must(d.Encode(unexpected)); !regexp.MustCompile(c.has).Match(data) || bytes.Contains(data, []byte(c.lacks)) {
			t.Errorf("%s must have %s and lack %s once opened", c.line, c.has, c.lacks)
		}
	}
}

// A figure that is about to be corrected must still be the one that its release gave.
func TestReleasedFiguresAreStillChecked(t *testing.T) {
	for _, c := range []struct{ line, pattern, edit, want string }{
		{thinResidueLine, `("residue_interval":{"level":0.95,"low":0.00)5`, `${1}1`, "residue_interval.low"},
		{thinMeanLine, `("high":1.00)0`, `${1}1`, "interval.high"},
		{skewedLine, `("high":1.00)0`, `${1}1`, "interval.high"},
		{thinMeanLine, `"interval":{.*?},`, ``, "interval is absent"},
		{thinMeanLine, `"format":2`, `"format":3`, "interval is"},
		{thinRowLine, `"formulas"`, `"too_thin":["mean"],"formulas"`, ""},
		{thinRowLine, `"formulas"`, `"too_thin":["residue"],"formulas"`, `too_thin names "residue"`},
		{neverEnoughLine, `("enough":\[{"q":0.99,"t":)14`, `${1}13`, "enough[0].t is 13"},
		{neverEnoughLine, `"format":2`, `"format":3`, "enough[0].t is 14"},
		{sampledLine, `("enough":\[{"q":0.2,"t":)`, `${1}1`, "enough[0].t"},
	} {
		edited := regexp.MustCompile(c.pattern).ReplaceAllString(savedFile(c.line), c.edit)
		if _, err := Parse([]byte(edited)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s for %s gives %v, want %q", c.edit, c.pattern, err, c.want)
		}
	}
}

func TestReleasedShardsMergeToTheCorrectedWhole(t *testing.T) {
	merged := func(line string) *Document {
		var parts []Part
		for _, shard := range []string{" --shard 0/2", " --shard 1/2"} {
			parts = append(parts, Part{shard, must(Parse([]byte(savedFile(line + shard))))})
		}
		return must(Merge(parts))
	}
	got, want := merged(thinMeanLine), must(Parse([]byte(savedFile(thinMeanLine))))
	if diff := cmp.Diff(string(must(want.Encode(unexpected))), string(must(got.Encode(unexpected)))); diff != "" || got.Warnings != nil {
		t.Errorf("%v (-whole +merged):\n%s", got.Warnings, diff)
	}
	// Doubling informs n nodes only if all its n−1 calls arrive: with 1/4 and 1/8.
	d := merged(shardedLine)
	r := *d.Results.(*ExactReport)
	if r[0].Enough[0].Unreachable || !r[1].Enough[0].Unreachable || len(d.Warnings) != 1 || d.Format != correctedFormat {
		t.Errorf("the merged law has format %d, %+v, %+v and the warnings %v", d.Format, r[0].Enough, r[1].Enough, d.Warnings)
	}
}

func TestOnlyCorrectedFiguresNeedFormat3(t *testing.T) {
	for _, c := range []struct {
		command, parameters string
		format              int
	}{
		{"exact", `{"protocol": "doubling", "n": [3], "loss": ["0.5"], "quantiles": [0.2]}`, 2},
		{"exact", `{"protocol": "doubling", "n": [3], "loss": ["0.5"], "quantiles": [0.3]}`, 3},
		{"simulate", `{"protocol": "doubling", "n": [3], "loss": ["0.5"], "runs": 900, "quantiles": [0.3]}`, 3},
		{"simulate", `{"protocol": "push", "n": [3], "runs": 2000}`, 1},
		{"simulate", `{"protocol": "push", "n": [2], "no_self_calls": true, "loss": ["0.002"], "runs": 1000, "seed": 1}`, 3},
		{"simulate", `{"protocol": "push", "n": [2], "no_self_calls": true, "loss": ["0.01"], "runs": 1000, "seed": 1}`, 3},
		{"compare", `{"protocols": ["push"], "n": [9], "runs": 300}`, 2},
		{"compare", `{"protocols": ["doubling"], "n": [4096], "loss": ["0.001"], "runs": 20}`, 3},
	} {
		d := must(Parse(must(build(c.command, c.parameters, Shard{}).marshal())))
		if d.Format != c.format || d.Warnings != nil {
			t.Errorf("%s %s has format %d and the warnings %v", c.command, c.parameters, d.Format, d.Warnings)
		}
	}
	stopping := TraceReport{{Trace: model.Trace{StopsAtOnce: true}}}
	if d := New("trace", Job{}, &stopping); d.Format != 3 {
		t.Errorf("a trace whose nodes stop at once has format %d", d.Format)
	}
}

// Another release may find cheap what this one finds out of reach, or choose another sampler.
func TestOpeningNeedsNoForecast(t *testing.T) {
	d := build("simulate", `{"protocol": "push", "n": [1099511627776], "runs": 2}`, Shard{})
	x := &(*d.Results.(*SimulateReport))[0]
	x.Exact = &Fit{Mean: "68.9", P: map[int]Number{}}
	for _, bin := range x.Histogram {
		x.Exact.P[bin.T] = "0.25"
	}
	opened, err := Parse(must(d.marshal()))
	if err != nil || first[SimulateReport](opened).Exact.Mean != "68.9" || !strings.Contains(fmt.Sprint(opened.Warnings), "not confirmed") {
		t.Errorf("a fit that is out of reach gives %v", err)
	}
	clear(x.Exact.P)
	if _, err := Parse(must(d.marshal())); err == nil {
		t.Error("a fit without the rounds of its histogram opens")
	}

	d = build("simulate", `{"protocol": "push", "n": [4], "runs": 20, "sampler": "reference"}`, Shard{})
	d.Job.Sampler = ""
	(*d.Results.(*SimulateReport))[0].Exact = nil
	if opened, err := Parse(must(d.marshal())); err != nil || first[SimulateReport](opened).Exact != nil {
		t.Errorf("a sample by another sampler, without its cheap fit, gives %v", err)
	}
}

func TestNothingTooLargeIsWritten(t *testing.T) {
	trace := build("trace", `{"protocol": "push", "n": [40]}`, Shard{})
	exact := build("exact", `{"protocol": "reversing", "n": [4], "r": [1]}`, Shard{})
	for _, d := range []*Document{trace, exact} {
		size := len(must(d.Encode(unexpected)))
		if _, err := d.encodeWithin(size); err != nil {
			t.Errorf("%s does not fit its own size: %v", d.Command, err)
		}
		if _, err := d.encodeWithin(size - 1); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%s past the limit gives %v", d.Command, err)
		}
	}
}

func TestInconsistentResultIsWrittenWithAWarning(t *testing.T) {
	d := build("exact", `{"protocol": "reversing", "n": [4], "r": [1]}`, Shard{})
	(*d.Results.(*ExactReport))[0].Mean = "3"
	path := filepath.Join(t.TempDir(), "wrong.json")
	warnings := ""
	must(0, d.Save(path, func(warning string) { warnings += warning }))
	if !strings.Contains(warnings, "the mean is 3") || !bytes.Equal(must(os.ReadFile(path)), must(d.marshal())) {
		t.Errorf("it is not saved whole, or warns %q", warnings)
	}
}
