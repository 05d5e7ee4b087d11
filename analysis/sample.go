package analysis

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A Sample is the tally of some runs of a simulation. It holds only integers,
// so samples join without rounding, and it survives encoding/json unchanged.
// Call [Sample.Validate] on one that comes from outside.
type Sample struct {
	Params model.Params `json:"params"`
	Seed   uint64       `json:"seed"`
	// Sampler says whose runs they are: see [Sampler.Recorded].
	Sampler Sampler `json:"sampler"`
	// Planned is the number of runs of the whole simulation, over all shards.
	Planned int `json:"planned"`
	// Runs is the number of runs tallied here, and Spans says which they are.
	// The spans ascend, and no two of them touch.
	Runs  int    `json:"runs"`
	Spans []Span `json:"spans"`
	// Histogram lists the broadcast times that occurred, in ascending order.
	Histogram []Bin `json:"histogram"`
	// Calls is the number of calls in the rounds from 1 to T, summed over the
	// runs, and Picks that of the random calls among them. A run with no T
	// counts with all its calls.
	Calls int `json:"calls"`
	Picks int `json:"picks"`
	// Messages maps a number of calls made until every node had stopped to the
	// number of runs that made so many. It is nil if the protocol never stops.
	// A [model.Machine] may count messages of its own in place of the calls.
	Messages map[int]int `json:"messages,omitempty"`
	// Wide stands in for the last three if they do not fit an int. Calls and
	// Picks are then −1, and Messages is nil. [Sample.Totals] reads both forms.
	Wide *WideTotals `json:"wide,omitempty"`

	// Never is the number of runs that stopped short of the goal, which are not
	// in the histogram. Left sums the live nodes that each left uninformed, and
	// LeftSquares their squares. Both are nil if Never is 0.
	Never       int      `json:"never_runs,omitzero"`
	Left        *big.Int `json:"left,omitempty"`
	LeftSquares *big.Int `json:"left_squares,omitempty"`
	// Curve[t] sums the live nodes informed after round t, from round 0 to the
	// last in which any run informed one. It is nil unless it was asked for.
	Curve []*big.Int `json:"informed,omitempty"`
	// Coverage is nil unless it was asked for.
	Coverage *SampleCoverage `json:"coverage,omitempty"`
}

// A Span is the runs numbered from From up to, but not including, To. The first
// run of a simulation has the number 0.
type Span struct {
	From int `json:"from"`
	To   int `json:"to"`
}

// A Bin says that Count runs had the broadcast time T, or their last news in round T.
type Bin struct {
	T     int `json:"t"`
	Count int `json:"count"`
}

// Complete reports whether s holds all planned runs. One shard of several does
// not, and neither does a simulation that was cut short.
func (s *Sample) Complete() bool { return s.Runs == s.Planned }

// MergeSamples joins samples with the same parameters, seed and sampler that have no run
// in common. In whatever order the shards of a simulation are joined, the result
// equals the sample of the whole. It plans as many runs as the largest plan.
func MergeSamples(samples ...*Sample) (*Sample, error) {
	if len(samples) == 0 {
		return nil, errors.New("there are no samples to merge")
	}
	var merged *Sample
	for i, s := range samples {
		err := s.Validate()
		if err == nil {
			if i == 0 {
				merged = s.empty()
			}
			err = merged.checkJoin(s)
		}
		if err != nil {
			return nil, fmt.Errorf("sample %d: %w", i+1, err)
		}
		merged.join(s)
	}
	return merged, nil
}

// empty returns a sample like s, with no runs.
func (s *Sample) empty() *Sample {
	e := &Sample{
		Params:    s.Params,
		Seed:      s.Seed,
		Sampler:   s.Sampler,
		Planned:   s.Planned,
		Spans:     []Span{},
		Histogram: []Bin{},
	}
	if s.Curve != nil {
		e.Curve = []*big.Int{new(big.Int)}
	}
	if s.Coverage != nil {
		e.Coverage = &SampleCoverage{Final: []CoverageCount{}, LastNews: []Bin{}}
	}
	return e
}

func (s *Sample) checkJoin(other *Sample) error {
	switch {
	case other.Params != s.Params:
		return fmt.Errorf("it is of %v, but the first is of %v", other.Params, s.Params)
	case other.Seed != s.Seed:
		return fmt.Errorf("it has the seed %d, but the first has %d", other.Seed, s.Seed)
	case other.Sampler != s.Sampler:
		return fmt.Errorf("it has the sampler %s, but the first has %s", other.Sampler, s.Sampler)
	case (other.Curve == nil) != (s.Curve == nil):
		return errors.New("only one of it and the first has a curve")
	case (other.Coverage == nil) != (s.Coverage == nil):
		return errors.New("only one of it and the first has a coverage")
	}
	for _, span := range other.Spans {
		// The first span that ends after this one begins.
		i, _ := slices.BinarySearchFunc(s.Spans, span.From+1, func(a Span, to int) int { return a.To - to })
		if i < len(s.Spans) && s.Spans[i].From < span.To {
			return fmt.Errorf("run %d is in an earlier sample too", max(span.From, s.Spans[i].From))
		}
	}
	return nil
}

// join adds the runs of other, which must pass checkJoin.
func (s *Sample) join(other *Sample) {
	s.Planned = max(s.Planned, other.Planned)
	s.Runs += other.Runs
	s.addSpans(other.Spans)
	for _, bin := range other.Histogram {
		s.Histogram = addTime(s.Histogram, bin.T, bin.Count)
	}
	s.addTotals(other.Totals(), other.Messages, other.Wide != nil)
	s.addNever(other.Never, other.Left, other.LeftSquares)
	s.addCurve(other.Curve)
	if s.Coverage != nil {
		s.Coverage.join(other.Coverage)
	}
}
