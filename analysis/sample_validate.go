package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
)

// Validate reports the first inconsistency that it finds in s. It cannot tell
// whether the runs were really played, nor whether the protocol could have them.
func (s *Sample) Validate() error {
	if s == nil {
		return errors.New("there is no sample")
	}
	if err := s.validateRequest(); err != nil {
		return err
	}
	return cmp.Or(
		s.validateSpans(),
		s.validateNever(),
		s.validateHistogram(),
		s.validateTotals(),
		s.validateCurve(),
		s.validateCoverage(),
	)
}

// validateRequest asks whether a sampler plays such runs.
func (s *Sample) validateRequest() error {
	player := s.Sampler
	if EngineSampler.Recorded(s.Params) == s.Sampler {
		player = EngineSampler // which takes more nodes than the reference
	}
	if err := CheckSimulate(s.Params, SimulateOptions{Runs: s.Planned, Sampler: player}); err != nil {
		return err
	}
	if s.Sampler == AutoSampler {
		return errors.New("the sample names no sampler")
	}
	if name := s.Sampler.Recorded(s.Params); name != s.Sampler {
		return fmt.Errorf("it has the sampler %s, but with these settings that plays the runs of the %s", s.Sampler, name)
	}
	return nil
}

// between reports whether x is there, and from least to most.
func between(x, least, most *big.Int) bool { return x != nil && x.Cmp(least) >= 0 && x.Cmp(most) <= 0 }

func (s *Sample) validateNever() error {
	// A run that falls short leaves from least to most nodes.
	least := s.Params.Live() - s.Params.Goal() + 1
	most := s.Params.Live() - 1
	switch {
	case s.Never == 0 && s.Left == nil && s.LeftSquares == nil:
		return nil
	case s.Never < 1 || s.Never > s.Runs:
		return fmt.Errorf("%d runs that never reach the goal do not fit a sample of %d", s.Never, s.Runs)
	case !between(s.Left, times(least, s.Never), times(most, s.Never)):
		return fmt.Errorf("%d runs that never reach the goal cannot leave %v nodes uninformed", s.Never, s.Left)
	}
	// The squares are least if all runs leave as many, and most if they leave all or none.
	even := new(big.Int).Mul(s.Left, s.Left)
	even.Div(even, bigInt(s.Never))
	uneven := new(big.Int).Mul(s.Left, bigInt(most))
	if !between(s.LeftSquares, even, uneven) {
		return fmt.Errorf("the squares of the %v nodes left uninformed cannot add up to %v", s.Left, s.LeftSquares)
	}
	return nil
}

func (s *Sample) validateCurve() error {
	if s.Curve == nil {
		return nil
	}
	if len(s.Curve) == 0 || !between(s.Curve[0], bigInt(s.Runs), bigInt(s.Runs)) {
		return errors.New("the curve must begin with one informed node in each run")
	}
	all := times(s.Params.Live(), s.Runs)
	for t := 1; t < len(s.Curve); t++ {
		if !between(s.Curve[t], s.Curve[t-1], all) {
			return fmt.Errorf("the curve falls, or passes the number of live nodes, in round %d", t)
		}
	}
	if s.Params.Goal() == s.Params.Live() && plus(s.Curve[len(s.Curve)-1], s.Left).Cmp(all) != 0 {
		return errors.New("the curve does not end at the number of nodes that the runs informed")
	}
	return nil
}

func (s *Sample) validateSpans() error {
	runs, end := 0, -1
	for _, span := range s.Spans {
		if span.From <= end || span.To <= span.From || span.To > s.Planned {
			return fmt.Errorf("the span from run %d to %d is empty, out of order or outside the %d planned runs", span.From, span.To, s.Planned)
		}
		runs += span.To - span.From
		end = span.To
	}
	if runs != s.Runs {
		return fmt.Errorf("the spans hold %d runs, but the sample has %d", runs, s.Runs)
	}
	return nil
}

func (s *Sample) validateHistogram() error {
	for _, bin := range s.Histogram {
		if (bin.T == 0) != (s.Params.Goal() == 1) {
			return fmt.Errorf("the histogram has the broadcast time %d, but the goal is %d nodes", bin.T, s.Params.Goal())
		}
	}
	return validateBins("the histogram", s.Histogram, s.Runs-s.Never)
}

// validateBins checks that the bins ascend from 0 or more, and share out so many runs.
func validateBins(name string, bins []Bin, runs int) error {
	left, previous := runs, -1
	for _, bin := range bins {
		switch {
		case bin.T <= previous:
			return fmt.Errorf("%s has a bin at %d, but must ascend from 0 or more", name, bin.T)
		case bin.Count < 1 || bin.Count > left:
			return fmt.Errorf("%s counts %d runs at %d, but has %d left to count", name, bin.Count, bin.T, left)
		}
		left -= bin.Count
		previous = bin.T
	}
	if left != 0 {
		return fmt.Errorf("%s counts %d runs, but must count %d", name, runs-left, runs)
	}
	return nil
}

func (s *Sample) validateTotals() error {
	t := s.Totals()
	if w := s.Wide; w != nil {
		noneNarrow := s.Calls == -1 && s.Picks == -1 && s.Messages == nil
		allWide := w.Calls != nil && w.Picks != nil && w.Messages != nil
		if !noneNarrow || !allWide || t.Calls.IsInt64() && t.Messages.IsInt64() {
			return errors.New("the sample must have its totals all wide or all narrow, and wide only if they do not fit")
		}
	}
	stops := s.Params.Protocol.Stops()
	switch {
	case !between(t.Picks, new(big.Int), t.Calls):
		return fmt.Errorf("the sample has %v picks, but must have from 0 to its %v calls", t.Picks, t.Calls)
	case t.Messages.Sign() < 0:
		return fmt.Errorf("the sample has %v messages, which is negative", t.Messages)
	case !stops && (len(s.Messages) > 0 || t.Messages.Sign() > 0):
		return fmt.Errorf("the sample counts messages, but protocol %s never stops", s.Params.Protocol)
	case !stops || s.Wide != nil:
		return nil
	}
	var bins []Bin
	for _, messages := range slices.Sorted(maps.Keys(s.Messages)) {
		bins = append(bins, Bin{messages, s.Messages[messages]})
	}
	return validateBins("the histogram of messages", bins, s.Runs)
}

func (s *Sample) validateCoverage() error {
	if s.Coverage == nil {
		return nil
	}
	live := s.Params.Live()
	var bins []Bin
	var surelyShort, maybeShort int // a bin may hold runs on both sides of the goal
	for _, bin := range s.Coverage.Final {
		from, to := CoverageBinOf(min(max(bin.From, 1), live), live)
		if bin.From != from || bin.To != to {
			return fmt.Errorf("the coverage has a bin from %d to %d, which is no bin of %d live nodes", bin.From, bin.To, live)
		}
		bins = append(bins, Bin{from, bin.Count})
		if to < s.Params.Goal() {
			surelyShort += bin.Count
		}
		if from < s.Params.Goal() {
			maybeShort += bin.Count
		}
	}
	err := cmp.Or(validateBins("the coverage", bins, s.Runs), validateBins("the last news", s.Coverage.LastNews, s.Runs))
	if err == nil && (s.Never < surelyShort || s.Never > maybeShort) {
		return fmt.Errorf("the coverage does not fit the %d runs that never reach the goal", s.Never)
	}
	return err
}
