package main

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/page"
)

type simulateReport []simulateResult

func (r *simulateReport) validate() error {
	for _, x := range *r {
		if err := x.Validate(); err != nil {
			return err
		}
		if p := x.Params; x.Protocol != p.Protocol || x.N != p.N || x.R != p.R {
			return fmt.Errorf(`a result has the protocol %q, n=%d and R=%d, but its "params" say %v`, x.Protocol, x.N, x.R, p)
		}
	}
	return nil
}

func (r *simulateReport) code() exitCode {
	if slices.ContainsFunc(*r, func(x simulateResult) bool { return x.Incomplete != "" }) {
		return exitIncomplete
	}
	return exitDone
}

func (r *simulateReport) layOut(p *page.Page, j *job) {
	for _, x := range *r {
		x.layOut(p, j)
	}
	var lines []string
	for _, x := range *r {
		if x.Incomplete != "" {
			lines = append(lines, fmt.Sprintf("Incomplete: %d of %d runs for %v (%s).", x.Runs, x.Planned, x.Params, x.Incomplete))
		}
	}
	p.Paragraph(lines...)
}

// exactP returns the exact probability of a round, if that is known.
func (x simulateResult) exactP(round int) number {
	if x.Exact == nil {
		return ""
	}
	return x.Exact.P[round]
}

func (x simulateResult) share(count int) number { return floatNumber(float64(count) / float64(x.Runs)) }

func (x simulateResult) layOut(p *page.Page, j *job) {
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
		t.Add(bin.T, bin.Count, x.share(bin.Count).probability(), x.exactP(bin.T).probability(), page.Bar(float64(bin.Count)/float64(top)))
	}
	t = p.Table("", "<sampled figure", "value", "<note")
	spread := "no confidence interval, as no two runs differ"
	if i := x.Interval; i != nil {
		spread = fmt.Sprintf("%.4g%% confidence interval %s to %s", 100*i.Level, i.Low.fixed(4), i.High.fixed(4))
	}
	if t.Add("mean", x.Mean.fixed(4), spread); x.StdDev != "" {
		t.Add("standard deviation", x.StdDev.fixed(4))
	}
	addQuantiles(t, x.Quantiles)
	t.Add("mean calls up to round T", x.MeanCalls.fixed(2))
	if t.Add("mean picks up to round T", x.MeanPicks.fixed(2)); x.MeanMessages != "" {
		t.Add("mean messages", x.MeanMessages.fixed(2), "until every node has stopped")
	}
	if x.Exact != nil {
		test := "There are too few runs for a chi-square test."
		if c := x.Exact.ChiSquare; c != nil {
			test = fmt.Sprintf("Chi-square against it: %.2f with %d degrees of freedom, p = %.3g.", c.Statistic, c.Freedom, c.P)
		}
		p.Paragraph(fmt.Sprintf("The exact distribution has the mean %s. %s", x.Exact.Mean.fixed(6), test))
	}
	j.layOutFormulas(p, x.Formulas, "share with T≤value")
}

func (r *simulateReport) records() *page.Table {
	t := &page.Table{Headings: paramHeadings("sampler", "seed", "planned", "runs", "incomplete", "mean", "margin_95", "t", "count", "share", "exact_p")}
	for _, x := range *r {
		cells := paramCells(x.Params, x.Sampler, x.Seed, x.Planned, x.Runs, x.Incomplete, x.Mean, x.Interval.margin())
		if x.Runs == 0 {
			t.Add(cells...)
		}
		for _, bin := range x.Histogram {
			t.Add(append(cells, bin.T, bin.Count, x.share(bin.Count), x.exactP(bin.T))...)
		}
	}
	return t
}
