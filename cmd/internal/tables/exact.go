package tables

import (
	"fmt"
	"maps"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

// shortFraction returns the fraction unless it would wreck a table.
func shortFraction(fraction string) string {
	if len(fraction) > 36 {
		return "(long)"
	}
	return fraction
}

func layOutExact(p *page.Page, r document.ExactReport, j *document.Job) {
	switch {
	case len(r) == 0:
	case len(r) == 1 && r[0].Incomplete == "":
		layOutExactResult(p, r[0], j)
	default:
		layOutCompact(p, r, j)
	}
	if r.Status() == document.Incomplete {
		p.Paragraph("Incomplete: a limit or an interruption left rows without a result.")
	}
}

func how(x document.ExactResult) string { return fmt.Sprintf("%s, %s", x.Method, x.Arith) }

func layOutExactResult(p *page.Page, x document.ExactResult, j *document.Job) {
	title := fmt.Sprintf("%v (%s)", x.Params, how(x))
	long := false
	short := func(fraction string) string {
		long = long || shortFraction(fraction) != fraction
		return shortFraction(fraction)
	}
	if x.MeanRange != nil {
		t := p.Table(title, "<over all schedulers", "least", "greatest", "<least exactly", "<greatest exactly")
		for _, row := range x.CDFRange {
			t.Add(fmt.Sprintf("P(T ≤ %d)", row.T), row.Least.Probability(), row.Greatest.Probability(), short(row.LeastFraction), short(row.GreatestFraction))
		}
		e := x.MeanRange
		t.Add("mean", e.Least.Fixed(6), e.Greatest.Fixed(6), short(e.LeastFraction), short(e.GreatestFraction))
	} else {
		t, top := p.Table(title, "t", "P(T=t)", "P(T≤t)", "P(T>t)", "<", "<P(T=t) exactly"), 0.0
		for _, row := range x.PMF {
			top = max(top, row.P.Float())
		}
		for _, row := range x.PMF {
			t.Add(row.T, row.P.Probability(), row.CDF.Probability(), row.Survival.Probability(), page.Bar(row.P.Float()/top), short(row.Fraction))
		}
		t = p.Table("", "<figure", "value", "<exactly")
		if x.Tail != "0" {
			t.Add(fmt.Sprintf("unlisted tail, P(T > %d)", x.PMF[len(x.PMF)-1].T), x.Tail.Probability(), short(x.TailFraction))
		}
		t.Add("mean", x.Mean.Fixed(6), short(x.MeanFraction))
		t.Add("variance", x.Variance.Fixed(6), short(x.VarianceFraction))
		t.Add("standard deviation", x.StdDev.Fixed(6))
		addQuantiles(t, x.Quantiles)
		t.Add("mean calls up to round T", x.Calls.Fixed(4), short(x.CallsFraction))
		t.Add("mean picks up to round T", x.Picks.Fixed(4), short(x.PicksFraction))
	}
	if long {
		p.Paragraph("Long fractions are printed in full by --format json.")
	}
	layOutFormulas(p, j, x.Formulas, "P(T≤value)")
}

// maxCompactRounds is the most rounds that a compact table has columns for.
const maxCompactRounds = 10

func layOutCompact(p *page.Page, r document.ExactReport, j *document.Job) {
	var lists [][]document.Formula
	rounds := map[int]bool{}
	for _, x := range r {
		lists = append(lists, x.Formulas)
		for _, row := range x.PMF {
			rounds[row.T] = true
		}
	}
	settings := document.SettingsOf(r[0].Params)
	if len(rounds) <= maxCompactRounds && len(rounds) > 0 {
		layOutMatrix(p, r, settings+": P(T=t)", slices.Sorted(maps.Keys(rounds)))
	}
	names := document.AsymptoticNames(lists...)
	headings := []string{"R", "n", "mean", "<exactly", "least mean", "greatest mean", "std dev", "median", "99%"}
	for _, name := range names {
		headings = append(headings, name, "P(T≤)")
	}
	t := p.Table(settings, append(headings, "<method")...)
	for _, x := range r {
		var e document.Extent
		if x.MeanRange != nil {
			e = *x.MeanRange
		}
		cells := []any{
			unlessZero(x.R), x.N, x.Mean.Fixed(6), shortFraction(x.MeanFraction), e.Least.Fixed(6), e.Greatest.Fixed(6),
			x.StdDev.Fixed(4), quantileCell(x.Quantiles, 0.5), quantileCell(x.Quantiles, 0.99),
		}
		for _, name := range names {
			f := document.Named(x.Formulas, name)
			cells = append(cells, valueText(f), f.Within.Probability())
		}
		method := how(x)
		if x.Incomplete != "" {
			method = "incomplete: " + x.Incomplete
		}
		t.Add(append(cells, method)...)
	}
	if len(names) > 0 {
		p.Paragraph(asymptoticNote(j))
	}
}

// layOutMatrix has a row for each distribution and a column for each round.
func layOutMatrix(p *page.Page, r document.ExactReport, title string, rounds []int) {
	headings := []string{"R", "n"}
	for _, round := range rounds {
		headings = append(headings, fmt.Sprint("t=", round))
	}
	t := p.Table(title, append(headings, "later")...)
	for _, x := range r {
		cells := slices.Repeat([]any{""}, len(rounds)+1)
		for _, row := range x.PMF {
			cells[slices.Index(rounds, row.T)] = row.P.Probability()
		}
		if x.Tail != "0" {
			cells[len(rounds)] = x.Tail.Probability()
		}
		t.Add(append([]any{unlessZero(x.R), x.N}, cells...)...)
	}
}

func exactRecords(r document.ExactReport) *page.Table {
	if len(r) > 0 && r[0].Ties == model.AnyTies {
		return extentRecords(r)
	}
	t := &page.Table{Headings: paramHeadings("method", "arith", "mean", "std_dev", "t", "p", "cdf", "survival", "fraction", "incomplete")}
	for _, x := range r {
		for _, row := range x.PMF {
			t.Add(paramCells(x.Params, x.Method, x.Arith, x.Mean, x.StdDev, row.T, row.P, row.CDF, row.Survival, row.Fraction)...)
		}
		addIncomplete(t, x)
	}
	return t
}

func extentRecords(r document.ExactReport) *page.Table {
	t := &page.Table{Headings: paramHeadings("method", "arith", "least_mean", "greatest_mean", "t", "least_cdf", "greatest_cdf", "incomplete")}
	for _, x := range r {
		for i := 0; x.MeanRange != nil && i < len(x.CDFRange); i++ {
			row := x.CDFRange[i]
			t.Add(paramCells(x.Params, x.Method, x.Arith, x.MeanRange.Least, x.MeanRange.Greatest, row.T, row.Least, row.Greatest)...)
		}
		addIncomplete(t, x)
	}
	return t
}

// addIncomplete gives a cell without a result a record, with the cause last.
func addIncomplete(t *page.Table, x document.ExactResult) {
	if x.Incomplete != "" {
		cells := paramCells(x.Params)
		t.Add(slices.Concat(cells, slices.Repeat([]any{""}, len(t.Headings)-len(cells)-1), []any{x.Incomplete})...)
	}
}
