package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/sizes"
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

func (a *app) mergeCommand() *cobra.Command {
	var out output
	cmd := &cobra.Command{
		Use:   "merge FILE...",
		Short: "Join the shards of a job, or print saved results again",
		Long: `Merge joins the JSON files that check, exact or simulate wrote with --shard, and
prints exactly what one machine would have, with the same exit code. It refuses
repeated parts and parts of different jobs, and names the missing ones.

Given one file that is not a shard, it prints that file in any format.`,
		Example: `  rumorcheck merge part-*.json
  rumorcheck merge results.json --format latex`,
		Args: cobra.MinimumNArgs(1),
	}
	out.flags(cmd)
	out.plotFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, paths []string) error {
		parts := make([]part, len(paths))
		for i, path := range paths {
			d, err := readDocument(path)
			if err != nil {
				return err
			}
			parts[i] = part{path, d}
		}
		d, err := merge(parts)
		if err != nil {
			return err
		}
		return a.deliver(d, &out)
	}
	return cmd
}

// A part is a document with the file that it came from.
type part struct {
	path string
	*document
}

func merge(parts []part) (*document, error) {
	if len(parts) == 1 && parts[0].Shard.Count == 0 {
		return parts[0].document, nil
	}
	if err := checkParts(parts); err != nil {
		return nil, err
	}
	slices.SortFunc(parts, func(a, b part) int { return a.Shard.Index - b.Shard.Index })
	whole := *parts[0].document
	for _, p := range parts {
		whole.Stopped = cmp.Or(whole.Stopped, p.Stopped)
	}
	var err error
	switch whole.Results.(type) {
	case *checkReport:
		whole.Results, err = mergeCells[checkReport](parts, whole.Job.Claims, func(x exhaustive.Result) (model.Params, string) { return x.Params, x.Claim })
	case *exactReport:
		whole.Results, err = mergeCells[exactReport](parts, []string{""}, func(x exactResult) (model.Params, string) { return x.Params, "" })
	case *simulateReport:
		whole.Results, err = mergeRuns(parts)
	default:
		err = fmt.Errorf("%s: %s has no shards", parts[0].path, whole.Command)
	}
	return &whole, err
}

// checkParts makes sure that the parts are all shards of one job, once each.
func checkParts(parts []part) error {
	first, paths := parts[0], map[int]string{}
	for _, p := range parts {
		if p.Shard.Count == 0 {
			return fmt.Errorf("%s is a whole result, not a shard", p.path)
		}
		if what := difference(first.document, p.document); what != "" {
			return fmt.Errorf("%s and %s are parts of different jobs: they differ in %s", first.path, p.path, what)
		}
		if other, ok := paths[p.Shard.Index]; ok {
			return fmt.Errorf("shard %v is repeated, in %s and %s", p.Shard, other, p.path)
		}
		paths[p.Shard.Index] = p.path
	}
	if n, r := len(first.Job.N), len(first.Job.R); n == 0 || n*r > sizes.MaxLen {
		return fmt.Errorf("%s: its parameters have %d values of n and %d of R, which no job has", first.path, n, r)
	}
	var missing []int
	for i := range first.Shard.Count {
		if _, ok := paths[i]; !ok {
			missing = append(missing, i)
		}
	}
	if len(missing) > 0 {
		return fmt.Errorf("missing shards: %s (of %d); run each again, as in --shard %v, and merge them with the rest",
			sizes.Format(missing), first.Shard.Count, shard{missing[0], first.Shard.Count})
	}
	return nil
}

// difference names something that two shards of one job must agree on and do not.
func difference(a, b *document) string {
	fields := func(d *document) map[string]json.RawMessage {
		var fields map[string]json.RawMessage
		data, _ := json.Marshal(struct { // it came from JSON, so it goes back
			job
			Command string `json:"command"`
			Version string `json:"version"`
			Shards  int    `json:"the number of shards"`
		}{d.Job, d.Command, d.Version, d.Shard.Count})
		_ = json.Unmarshal(data, &fields)
		return fields
	}
	x, y := fields(a), fields(b)
	for _, name := range slices.Concat([]string{"command"}, slices.Sorted(maps.Keys(x)), slices.Sorted(maps.Keys(y))) {
		if string(x[name]) != string(y[name]) {
			return fmt.Sprintf("%s (%.60s and %.60s)", name, cmp.Or(string(x[name]), "the default"), cmp.Or(string(y[name]), "the default"))
		}
	}
	return ""
}

// mergeCells takes the results back in the order in which shareOf dealt out the
// cells. Each cell has one result for each of the names.
func mergeCells[R ~[]T, T any](parts []part, names []string, identify func(T) (model.Params, string)) (*R, error) {
	left := make([]R, len(parts))
	for i, p := range parts {
		left[i] = *any(p.Results).(*R)
	}
	whole := R{}
	for i, cell := range parts[0].Job.cells() {
		k := i % len(parts)
		for _, name := range names {
			if len(left[k]) == 0 {
				return nil, fmt.Errorf("%s: it lacks a result for %v", parts[k].path, cellName(cell))
			}
			if p, got := identify(left[k][0]); got != name || p.Protocol != cell.Protocol || p.N != cell.N || p.R != cell.R {
				return nil, fmt.Errorf("%s: it has a result for %v where one for %v belongs", parts[k].path, cellName(p), cellName(cell))
			}
			whole, left[k] = append(whole, left[k][0]), left[k][1:]
		}
	}
	if k := slices.IndexFunc(left, func(r R) bool { return len(r) > 0 }); k >= 0 {
		return nil, fmt.Errorf("%s: it has more results than its shard has", parts[k].path)
	}
	return &whole, nil
}

func mergeRuns(parts []part) (*simulateReport, error) {
	j := &parts[0].Job
	cells := j.cells()
	whole := make(simulateReport, len(cells))
	for i, cell := range cells {
		var sum *analysis.Sample
		incomplete := ""
		for _, p := range parts {
			results := *p.Results.(*simulateReport)
			if len(results) != len(cells) || results[i].Params != cell {
				return nil, fmt.Errorf("%s: its results do not match its parameters", p.path)
			}
			samples := []*analysis.Sample{&results[i].Sample}
			if sum != nil {
				samples = append(samples, sum)
			}
			var err error
			if sum, err = analysis.MergeSamples(samples...); err != nil {
				return nil, fmt.Errorf("%s: %w", p.path, err)
			}
			incomplete = cmp.Or(incomplete, results[i].Incomplete)
		}
		if !sum.Complete() {
			incomplete = cmp.Or(incomplete, "runs are missing from the shards")
		}
		var err error
		if whole[i], err = j.summarise(sum, incomplete, true); err != nil {
			return nil, fmt.Errorf("%s: %w", parts[0].path, err)
		}
	}
	return &whole, nil
}
