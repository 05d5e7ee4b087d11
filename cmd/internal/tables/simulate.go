package tables

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

func layOutSimulate(p *page.Page, r document.SimulateReport, j *document.Job) {
	for _, x := range r {
		layOutSimulateResult(p, x, j)
	}
	var lines []string
	for _, x := range r {
		if x.Incomplete != "" {
			lines = append(lines, fmt.Sprintf("Incomplete: %d of %d runs for %v (%s).", x.Runs, x.Planned, x.Params, x.Incomplete))
		}
	}
	p.Paragraph(lines...)
}

// exactP returns the exact probability of a round, if that is known.
func exactP(x document.SimulateResult, round int) document.Number {
	if x.Exact == nil {
		return ""
	}
	return x.Exact.P[round]
}

func share(x document.SimulateResult, count int) document.Number {
	return document.FloatNumber(float64(count) / float64(x.Runs))
}

func layOutSimulateResult(p *page.Page, x document.SimulateResult, j *document.Job) {
	title := fmt.Sprintf("%v (sampled: %d runs on the %s, seed %d)", x.Params, x.Runs, x.Sampler, x.Seed)
	if x.Runs == 0 {
		p.Paragraph(title)
		return
	}
	t, top := p.Table(title, "t", "runs", "share", "exact P(T=t)", "<"), 0
	for _, bin := range x.Histogram {
		top = max(top, bin.Count)
	}
	for _, bin := range x.Histogram {
		t.Add(bin.T, bin.Count, share(x, bin.Count).Probability(), exactP(x, bin.T).Probability(), page.Bar(float64(bin.Count)/float64(top)))
	}
	t = p.Table("", "<sampled figure", "value", "<note")
	spread := "no confidence interval, as no two runs differ"
	if i := x.Interval; i != nil {
		spread = fmt.Sprintf("%.4g%% confidence interval %s to %s", 100*i.Level, i.Low.Fixed(4), i.High.Fixed(4))
	}
	if t.Add("mean", x.Mean.Fixed(4), spread); x.StdDev != "" {
		t.Add("standard deviation", x.StdDev.Fixed(4))
	}
	addQuantiles(t, x.Quantiles)
	t.Add("mean calls up to round T", x.MeanCalls.Fixed(2))
	if t.Add("mean picks up to round T", x.MeanPicks.Fixed(2)); x.MeanMessages != "" {
		t.Add("mean messages", x.MeanMessages.Fixed(2), "until every node has stopped")
	}
	if x.Exact != nil {
		test := "There are too few runs for a chi-square test."
		if c := x.Exact.ChiSquare; c != nil {
			test = fmt.Sprintf("Chi-square against it: %.2f with %d degrees of freedom, p = %.3g.", c.Statistic, c.Freedom, c.P)
		}
		p.Paragraph(fmt.Sprintf("The exact distribution has the mean %s. %s", x.Exact.Mean.Fixed(6), test))
	}
	layOutFormulas(p, j, x.Formulas, "share with T≤value")
}

func simulateRecords(r document.SimulateReport) *page.Table {
	t := &page.Table{Headings: paramHeadings("sampler", "seed", "planned", "runs", "incomplete", "mean", "margin_95", "t", "count", "share", "exact_p")}
	for _, x := range r {
		cells := paramCells(x.Params, x.Sampler, x.Seed, x.Planned, x.Runs, x.Incomplete, x.Mean, x.Interval.Margin())
		if x.Runs == 0 {
			t.Add(cells...)
		}
		for _, bin := range x.Histogram {
			t.Add(append(cells, bin.T, bin.Count, share(x, bin.Count), exactP(x, bin.T))...)
		}
	}
	return t
}
