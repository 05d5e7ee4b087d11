package analysis

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// ConfidenceInterval returns an interval for the expected broadcast time at a
// level such as 0.95, with the mean in its middle. It is Student's, widened if
// the runs are too few for the skewness of T. T is not normal, so the level is
// approximate, and the better the more runs there are.
//
// It returns false if the level is not between 0 and 1, or if the sample is too
// thin: no two runs differ, or those that differ from the most common time are
// fewer than five and less than a fifth of all. Their spread then says nothing.
func (s *Sample) ConfidenceInterval(level float64) (low, high float64, ok bool) {
	if !(level > 0 && level < 1) || s.nearlyConstant() {
		return 0, 0, false
	}
	margin := studentMargin(s.StdDev(), s.reached(), level)
	margin += skewMargin(s.timeSkew(), s.StdDev(), s.reached(), level)
	return s.Mean() - margin, s.Mean() + margin, true
}

// An interval needs so many runs that differ from the most common time, or else
// one in so many of all runs.
const minOddRuns = 5

// nearlyConstant reports whether too few runs differ from the most common time.
//
// Withholding an interval selects: of a law whose odd runs are rare, only those
// samples keep one that have unusually many. So the bar is low enough that the
// widened interval of a sample that just passes it holds the common time itself.
func (s *Sample) nearlyConstant() bool {
	common := 0
	for _, bin := range s.Histogram {
		common = max(common, bin.Count)
	}
	odd := s.reached() - common
	return odd == 0 || odd < minOddRuns && odd*minOddRuns < s.reached()
}

const (
	// Cochran's rule: Student's interval needs 25 runs times the squared skewness.
	runsPerSquaredSkew = 25
	// An interval allows for at least the skewness of an exponential law. T has such
	// a tail, and a small sample that has missed the tail does not show it.
	leastSkew = 2
)

// timeSkew returns the size of the sample's skewness of T.
func (s *Sample) timeSkew() float64 {
	times, counts := s.weightedTimes()
	return math.Abs(stat.Moment(3, times, counts)) / math.Pow(stat.Moment(2, times, counts), 1.5)
}

// skewMargin returns what skewness adds to Student's margin, which is 0 for an
// ordinary sample of 100 runs or more. It is the first term of the Cornish–Fisher expansion of the
// t statistic (Johnson, JASA 73, 1978). Skewed samples are widened and not
// withheld, as it is the others of the same law that miss the mean most often.
func skewMargin(skew, stdDev float64, runs int, level float64) float64 {
	n := float64(runs)
	skew = max(skew, leastSkew)
	if n >= runsPerSquaredSkew*skew*skew {
		return 0
	}
	t := studentQuantile(n-1, level)
	return skew * (2*t*t + 1) / 6 * stdDev / n
}

// studentMargin returns half the width of Student's interval for a mean.
func studentMargin(stdDev float64, runs int, level float64) float64 {
	return studentQuantile(float64(runs-1), level) * stat.StdErr(stdDev, float64(runs))
}

// studentQuantile returns the standard errors that an interval spans each way.
func studentQuantile(freedom, level float64) float64 {
	// Past a million degrees of freedom the quantile moves by less than a part
	// in 10^5, while computing it loses digits.
	return -distuv.StudentsT{Sigma: 1, Nu: min(freedom, 1e6)}.Quantile((1 - level) / 2)
}
