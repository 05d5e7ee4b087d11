package analysis

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// Validate reports the first way it finds in which s is not what [Simulate] and
// [MergeSamples] return. It cannot tell whether the runs were really played.
func (s *Sample) Validate() error {
	if s == nil {
		return errors.New("there is no sample")
	}
	if err := CheckSimulate(s.Params, SimulateOptions{Runs: s.Planned, Sampler: s.Sampler}); err != nil {
		return err
	}
	if s.Sampler == AutoSampler {
		return errors.New("the sample names no sampler")
	}
	for _, check := range []func() error{
		s.validateSpans,
		s.validateNever,
		s.validateHistogram,
		s.validateWide,
		s.validateCalls,
		s.validateMessages,
		s.validateCurve,
		s.validateCoverage,
	} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

// between reports whether x is there, and from least to most.
func between(x, least, most *big.Int) bool { return x != nil && x.Cmp(least) >= 0 && x.Cmp(most) <= 0 }

// canStall reports whether the rules leave room for a run that stops short of
// its goal.
func canStall(p model.Params) bool {
	return !completesWithoutFaults(p.Protocol) || p.Faulty() && p.Protocol.Stops()
}

// completesWithoutFaults reports whether only a fault can keep the protocol from
// informing every node.
func completesWithoutFaults(protocol model.Protocol) bool {
	return model.Params{Protocol: protocol}.AlwaysReachesGoal()
}

func (s *Sample) validateNever() error {
	// A run that falls short leaves from least to most nodes.
	least := s.Params.Live() - s.Params.Goal() + 1
	most := s.Params.Live() - 1
	switch {
	case s.Never == 0 && s.Left == nil && s.LeftSquares == nil:
		return nil
	case s.Never < 1 || s.Never > s.Runs || !canStall(s.Params):
		return fmt.Errorf("%d runs that never reach the goal do not fit a sample of %d runs of %v", s.Never, s.Runs, s.Params)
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

func (s *Sample) validateWide() error {
	w := s.Wide
	if w == nil {
		return nil
	}
	noneNarrow := s.Calls == -1 && s.Picks == -1 && s.Messages == nil
	allWide := w.Calls != nil && w.Picks != nil && w.Messages != nil
	switch {
	case !noneNarrow || !allWide:
		return errors.New("the sample must have its totals either all wide or all narrow")
	case w.Calls.IsInt64() && w.Messages.IsInt64():
		return errors.New("the sample has wide totals that are not wide")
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
	if s.Params.Goal() < s.Params.Live() {
		return nil
	}
	if plus(s.Curve[len(s.Curve)-1], s.Left).Cmp(all) != 0 {
		return errors.New("the curve does not end at the number of nodes that the runs informed")
	}
	if len(s.Histogram) > 0 && s.Never == 0 && len(s.Curve)-1 != s.Histogram[len(s.Histogram)-1].T {
		return errors.New("the curve does not end with the last broadcast time")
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
	// Without faults, this is far beyond any time that uniform picks bring about.
	longest := 1 << 12
	if !s.Params.AlwaysReachesGoal() {
		longest = math.MaxInt
	}
	runs, previous := s.Never, -1
	for _, bin := range s.Histogram {
		switch {
		case bin.T < 0 || bin.T > longest || (bin.T == 0) != (s.Params.Goal() == 1):
			return fmt.Errorf("the histogram has the broadcast time %d, which no simulation of n=%d gives", bin.T, s.Params.N)
		case bin.T <= previous:
			return fmt.Errorf("the histogram has t=%d after t=%d, but must ascend", bin.T, previous)
		case bin.Count < 1 || bin.Count > s.Runs:
			return fmt.Errorf("the histogram counts %d runs at t=%d, in a sample of %d", bin.Count, bin.T, s.Runs)
		}
		runs += bin.Count
		previous = bin.T
	}
	if runs != s.Runs {
		return fmt.Errorf("the histogram counts %d runs, but the sample has %d", runs, s.Runs)
	}
	return nil
}

// mostCallsPerRound is that of one node. A user's machine need not keep to the fanout.
func mostCallsPerRound(p model.Params) int {
	if p.Protocol.IsMachine() && !p.Protocol.BuiltIn() {
		return model.MaxFanout
	}
	return p.CallsPerRound()
}

// messagesAreCalls is false for a machine that counts its own messages.
func messagesAreCalls(p model.Params) bool {
	chart, err := model.ChartOf(p)
	return err != nil || chart.Source.Messages() == nil
}

// validateCalls relies on each call informing at most one node.
func (s *Sample) validateCalls() error {
	t := s.Totals()
	least := times(s.Params.Goal()-1, s.reached())
	mostPerRound := times(s.Params.Live(), mostCallsPerRound(s.Params))
	most := new(big.Int).Mul(s.totalTime(), mostPerRound)
	if s.Never > 0 {
		most = plus(most, t.Calls) // it is not known how long those runs went on
	}
	if !between(t.Calls, least, most) {
		return fmt.Errorf("the sample has %v calls, but its runs make from %v to %v", t.Calls, least, most)
	}
	if !between(t.Picks, new(big.Int), t.Calls) {
		return fmt.Errorf("the sample has %v picks, but must have from 0 to its %v calls", t.Picks, t.Calls)
	}
	return nil
}

func (s *Sample) validateMessages() error {
	if !s.Params.Protocol.Stops() {
		if len(s.Messages) > 0 || s.Totals().Messages.Sign() != 0 {
			return fmt.Errorf("the sample counts messages, but protocol %s never stops", s.Params.Protocol)
		}
		return nil
	}
	areCalls := messagesAreCalls(s.Params)
	fewest := s.Params.Goal() - 1
	if s.Never > 0 || !areCalls {
		fewest = 0
	}
	left := s.Runs
	for _, messages := range slices.Sorted(maps.Keys(s.Messages)) {
		runs := s.Messages[messages]
		if messages < fewest || runs < 1 || runs > left {
			return fmt.Errorf("%d runs with %d messages do not fit a sample of %d runs with n=%d", runs, messages, s.Runs, s.Params.N)
		}
		left -= runs
	}
	if left != 0 && s.Wide == nil {
		return fmt.Errorf("messages are counted for %d runs, but the sample has %d", s.Runs-left, s.Runs)
	}
	t := s.Totals()
	if t.Messages.Sign() < 0 {
		return fmt.Errorf("the sample has %v messages, which is negative", t.Messages)
	}
	if areCalls && t.Messages.Cmp(t.Calls) < 0 {
		return fmt.Errorf("the sample has %v messages, which is fewer than its %v calls", t.Messages, t.Calls)
	}
	return nil
}
