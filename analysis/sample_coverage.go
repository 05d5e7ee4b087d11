package analysis

import "slices"

// A SampleCoverage tells how far the rumor got in all runs of a [Sample], each played
// to its very end, whatever the goal is.
type SampleCoverage struct {
	// Final lists the bins of [CoverageBinOf] that occurred, in ascending order.
	Final []CoverageCount `json:"final"`
	// LastNews is the histogram of the last round that informed a node, which is 0
	// if none did. It ascends too.
	LastNews []Bin `json:"last_news"`
}

// A CoverageCount says that, in Count runs, the live nodes informed in the end
// numbered from From to To, both included.
type CoverageCount struct {
	From  int `json:"from"`
	To    int `json:"to"`
	Count int `json:"count"`
}

func (c *SampleCoverage) addFinal(bin CoverageCount) {
	i, found := slices.BinarySearchFunc(c.Final, bin.From, func(b CoverageCount, from int) int { return b.From - from })
	if found {
		c.Final[i].Count += bin.Count
	} else {
		c.Final = slices.Insert(c.Final, i, bin)
	}
}

func (c *SampleCoverage) join(other *SampleCoverage) {
	for _, bin := range other.Final {
		c.addFinal(bin)
	}
	for _, bin := range other.LastNews {
		c.LastNews = addTime(c.LastNews, bin.T, bin.Count)
	}
}

// MeanLastNews returns the mean over all runs of the last round that informed a node.
// It returns false if the sample has no coverage or no runs.
func (s *Sample) MeanLastNews() (float64, bool) {
	if s.Coverage == nil || s.Runs == 0 {
		return 0, false
	}
	return s.lastNewsAsTimes().Mean(), true
}

// LastNewsInterval is [Sample.ConfidenceInterval] for [Sample.MeanLastNews]. It also
// returns false where that does. Like that of [Sample.Residue], it is widened for runs
// that die out early unseen, so the mean need not be in its middle.
//
// On a graph it returns false if a run has left a node uninformed. A rare run may get
// further, and nothing in the sample tells how long that takes.
func (s *Sample) LastNewsInterval(level float64) (low, high float64, ok bool) {
	if s.Coverage == nil || s.Params.Overlay() != "" && s.leftAnyone() {
		return 0, 0, false
	}
	times := s.lastNewsAsTimes()
	low, high, ok = times.ConfidenceInterval(level)
	if !ok {
		return 0, 0, false
	}
	margin := (high - low) / 2
	shift := s.unseenExtinction(level) * times.Mean()
	if shift > negligibleShift*margin {
		low -= shift
	}
	return max(low, 0), high, true
}

// leftAnyone reports whether a run of the coverage has left a live node uninformed.
func (s *Sample) leftAnyone() bool {
	return slices.ContainsFunc(s.Coverage.Final, func(bin CoverageCount) bool { return bin.To < s.Params.Live() })
}

// lastNewsAsTimes lends the statistics of T to the last round with news.
func (s *Sample) lastNewsAsTimes() *Sample {
	return &Sample{Runs: s.Runs, Histogram: s.Coverage.LastNews}
}

// CoverageShare returns the share of the runs that are in a bin of the sample's
// coverage, with an interval as [Sample.NeverShare] has it.
func (s *Sample) CoverageShare(bin CoverageCount, level float64) (Interval, bool) {
	if s.Runs == 0 || !(level > 0 && level < 1) || bin.Count < 0 || bin.Count > s.Runs {
		return Interval{}, false
	}
	if !canStall(s.Params) && bin.Count%s.Runs == 0 { // all runs are in one bin
		share := float64(bin.Count) / float64(s.Runs)
		return Interval{Value: share, Low: share, High: share}, true
	}
	return shareInterval(bin.Count, s.Runs, level), true
}
