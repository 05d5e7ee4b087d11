package document

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/sizes"
)

// A Part is a document with the file that it came from.
type Part struct {
	Path string
	*Document
}

// A joinable is a report whose job can be split into shards.
type joinable interface {
	// join returns the whole report from its valid parts, in the order of their shards.
	join(parts []Part) (Report, error)
}

// Merge joins all the shards of a job, as [Read] returns them. One whole document
// is returned as it is.
func Merge(parts []Part) (*Document, error) {
	if len(parts) == 1 && parts[0].Shard.Count == 0 {
		return parts[0].Document, nil
	}
	if err := checkParts(parts); err != nil {
		return nil, err
	}
	slices.SortFunc(parts, func(a, b Part) int { return a.Shard.Index - b.Shard.Index })
	whole := *parts[0].Document
	whole.Shard = Shard{}
	whole.Warnings = nil
	for _, p := range parts {
		whole.Stopped = cmp.Or(whole.Stopped, p.Stopped)
		whole.Warnings = append(whole.Warnings, p.Warnings...)
	}
	var err error
	whole.Results, err = whole.Results.(joinable).join(parts)
	if err != nil {
		return nil, err
	}
	whole.Format = whole.leastFormat() // a shard can be thin where the whole is not
	return &whole, nil
}

// checkParts makes sure that the parts are all shards of one job, once each.
func checkParts(parts []Part) error {
	first := parts[0]
	paths := map[int]string{} // by the index of the shard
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
	if a.Job.Graph != b.Job.Graph && a.Job.HasGraphFile() && b.Job.HasGraphFile() {
		return fmt.Sprintf("the nodes, edges or source of the graph (%s, and %s)", a.Job.GraphFile.words(), b.Job.GraphFile.words())
	}
	x := jobFields(a)
	y := jobFields(b)
	names := slices.Concat([]string{"command"}, slices.Sorted(maps.Keys(x)), slices.Sorted(maps.Keys(y)))
	for _, name := range names {
		inA := cmp.Or(string(x[name]), "the default")
		inB := cmp.Or(string(y[name]), "the default")
		if inA != inB {
			return fmt.Sprintf("%s (%.60s and %.60s)", name, inA, inB)
		}
	}
	return ""
}

// jobFields returns what all shards of a job share, by the names that a message gives it.
func jobFields(d *Document) (fields map[string]json.RawMessage) {
	data, _ := json.Marshal(struct { // it came from JSON, so it goes back
		Job
		Command string `json:"command"`
		Version string `json:"version"`
		Shards  int    `json:"the number of shards"`
	}{d.Job, d.Command, d.Version, d.Shard.Count})
	_ = json.Unmarshal(data, &fields)
	delete(fields, "graph_file") // the graph's digest decides, wherever its file was
	return fields
}

func (CheckReport) join(parts []Part) (Report, error) {
	return joinCells[CheckReport](parts, len(parts[0].Job.Claims)), nil
}

func (ExactReport) join(parts []Part) (Report, error) { return joinCells[ExactReport](parts, 1), nil }

// joinCells takes the results back in the order in which [ShareOf] dealt out the
// cells. Each cell has so many of them.
func joinCells[R ~[]T, T any](parts []Part, each int) *R {
	whole := R{}
	for i := range parts[0].Job.Cells() {
		part := parts[i%len(parts)]
		results := *any(part.Results).(*R)
		first := i / len(parts) * each
		whole = append(whole, results[first:first+each]...)
	}
	return &whole
}

func (r SimulateReport) join(parts []Part) (Report, error) {
	whole := make(SimulateReport, len(r))
	for i := range r {
		sum := &r[i].Sample
		incomplete := r[i].Incomplete
		var err error
		for _, p := range parts[1:] {
			x := &(*p.Results.(*SimulateReport))[i]
			if x.Planned != sum.Planned {
				return nil, fmt.Errorf("%s plans %d runs of %v, but %s plans %d", p.Path, x.Planned, x.Params, parts[0].Path, sum.Planned)
			}
			if sum, err = analysis.MergeSamples(sum, &x.Sample); err != nil {
				return nil, fmt.Errorf("%s: %w", p.Path, err)
			}
			incomplete = cmp.Or(incomplete, x.Incomplete)
		}
		if whole[i], err = parts[0].Job.NewSimulate(sum, incomplete, true); err != nil {
			return nil, fmt.Errorf("%s: %w", parts[0].Path, err)
		}
	}
	return &whole, nil
}
