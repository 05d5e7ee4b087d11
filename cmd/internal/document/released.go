package document

// Files of formats 1 and 2 may have two kinds of figure that mislead: rounds that
// are "enough" only for the runs that reach the goal, and intervals of samples
// that are too thin or too skewed for them. This file works those figures out as
// their writers did, so that a file is still checked whole before they are
// corrected. Its formulas must never change. Up to format 3, the intervals of few
// runs are too short as well, and are simply replaced.

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rumorcheck/rumorcheck/analysis"
)

// departsFromReleases reports whether a reader of format 2 would refuse or misread d.
func (d *Document) departsFromReleases() bool {
	j := &d.Job
	switch r := d.Results.(type) {
	case *ExactReport:
		return slices.ContainsFunc(*r, func(x ExactResult) bool {
			return x.Enough != nil && !slices.EqualFunc(x.Enough, j.releasedEnough(x.Quantiles), sameRound)
		})
	case *SimulateReport:
		return slices.ContainsFunc(*r, j.sampleDeparts)
	case *CompareReport:
		return slices.ContainsFunc(*r, func(x CompareResult) bool { return len(x.TooThin) > 0 })
	case *TraceReport: // it would make the calls that a stopped node has dropped
		return slices.ContainsFunc(*r, func(x TraceResult) bool { return x.Trace.StopsAtOnce })
	case *CounterexampleReport:
		return slices.ContainsFunc(*r, func(x Counterexample) bool { return x.Trace.StopsAtOnce })
	}
	return false
}

// fewRuns is the number of runs below which every interval allows for skewness.
const fewRuns = 100

// restsOnFewRuns reports whether d has an interval that is wider than in format 3.
func (d *Document) restsOnFewRuns() bool {
	switch r := d.Results.(type) {
	case *SimulateReport:
		return slices.ContainsFunc(*r, SimulateResult.restsOnFewRuns)
	case *CompareReport:
		return slices.ContainsFunc(*r, CompareResult.restsOnFewRuns)
	}
	return false
}

func (x SimulateResult) restsOnFewRuns() bool {
	return x.Outcome.restsOnFewRuns(x.Interval, x.Coverage, x.Runs, x.Sample.Never)
}

func (x CompareResult) restsOnFewRuns() bool {
	return x.Outcome.restsOnFewRuns(x.Interval, x.Coverage, x.Runs, x.missed())
}

// restsOnFewRuns takes the interval of the mean, which leaves out the missed runs.
func (o Outcome) restsOnFewRuns(mean *Interval, c *Coverage, runs, missed int) bool {
	ofResidue := o.ResidueInterval != nil && missed > 0
	ofLastNews := c != nil && c.LastNewsInterval != nil
	fewReached := mean != nil && runs-missed < fewRuns
	fewInAll := (ofResidue || ofLastNews) && runs < fewRuns
	return fewReached || fewInAll
}

func (j *Job) sampleDeparts(x SimulateResult) bool {
	if x.Runs == 0 {
		return false
	}
	return !slices.EqualFunc(x.Enough, j.releasedSampledEnough(&x.Sample), sameRound) ||
		!sameInterval(x.Interval, releasedMeanInterval(&x.Sample)) ||
		!sameInterval(x.ResidueInterval, releasedResidueInterval(&x.Sample))
}

func sameInterval(x, y *Interval) bool { return agree("", x, y) == nil }

func sameRound(x, y Enough) bool {
	if x.T == nil || y.T == nil {
		return x.T == y.T
	}
	return *x.T == *y.T
}

// anyUnreachable reports whether the list has an answer that no release gave.
func anyUnreachable(list []Enough) bool {
	return slices.ContainsFunc(list, func(x Enough) bool { return x.Unreachable })
}

func alwaysReachable(float64) bool { return false }

// releasedEnough returns the asked quantiles of a law, which are given that the
// goal is reached.
func (j *Job) releasedEnough(quantiles []Quantile) []Enough {
	at := func(q float64) (int, bool) {
		i := slices.IndexFunc(quantiles, func(x Quantile) bool { return x.Q == q })
		if i < 0 {
			return 0, false
		}
		return quantiles[i].T, true
	}
	return j.enoughOf(at, alwaysReachable)
}

// releasedSampledEnough leaves out the runs that miss the goal.
func (j *Job) releasedSampledEnough(s *analysis.Sample) []Enough {
	finished := analysis.Sample{Params: s.Params, Runs: s.Runs - s.Never, Histogram: s.Histogram}
	return j.sampledEnough(&finished)
}

// correctEnough replaces saved answers that have been checked, and warns of each
// that had another round.
func (a *audit) correctEnough(saved *[]Enough, derived []Enough) {
	if a.err != nil {
		return
	}
	for i, x := range *saved {
		if x.T != nil && !sameRound(x, derived[i]) {
			a.warn("the file says that %d rounds are enough for %v, which leaves out the runs that never finish: %s",
				*x.T, x.Q, derived[i].inWords())
		}
	}
	*saved = derived
}

func (e Enough) inWords() string {
	switch {
	case e.T != nil:
		return fmt.Sprintf("it takes %d", *e.T)
	case e.Unreachable:
		return "no number of rounds is enough"
	}
	return "the result cannot tell how many are"
}

// correctSample checks the figures of x that a release worked out in its own way,
// and replaces them by those derived.
func (a *audit) correctSample(x, derived *SimulateResult, j *Job, shard Shard) {
	if x.Runs == 0 {
		return
	}
	before := a.warnings
	hasCorrectedFields := x.TooThin != nil || anyUnreachable(x.Enough)
	if a.format < correctedFormat && !hasCorrectedFields {
		a.agree("enough", x.Enough, j.releasedSampledEnough(&x.Sample))
		a.correctEnough(&x.Enough, derived.Enough)
		a.agree("interval", x.Interval, releasedMeanInterval(&x.Sample))
		a.agree("residue_interval", x.ResidueInterval, releasedResidueInterval(&x.Sample))
		a.correctIntervals(x, derived)
		x.TooThin = derived.TooThin
	}
	if a.format < widenedFormat && x.restsOnFewRuns() {
		a.correctIntervals(x, derived)
	}
	if shard.Count > 0 { // only its sample goes into the merged result
		a.warnings = before
	}
}

func (a *audit) correctIntervals(x, derived *SimulateResult) {
	a.correctInterval("the mean", &x.Interval, derived.Interval)
	a.correctInterval("the residue", &x.ResidueInterval, derived.ResidueInterval)
	if x.Coverage != nil && derived.Coverage != nil {
		a.correctInterval("the last news", &x.Coverage.LastNewsInterval, derived.Coverage.LastNewsInterval)
	}
}

// correctInterval replaces a saved interval, if it differs.
func (a *audit) correctInterval(name string, saved **Interval, derived *Interval) {
	if a.err != nil || *saved == nil || sameInterval(*saved, derived) {
		return
	}
	if derived == nil {
		a.warn("the file gives %s the interval %v, which is left out, as the sample is too thin for it to keep its level", name, *saved)
	} else {
		a.warn("the file gives %s the interval %v, which is too short to keep its level: it takes %v", name, *saved, derived)
	}
	*saved = derived
}

// studentSpan returns the standard errors that Student's interval spans each way.
func studentSpan(runs int) float64 {
	const mostDegrees = 1e6
	student := distuv.StudentsT{Sigma: 1, Nu: min(float64(runs-1), mostDegrees)}
	return -student.Quantile((1 - confidence) / 2)
}

func releasedMeanInterval(s *analysis.Sample) *Interval {
	if len(s.Histogram) < 2 {
		return nil
	}
	runs := s.Runs - s.Never
	margin := studentSpan(runs) * (s.StdDev() / math.Sqrt(float64(runs)))
	return &Interval{confidence, FloatNumber(s.Mean() - margin), FloatNumber(s.Mean() + margin)}
}

func releasedResidueInterval(s *analysis.Sample) *Interval {
	const fewestMisses = 5
	never, _ := s.NeverShare(confidence)
	residue, ok := s.Residue(confidence) // only its value is used
	live := float64(s.Params.Live())
	if !ok || never.High == 0 || live == 1 {
		return nil
	}
	// A run that falls short leaves from 1 to all but 1 of the live nodes.
	low := never.Low / live
	high := never.High * (live - 1) / live
	if s.Never >= fewestMisses && leftStdDev(s) > 0 {
		margin := studentSpan(s.Runs) * (leftStdDev(s) / live / math.Sqrt(float64(s.Runs)))
		each := residue.Value / never.Value
		low = max(min(residue.Value-margin, never.Low*each), 0)
		high = min(max(residue.Value+margin, never.High*each), 1)
	}
	return &Interval{confidence, FloatNumber(low), FloatNumber(high)}
}

// leftStdDev is that of the nodes which a run leaves, where some runs leave any.
func leftStdDev(s *analysis.Sample) float64 {
	runs := big.NewInt(int64(s.Runs))
	spread := new(big.Int).Mul(s.LeftSquares, runs)
	spread.Sub(spread, new(big.Int).Mul(s.Left, s.Left))
	squares, _ := new(big.Rat).SetFrac(spread, runs).Float64()
	return math.Sqrt(squares / float64(s.Runs-1))
}

// ampleSquares is a sum of squared deviations, in rounds, that takes many runs
// which differ, unless a few differ by much.
const ampleSquares = 100

// doubtIntervals warns of the intervals of a row of compare that could be from a
// thin sample. The row does not hold its sample, so they cannot be tested.
func (a *audit) doubtIntervals(x *CompareResult) {
	doubt := func(name string, i *Interval) {
		a.warn("the interval %v of %s is as saved, but its sample may be too thin or too skewed for it to keep its level: run compare again", i, name)
	}
	if runs := x.Runs - x.missed(); x.Interval != nil && runs > 1 {
		stdErr := x.Interval.Margin().Float() / studentSpan(runs)
		squares := stdErr * stdErr * float64(runs) * float64(runs-1)
		hasLateRuns := !x.AlwaysReachesGoal()
		if squares < ampleSquares || hasLateRuns || runs < fewRuns {
			doubt("the mean", x.Interval)
		}
	}
	if x.ResidueInterval != nil {
		doubt("the residue", x.ResidueInterval)
	}
	if c := x.Coverage; c != nil && c.LastNewsInterval != nil && x.Runs < fewRuns {
		doubt("the last news", c.LastNewsInterval)
	}
}
