package pictures

import (
	"context"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

// A cell is a result of exact, simulate, limit or compare, in one form for all four.
type cell struct {
	model.Params
	document.Outcome
	// missing says that there are no figures, and cut that runs of the sample are missing.
	missing, cut bool
	// untimed says that T was not computed.
	untimed bool
	// sampled says that the cell is of simulate. Here and in compare, runs is the size of its sample.
	sampled  bool
	runs     int
	mean     document.Number
	interval *document.Interval
	law      []document.ExactRow
	formulas []document.Formula
	// final has the bins of the coverage, and lastNews the shares of the last rounds with news.
	final    []document.CoverageRow
	lastNews []document.ExactRow
	// tooThin names the figures whose intervals are withheld.
	tooThin []string
	// Under --ties any, these two stand in place of mean and law.
	meanRange *document.Extent
	cdfRange  []document.ExtentRow
	// approximation is set if the figures are those of the limit law.
	approximation *document.Approximation
	// A sample may have an exact law or a limit law to stand beside it.
	fit   *document.Fit
	limit *document.LimitSummary
}

// exact reports whether the figures are neither sampled nor approximate.
func (c cell) exact() bool { return c.runs == 0 && c.approximation == nil }

// source says in a word where the figures come from.
func (c cell) source() string {
	switch {
	case c.approximation != nil:
		return "approximate"
	case c.sampled:
		return "sampled"
	}
	return "exact"
}

// cellsOf returns nil for a report of another kind.
func cellsOf(report document.Report) (cells []cell) {
	switch r := report.(type) {
	case *document.ExactReport:
		for _, x := range *r {
			cells = append(cells, exactCell(x).with(x.Coverage))
		}
	case *document.LimitReport:
		for _, x := range *r {
			cells = append(cells, limitCell(x))
		}
	case *document.SimulateReport:
		for _, x := range *r {
			cells = append(cells, sampledCell(x).with(x.Coverage))
		}
	case *document.CompareReport:
		for _, x := range *r {
			cells = append(cells, comparedCell(x).with(x.Coverage))
		}
	}
	return cells
}

// with returns c with the coverage, if there is one.
func (c cell) with(coverage *document.Coverage) cell {
	if coverage != nil && !c.missing {
		c.final = coverage.Shown()
		c.lastNews = sampledLaw(&analysis.Sample{Runs: c.runs, Histogram: coverage.LastNews})
	}
	return c
}

func exactCell(x document.ExactResult) cell {
	return cell{
		Params:    x.Params,
		Outcome:   x.ShownOutcome(),
		missing:   x.Incomplete != "",
		untimed:   x.Untimed,
		mean:      x.Mean,
		law:       x.PMF,
		formulas:  slices.Concat(x.Formulas, x.TightFormulas),
		meanRange: x.MeanRange,
		cdfRange:  x.CDFRange,
	}
}

func limitCell(x document.LimitResult) cell {
	return cell{
		Params:        x.Params,
		mean:          x.Mean,
		law:           x.PMF,
		formulas:      slices.Concat(x.Formulas, x.TightFormulas),
		approximation: &x.Approximation,
	}
}

func sampledCell(x document.SimulateResult) cell {
	return cell{
		Params:   x.Params,
		Outcome:  x.Outcome.Shown(x.Mean),
		missing:  x.Runs == 0,
		cut:      x.Runs < x.Planned,
		sampled:  true,
		runs:     x.Runs,
		mean:     x.Mean,
		interval: x.Interval,
		law:      sampledLaw(&x.Sample),
		formulas: slices.Concat(x.Formulas, x.TightFormulas),
		tooThin:  x.TooThin,
		fit:      x.Exact,
		limit:    x.Limit,
	}
}

func comparedCell(x document.CompareResult) cell {
	return cell{
		Params:   x.Params,
		Outcome:  x.Outcome.Shown(x.Mean),
		missing:  x.Incomplete != "" && x.Runs == 0,
		cut:      x.Incomplete != "",
		runs:     x.Runs,
		mean:     x.Mean,
		interval: x.Interval,
		formulas: slices.Concat(x.Formulas, x.TightFormulas),
		tooThin:  x.TooThin,
	}
}

// sampledLaw returns the shares of the runs, for each round from the first that occurred to the last.
func sampledLaw(s *analysis.Sample) (law []document.ExactRow) {
	left := s.Runs
	add := func(t, count int) {
		left -= count
		share := func(runs int) document.Number { return document.FloatNumber(float64(runs) / float64(s.Runs)) }
		law = append(law, document.ExactRow{T: t, P: share(count), CDF: share(s.Runs - left), Survival: share(left)})
	}
	for _, bin := range s.Histogram {
		if last := len(law) - 1; last >= 0 && law[last].T+1 < bin.T { // the two ends of a gap stand for all of it
			add(law[last].T+1, 0)
			add(bin.T-1, 0)
		}
		add(bin.T, bin.Count)
	}
	return law
}

// beside returns the law to set beside a sample, if there is one, and its name.
// A document has it only in part, so it is solved again from the document's
// parameters. Nothing else in a picture is.
func (c cell) beside(j *document.Job) (string, []document.ExactRow) {
	opts := analysis.Options{Arith: analysis.Float, NeedsTime: true}
	if c.fit != nil && analysis.Cheap(c.Params, opts) {
		if exact, err := analysis.Exact(context.Background(), c.Params, opts); err == nil {
			if x, err := j.NewExact(exact); err == nil {
				return "exact law", x.PMF
			}
		}
	}
	if c.limit != nil {
		if x, err := j.NewLimit(c.Params); err == nil {
			return "limit law (approximate)", x.PMF
		}
	}
	return "", nil
}
