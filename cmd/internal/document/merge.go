package document

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/sizes"
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Part is a document with the file that it came from.
type Part struct {
	Path string
	*Document
}

// Merge joins all the shards of a job. One whole document is returned as it is.
func Merge(parts []Part) (*Document, error) {
	if len(parts) == 1 && parts[0].Shard.Count == 0 {
		return parts[0].Document, nil
	}
	if err := checkParts(parts); err != nil {
		return nil, err
	}
	slices.SortFunc(parts, func(a, b Part) int { return a.Shard.Index - b.Shard.Index })
	whole := *parts[0].Document
	for _, p := range parts {
		whole.Stopped = cmp.Or(whole.Stopped, p.Stopped)
	}
	var err error
	switch whole.Results.(type) {
	case *CheckReport:
		whole.Results, err = mergeCells[CheckReport](parts, whole.Job.Claims, func(x exhaustive.Result) (model.Params, string) { return x.Params, x.Claim })
	case *ExactReport:
		whole.Results, err = mergeCells[ExactReport](parts, []string{""}, func(x ExactResult) (model.Params, string) { return x.Params, "" })
	case *SimulateReport:
		whole.Results, err = mergeRuns(parts)
	default:
		err = fmt.Errorf("%s: %s has no shards", parts[0].Path, whole.Command)
	}
	return &whole, err
}

// checkParts makes sure that the parts are all shards of one job, once each.
func checkParts(parts []Part) error {
	first, paths := parts[0], map[int]string{}
	for _, p := range parts {
		if p.Shard.Count == 0 {
			return fmt.Errorf("%s is a whole result, not a shard", p.Path)
		}
		if what := difference(first.Document, p.Document); what != "" {
			return fmt.Errorf("%s and %s are parts of different jobs: they differ in %s", first.Path, p.Path, what)
		}
		if other, ok := paths[p.Shard.Index]; ok {
			return fmt.Errorf("shard %v is repeated, in %s and %s", p.Shard, other, p.Path)
		}
		paths[p.Shard.Index] = p.Path
	}
	if n, r := len(first.Job.N), len(first.Job.R); n == 0 || n*r > sizes.MaxLen {
		return fmt.Errorf("%s: its parameters have %d values of n and %d of R, which no job has", first.Path, n, r)
	}
	var missing []int
	for i := range first.Shard.Count {
		if _, ok := paths[i]; !ok {
			missing = append(missing, i)
		}
	}
	if len(missing) > 0 {
		return fmt.Errorf("missing shards: %s (of %d); run each again, as in --shard %v, and merge them with the rest",
			sizes.Format(missing), first.Shard.Count, Shard{missing[0], first.Shard.Count})
	}
	return nil
}

// difference names something that two shards of one job must agree on and do not.
func difference(a, b *Document) string {
	fields := func(d *Document) map[string]json.RawMessage {
		var fields map[string]json.RawMessage
		data, _ := json.Marshal(struct { // it came from JSON, so it goes back
			Job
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

// mergeCells takes the results back in the order in which ShareOf dealt out the
// cells. Each cell has one result for each of the names.
func mergeCells[R ~[]T, T any](parts []Part, names []string, identify func(T) (model.Params, string)) (*R, error) {
	left := make([]R, len(parts))
	for i, p := range parts {
		left[i] = *any(p.Results).(*R)
	}
	whole := R{}
	for i, cell := range parts[0].Job.Cells() {
		k := i % len(parts)
		for _, name := range names {
			if len(left[k]) == 0 {
				return nil, fmt.Errorf("%s: it lacks a result for %v", parts[k].Path, CellName(cell))
			}
			if p, got := identify(left[k][0]); got != name || p.Protocol != cell.Protocol || p.N != cell.N || p.R != cell.R {
				return nil, fmt.Errorf("%s: it has a result for %v where one for %v belongs", parts[k].Path, CellName(p), CellName(cell))
			}
			whole, left[k] = append(whole, left[k][0]), left[k][1:]
		}
	}
	if k := slices.IndexFunc(left, func(r R) bool { return len(r) > 0 }); k >= 0 {
		return nil, fmt.Errorf("%s: it has more results than its shard has", parts[k].Path)
	}
	return &whole, nil
}

func mergeRuns(parts []Part) (*SimulateReport, error) {
	j := &parts[0].Job
	cells := j.Cells()
	whole := make(SimulateReport, len(cells))
	for i, cell := range cells {
		var sum *analysis.Sample
		incomplete := ""
		for _, p := range parts {
			results := *p.Results.(*SimulateReport)
			if len(results) != len(cells) || results[i].Params != cell {
				return nil, fmt.Errorf("%s: its results do not match its parameters", p.Path)
			}
			samples := []*analysis.Sample{&results[i].Sample}
			if sum != nil {
				samples = append(samples, sum)
			}
			var err error
			if sum, err = analysis.MergeSamples(samples...); err != nil {
				return nil, fmt.Errorf("%s: %w", p.Path, err)
			}
			incomplete = cmp.Or(incomplete, results[i].Incomplete)
		}
		if !sum.Complete() {
			incomplete = cmp.Or(incomplete, "runs are missing from the shards")
		}
		var err error
		if whole[i], err = j.NewSimulate(sum, incomplete, true); err != nil {
			return nil, fmt.Errorf("%s: %w", parts[0].Path, err)
		}
	}
	return &whole, nil
}
