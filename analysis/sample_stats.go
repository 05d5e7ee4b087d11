package analysis

import (
	"errors"
	"math"
	"math/big"
	"strconv"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Mean returns the mean broadcast time, or NaN if there are no runs.
func (s *Sample) Mean() float64 { return s.perRun(s.totalTime()) }

// MeanCalls returns the mean number of calls in the rounds from 1 to T, or NaN
// if there are no runs.
func (s *Sample) MeanCalls() float64 { return s.perRun(s.Calls) }

// MeanPicks returns the mean number of random calls in the rounds from 1 to T,
// or NaN if there are no runs.
func (s *Sample) MeanPicks() float64 { return s.perRun(s.Picks) }

func (s *Sample) perRun(total int) float64 { return float64(total) / float64(s.Runs) }

// MeanMessages returns the mean number of calls made until every node had
// stopped. It returns false if the protocol never stops or there are no runs.
func (s *Sample) MeanMessages() (float64, bool) {
	if len(s.Messages) == 0 || s.Runs == 0 {
		return 0, false
	}
	total := new(big.Rat)
	for messages, runs := range s.Messages {
		share := big.NewRat(int64(runs), int64(s.Runs))
		total.Add(total, share.Mul(share, big.NewRat(int64(messages), 1)))
	}
	mean, _ := total.Float64()
	return mean, true
}

// StdDev returns the sample standard deviation of the broadcast time, with the
// divisor Runs−1, or NaN if there are fewer than two runs.
func (s *Sample) StdDev() float64 {
	if s.Runs < 2 {
		return math.NaN()
	}
	times, counts := make([]float64, len(s.Histogram)), make([]float64, len(s.Histogram))
	for i, bin := range s.Histogram {
		times[i], counts[i] = float64(bin.T), float64(bin.Count)
	}
	return stat.StdDev(times, counts)
}

// ConfidenceInterval returns Student's interval for the expected broadcast time
// at a level such as 0.95. T is not normal, so the level is approximate, and the
// better the more runs there are. It returns false if the level is not between
// 0 and 1, or if no two runs differ, as their spread then says nothing.
func (s *Sample) ConfidenceInterval(level float64) (low, high float64, ok bool) {
	if !(level > 0 && level < 1) || len(s.Histogram) < 2 {
		return 0, 0, false
	}
	// Past a million degrees of freedom the quantile moves by less than a part
	// in 10^5, while computing it loses digits.
	student := distuv.StudentsT{Sigma: 1, Nu: float64(min(s.Runs-1, 1e6))}
	margin := -student.Quantile((1-level)/2) * stat.StdErr(s.StdDev(), float64(s.Runs))
	return s.Mean() - margin, s.Mean() + margin, true
}

// Quantile returns the least sampled time by which a share of at least q of the
// runs had ended. Like [Distribution.Quantile], it reads q as the decimal that
// prints it. It returns false if q is not from 0 to 1, or if there are no runs.
func (s *Sample) Quantile(q float64) (t int, ok bool) {
	if !(q >= 0 && q <= 1) {
		return 0, false
	}
	// In floats, 7 of 100 runs would fall short of 0.07.
	level, _ := new(big.Rat).SetString(strconv.FormatFloat(q, 'g', -1, 64))
	ended := 0
	for _, bin := range s.Histogram {
		if ended += bin.Count; big.NewRat(int64(ended), int64(s.Runs)).Cmp(level) >= 0 {
			return bin.T, true
		}
	}
	return 0, false
}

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
// round on, it pools rounds into cells that expect at least 5 runs each.
//
// Where that gives fewer than two cells it returns [ErrTooFewRuns], unless the
// answer is plain: P is 0 if a run is impossible, and else 1 if d allows only
// one time.
func (s *Sample) ChiSquare(d *Distribution) (Fit, error) {
	starts, expected := poolRounds(d, s.Runs)
	observed := make([]float64, len(starts))
	fit, cell := Fit{P: 1}, 0
	for _, bin := range s.Histogram {
		if p := d.PMF(bin.T); p.Known() && p.value.Sign() == 0 {
			fit.Impossible += bin.Count
		}
		for cell+1 < len(starts) && starts[cell+1] <= bin.T {
			cell++
		}
		observed[cell] += float64(bin.Count)
	}
	if fit.Freedom = len(starts) - 1; fit.Freedom > 0 {
		fit.Statistic = stat.ChiSquare(observed, expected)
		fit.P = distuv.ChiSquared{K: float64(fit.Freedom)}.Survival(fit.Statistic)
	}
	certain := d.Variance().value.Sign() == 0
	switch {
	case fit.Impossible > 0:
		fit.P = 0
	case s.Runs == 0 || fit.Freedom == 0 && !certain:
		return Fit{}, ErrTooFewRuns
	}
	return fit, nil
}

// poolRounds returns the first round and the expected count of each cell. There
// is at least one, and the last takes all later rounds.
func poolRounds(d *Distribution, runs int) (starts []int, expected []float64) {
	first, last := d.Range()
	starts, expected = []int{first}, []float64{0}
	for t := first; t <= last; t++ {
		cell := &expected[len(expected)-1]
		*cell += float64(runs) * d.PMF(t).Float64()
		if *cell >= minExpected && float64(runs)*d.Survival(t).Float64() >= minExpected {
			starts, expected = append(starts, t+1), append(expected, 0)
		}
	}
	expected[len(expected)-1] += float64(runs) * d.Tail().Float64()
	return starts, expected
}
