package analysis

import (
	"errors"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// ErrTooFewRuns says that a sample is too small for [Sample.ChiSquare].
var ErrTooFewRuns = errors.New("too few runs for a chi-square test, which needs two cells that expect 5 runs each")

// minExpected is the usual least expected count at which Pearson's statistic is
// taken to follow the chi-square distribution.
const minExpected = 5

// A Fit is the result of a chi-square test.
type Fit struct {
	Statistic float64 `json:"statistic"`
	// Freedom is the number of degrees of freedom, one less than that of cells.
	Freedom int `json:"degrees_of_freedom"`
	// P is the probability of a statistic at least as large, if the sample does
	// come from the distribution. It is 0 if any run is impossible.
	P float64 `json:"p_value"`
	// Impossible counts the runs whose time has the probability 0.
	Impossible int `json:"impossible"`
}

// ChiSquare makes Pearson's test of the histogram against d. From the first
// round on, it pools rounds into cells that expect at least 5 runs each. A run that
// never reaches the goal counts as later than all others.
//
// Where that gives fewer than two cells it returns [ErrTooFewRuns], unless the
// answer is plain: P is 0 if a run is impossible, and else 1 if d allows only
// one time.
func (s *Sample) ChiSquare(d *Distribution) (Fit, error) {
	starts, expected := poolRounds(d, s.Runs)
	observed := make([]float64, len(starts))
	fit := Fit{P: 1, Freedom: len(starts) - 1}
	cell := 0
	for _, bin := range s.Histogram {
		if p := d.PMF(bin.T); p.Known() && p.value.Sign() == 0 {
			fit.Impossible += bin.Count
		}
		for cell+1 < len(starts) && starts[cell+1] <= bin.T {
			cell++
		}
		observed[cell] += float64(bin.Count)
	}
	observed[len(observed)-1] += float64(s.Never)
	if d.Never().value.Sign() == 0 {
		fit.Impossible += s.Never
	}
	if fit.Freedom > 0 {
		fit.Statistic = stat.ChiSquare(observed, expected)
		fit.P = distuv.ChiSquared{K: float64(fit.Freedom)}.Survival(fit.Statistic)
	}
	switch {
	case fit.Impossible > 0:
		fit.P = 0
	case s.Runs == 0 || fit.Freedom == 0 && !d.hasOneOutcome():
		return Fit{}, ErrTooFewRuns
	}
	return fit, nil
}

// hasOneOutcome reports whether no run reaches the goal, or all do in the same round.
func (d *Distribution) hasOneOutcome() bool {
	if !d.Variance().Known() {
		return true
	}
	return d.Variance().value.Sign() == 0 && d.Never().value.Sign() == 0
}

// poolRounds returns the first round and the expected count of each cell. There
// is at least one, and the last takes all later rounds, and the runs that never end.
func poolRounds(d *Distribution, runs int) (starts []int, expected []float64) {
	first, last := d.Range()
	starts = []int{first}
	expected = []float64{0}
	for t := first; t <= last; t++ {
		cell := &expected[len(expected)-1]
		*cell += float64(runs) * d.PMF(t).Float64()
		if *cell >= minExpected && float64(runs)*d.Survival(t).Float64() >= minExpected {
			starts = append(starts, t+1)
			expected = append(expected, 0)
		}
	}
	expected[len(expected)-1] += float64(runs) * (d.Tail().Float64() + d.Never().Float64())
	return starts, expected
}
