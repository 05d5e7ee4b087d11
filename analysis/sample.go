package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A Sample is the tally of some runs of a simulation. It holds only integers,
// so samples join without rounding, and it survives encoding/json unchanged.
// Call [Sample.Validate] on one that comes from outside.
type Sample struct {
	Params  model.Params `json:"params"`
	Seed    uint64       `json:"seed"`
	Sampler Sampler      `json:"sampler"`
	// Planned is the number of runs of the whole simulation, over all shards.
	Planned int `json:"planned"`
	// Runs is the number of runs tallied here, and Spans says which they are.
	// The spans ascend, and no two of them touch.
	Runs  int    `json:"runs"`
	Spans []Span `json:"spans"`
	// Histogram lists the broadcast times that occurred, in ascending order.
	Histogram []Bin `json:"histogram"`
	// Calls is the number of calls in the rounds from 1 to T, summed over the
	// runs, and Picks that of the random calls among them.
	Calls int `json:"calls"`
	Picks int `json:"picks"`
	// Messages maps a number of calls made until every node had stopped to the
	// number of runs that made so many. It is nil if the protocol never stops.
	Messages map[int]int `json:"messages,omitempty"`
}

// A Sampler names the code that plays the runs of a [Sample].
type Sampler string

// The samplers.
const (
	EngineSampler    Sampler = "engine"    // package model/engine
	ReferenceSampler Sampler = "reference" // package model, for all that the engine does not play
)

// A Span is the runs numbered from From up to, but not including, To. The first
// run of a simulation has the number 0.
type Span struct {
	From int `json:"from"`
	To   int `json:"to"`
}

// A Bin says that Count runs had the broadcast time T.
type Bin struct {
	T     int `json:"t"`
	Count int `json:"count"`
}

// maxSampledTime is far beyond any broadcast time that uniform picks bring about.
const maxSampledTime = 1 << 12

// Complete reports whether s holds all planned runs. One shard of several does
// not, and neither does a simulation that was cut short.
func (s *Sample) Complete() bool { return s.Runs == s.Planned }

// Validate reports the first way it finds in which s is not what [Simulate] and
// [MergeSamples] return. It cannot tell whether the runs were really played.
func (s *Sample) Validate() error {
	if s == nil {
		return errors.New("there is no sample")
	}
	if err := CheckSimulate(s.Params, SimulateOptions{Runs: s.Planned}); err != nil {
		return err
	}
	if want := samplerFor(s.Params); s.Sampler != want {
		return fmt.Errorf("the sampler is %q, but %v is sampled on the %s", s.Sampler, s.Params, want)
	}
	return cmp.Or(s.validateSpans(), s.validateHistogram(), s.validateCalls(), s.validateMessages())
}

func (s *Sample) validateSpans() error {
	runs, end := 0, -1
	for _, span := range s.Spans {
		if span.From <= end || span.To <= span.From || span.To > s.Planned {
			return fmt.Errorf("the span from run %d to %d is empty, out of order or outside the %d planned runs", span.From, span.To, s.Planned)
		}
		runs, end = runs+span.To-span.From, span.To
	}
	if runs != s.Runs {
		return fmt.Errorf("the spans hold %d runs, but the sample has %d", runs, s.Runs)
	}
	return nil
}

func (s *Sample) validateHistogram() error {
	runs, previous := 0, -1
	for _, bin := range s.Histogram {
		switch {
		case bin.T < 0 || bin.T > maxSampledTime || (bin.T == 0) != (s.Params.N == 1):
			return fmt.Errorf("the histogram has the broadcast time %d, which no simulation of n=%d gives", bin.T, s.Params.N)
		case bin.T <= previous:
			return fmt.Errorf("the histogram has t=%d after t=%d, but must ascend", bin.T, previous)
		case bin.Count < 1 || bin.Count > s.Runs:
			return fmt.Errorf("the histogram counts %d runs at t=%d, in a sample of %d", bin.Count, bin.T, s.Runs)
		}
		runs, previous = runs+bin.Count, bin.T
	}
	if runs != s.Runs {
		return fmt.Errorf("the histogram counts %d runs, but the sample has %d", runs, s.Runs)
	}
	return nil
}

// validateCalls relies on each call informing at most one node, and on each
// node making at most one call a round.
func (s *Sample) validateCalls() error {
	times := func(a, b int) *big.Int { return new(big.Int).Mul(big.NewInt(int64(a)), big.NewInt(int64(b))) }
	least, most := times(s.Params.N-1, s.Runs), times(s.Params.N, s.totalTime())
	if calls := big.NewInt(int64(s.Calls)); calls.Cmp(least) < 0 || calls.Cmp(most) > 0 {
		return fmt.Errorf("the sample has %d calls, but its runs make from %v to %v", s.Calls, least, most)
	}
	if s.Picks < 0 || s.Picks > s.Calls {
		return fmt.Errorf("the sample has %d picks, but must have from 0 to its %d calls", s.Picks, s.Calls)
	}
	return nil
}

func (s *Sample) validateMessages() error {
	if !s.Params.Protocol.Stops() {
		if len(s.Messages) > 0 {
			return fmt.Errorf("the sample counts messages, but protocol %s never stops", s.Params.Protocol)
		}
		return nil
	}
	left := s.Runs
	for _, messages := range slices.Sorted(maps.Keys(s.Messages)) {
		runs := s.Messages[messages]
		if messages < s.Params.N-1 || runs < 1 || runs > left {
			return fmt.Errorf("%d runs with %d messages do not fit a sample of %d runs with n=%d", runs, messages, s.Runs, s.Params.N)
		}
		left -= runs
	}
	if left != 0 {
		return fmt.Errorf("messages are counted for %d runs, but the sample has %d", s.Runs-left, s.Runs)
	}
	return nil
}

func (s *Sample) totalTime() (rounds int) {
	for _, bin := range s.Histogram {
		rounds += bin.T * bin.Count
	}
	return rounds
}

// MergeSamples joins samples with the same parameters and seed that have no run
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
				merged = newSample(s.Params, s.Seed, s.Planned)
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

func newSample(p model.Params, seed uint64, planned int) *Sample {
	return &Sample{Params: p, Seed: seed, Sampler: samplerFor(p), Planned: planned, Spans: []Span{}, Histogram: []Bin{}}
}

func (s *Sample) checkJoin(other *Sample) error {
	switch {
	case other.Params != s.Params:
		return fmt.Errorf("it is of %v, but the first is of %v", other.Params, s.Params)
	case other.Seed != s.Seed:
		return fmt.Errorf("it has the seed %d, but the first has %d", other.Seed, s.Seed)
	case other.Calls > math.MaxInt-s.Calls:
		return errors.New("the total number of calls overflows")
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
	s.Calls += other.Calls
	s.Picks += other.Picks
	for _, bin := range other.Histogram {
		s.addTime(bin.T, bin.Count)
	}
	for messages, runs := range other.Messages {
		s.addMessages(messages, runs)
	}

	spans := slices.Concat(s.Spans, other.Spans)
	slices.SortFunc(spans, func(a, b Span) int { return a.From - b.From })
	s.Spans = s.Spans[:0]
	for _, span := range spans {
		if last := len(s.Spans) - 1; last >= 0 && s.Spans[last].To == span.From {
			s.Spans[last].To = span.To
		} else {
			s.Spans = append(s.Spans, span)
		}
	}
}

func (s *Sample) addTime(t, runs int) {
	i, found := slices.BinarySearchFunc(s.Histogram, t, func(bin Bin, t int) int { return bin.T - t })
	if !found {
		s.Histogram = slices.Insert(s.Histogram, i, Bin{T: t})
	}
	s.Histogram[i].Count += runs
}

func (s *Sample) addMessages(messages, runs int) {
	if s.Messages == nil {
		s.Messages = map[int]int{}
	}
	s.Messages[messages] += runs
}
