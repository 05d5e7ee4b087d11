package document

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
)

// A Coverage is the law of the number of live nodes that are informed in the end.
// Its JSON has all fields of an [analysis.SampleCoverage], for which it stands in a file.
type Coverage struct {
	Final []CoverageRow `json:"final"`
	// A sample also has the histogram of the last round that informed a node, and its mean.
	LastNews         []analysis.Bin `json:"last_news,omitzero"`
	MeanLastNews     Number         `json:"mean_last_news,omitzero"`
	LastNewsInterval *Interval      `json:"last_news_interval,omitempty"`
}

// A CoverageRow is a bin of [analysis.CoverageBinOf] that has a probability above 0.
type CoverageRow struct {
	From int `json:"from"`
	To   int `json:"to"`
	// In a sample, P is the share of the Count runs, and has an Interval.
	Count    int       `json:"count,omitzero"`
	P        Number    `json:"p"`
	Fraction string    `json:"fraction,omitzero"`
	Interval *Interval `json:"interval,omitempty"`
	// CDF is the probability that at most To are informed.
	CDF Number `json:"cdf"`
}

func exactCoverage(law *analysis.Coverage) *Coverage {
	if law == nil {
		return nil
	}
	c := &Coverage{}
	for _, bin := range law.Final {
		c.Final = append(c.Final, CoverageRow{From: bin.From, To: bin.To, P: numberOf(bin.P), Fraction: fractionOf(bin.P)})
	}
	c.accumulate()
	return c
}

func sampledCoverage(s *analysis.Sample) *Coverage {
	if s.Coverage == nil {
		return nil
	}
	c := &Coverage{Final: []CoverageRow{}, LastNews: s.Coverage.LastNews}
	for _, bin := range s.Coverage.Final {
		row := CoverageRow{From: bin.From, To: bin.To, Count: bin.Count}
		row.P, row.Interval = estimateOf(s.CoverageShare(bin, confidence))
		c.Final = append(c.Final, row)
	}
	c.accumulate()
	if mean, ok := s.MeanLastNews(); ok {
		c.MeanLastNews = FloatNumber(mean)
	}
	if low, high, ok := s.LastNewsInterval(confidence); ok {
		c.LastNewsInterval = &Interval{confidence, FloatNumber(low), FloatNumber(high)}
	}
	return c
}

// accumulate sets each CDF from the probabilities.
func (c *Coverage) accumulate() {
	var sum Number
	for i, row := range c.Final {
		sum = sum.plus(row.P)
		if i == len(c.Final)-1 || sum.Float() > 1 {
			sum = "1"
		}
		c.Final[i].CDF = sum
	}
}

// counts returns what c has of its sample.
func (c *Coverage) counts() *analysis.SampleCoverage {
	if c == nil {
		return nil
	}
	counts := &analysis.SampleCoverage{Final: []analysis.CoverageCount{}, LastNews: c.LastNews}
	for _, row := range c.Final {
		counts.Final = append(counts.Final, analysis.CoverageCount{From: row.From, To: row.To, Count: row.Count})
	}
	return counts
}

// Shown returns the bins for printing, in which a share is 1 only if it truly is.
func (c *Coverage) Shown() []CoverageRow {
	rows := slices.Clone(c.Final)
	for i := range rows {
		if len(rows) > 1 {
			rows[i].P = rows[i].P.BelowOne()
		}
		if i < len(rows)-1 {
			rows[i].CDF = rows[i].CDF.BelowOne()
		}
	}
	return rows
}
