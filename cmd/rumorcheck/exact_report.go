package main

import (
	"fmt"
	"maps"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/page"
	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/picture"
	"github.com/rumorcheck/rumorcheck/model"
)

type exactReport []exactResult

func (r *exactReport) validate() error {
	for _, x := range *r {
		if err := x.Validate(); err != nil {
			return err
		}
		if x.Incomplete == "" && (len(x.PMF) == 0 || x.Mean == "") && x.MeanRange == nil {
			return fmt.Errorf("the result for %v has no distribution", x.Params)
		}
	}
	return nil
}

func (r *exactReport) code() exitCode {
	if slices.ContainsFunc(*r, func(x exactResult) bool { return x.Incomplete != "" }) {
		return exitIncomplete
	}
	return exitDone
}

// shortFraction returns the fraction unless it would wreck a table.
func shortFraction(fraction string) string {
	if len(fraction) > 36 {
		return "(long)"
	}
	return fraction
}

func (r *exactReport) layOut(p *page.Page, j *job) {
	switch {
	case len(*r) == 0:
	case len(*r) == 1 && (*r)[0].Incomplete == "":
		(*r)[0].layOut(p, j)
	default:
		r.layOutCompact(p, j)
	}
	if r.code() == exitIncomplete {
		p.Paragraph("Incomplete: a limit or an interruption left rows without a result.")
	}
}

func (x exactResult) how() string { return fmt.Sprintf("%s, %s", x.Method, x.Arith) }

func (x exactResult) layOut(p *page.Page, j *job) {
	title := fmt.Sprintf("%v (%s)", x.Params, x.how())
	long := false
	short := func(fraction string) string {
		long = long || shortFraction(fraction) != fraction
		return shortFraction(fraction)
	}
	if x.MeanRange != nil {
		t := p.Table(title, "<over all schedulers", "least", "greatest", "<least exactly", "<greatest exactly")
		for _, row := range x.CDFRange {
			t.Add(fmt.Sprintf("P(T ≤ %d)", row.T), row.Least.probability(), row.Greatest.probability(), short(row.LeastFraction), short(row.GreatestFraction))
		}
		e := x.MeanRange
		t.Add("mean", e.Least.fixed(6), e.Greatest.fixed(6), short(e.LeastFraction), short(e.GreatestFraction))
	} else {
		t, top := p.Table(title, "t", "P(T=t)", "P(T≤t)", "P(T>t)", "<", "<P(T=t) exactly"), 0.0
		for _, row := range x.PMF {
			top = max(top, row.P.float())
		}
		for _, row := range x.PMF {
			t.Add(row.T, row.P.probability(), row.CDF.probability(), row.Survival.probability(), page.Bar(row.P.float()/top), short(row.Fraction))
		}
		t = p.Table("", "<figure", "value", "<exactly")
		if x.Tail != "0" {
			t.Add(fmt.Sprintf("unlisted tail, P(T > %d)", x.PMF[len(x.PMF)-1].T), x.Tail.probability(), short(x.TailFraction))
		}
		t.Add("mean", x.Mean.fixed(6), short(x.MeanFraction))
		t.Add("variance", x.Variance.fixed(6), short(x.VarianceFraction))
		t.Add("standard deviation", x.StdDev.fixed(6))
		addQuantiles(t, x.Quantiles)
		t.Add("mean calls up to round T", x.Calls.fixed(4), short(x.CallsFraction))
		t.Add("mean picks up to round T", x.Picks.fixed(4), short(x.PicksFraction))
	}
	if long {
		p.Paragraph("Long fractions are printed in full by --format json.")
	}
	j.layOutFormulas(p, x.Formulas, "P(T≤value)")
}

// maxCompactRounds is the most rounds that a compact table has columns for.
const maxCompactRounds = 10

func (r *exactReport) layOutCompact(p *page.Page, j *job) {
	var lists [][]formula
	rounds := map[int]bool{}
	for _, x := range *r {
		lists = append(lists, x.Formulas)
		for _, row := range x.PMF {
			rounds[row.T] = true
		}
	}
	settings := settingsOf((*r)[0].Params)
	if len(rounds) <= maxCompactRounds && len(rounds) > 0 {
		r.layOutMatrix(p, settings+": P(T=t)", slices.Sorted(maps.Keys(rounds)))
	}
	names := asymptoticNames(lists...)
	headings := []string{"R", "n", "mean", "<exactly", "least mean", "greatest mean", "std dev", "median", "99%"}
	for _, name := range names {
		headings = append(headings, name, "P(T≤)")
	}
	t := p.Table(settings, append(headings, "<method")...)
	for _, x := range *r {
		var e extent
		if x.MeanRange != nil {
			e = *x.MeanRange
		}
		cells := []any{
			unlessZero(x.R), x.N, x.Mean.fixed(6), shortFraction(x.MeanFraction), e.Least.fixed(6), e.Greatest.fixed(6),
			x.StdDev.fixed(4), quantileCell(x.Quantiles, 0.5), quantileCell(x.Quantiles, 0.99),
		}
		for _, name := range names {
			f := named(x.Formulas, name)
			cells = append(cells, f.valueText(), f.Within.probability())
		}
		how := x.how()
		if x.Incomplete != "" {
			how = "incomplete: " + x.Incomplete
		}
		t.Add(append(cells, how)...)
	}
	if len(names) > 0 {
		p.Paragraph(j.asymptoticNote())
	}
}

// layOutMatrix has a row for each distribution and a column for each round.
func (r *exactReport) layOutMatrix(p *page.Page, title string, rounds []int) {
	headings := []string{"R", "n"}
	for _, round := range rounds {
		headings = append(headings, fmt.Sprint("t=", round))
	}
	t := p.Table(title, append(headings, "later")...)
	for _, x := range *r {
		cells := slices.Repeat([]any{""}, len(rounds)+1)
		for _, row := range x.PMF {
			cells[slices.Index(rounds, row.T)] = row.P.probability()
		}
		if x.Tail != "0" {
			cells[len(rounds)] = x.Tail.probability()
		}
		t.Add(append([]any{unlessZero(x.R), x.N}, cells...)...)
	}
}

func (r *exactReport) records() *page.Table {
	if len(*r) > 0 && (*r)[0].Ties == model.AnyTies {
		return r.extentRecords()
	}
	t := &page.Table{Headings: paramHeadings("method", "arith", "mean", "std_dev", "t", "p", "cdf", "survival", "fraction", "incomplete")}
	for _, x := range *r {
		for _, row := range x.PMF {
			t.Add(paramCells(x.Params, x.Method, x.Arith, x.Mean, x.StdDev, row.T, row.P, row.CDF, row.Survival, row.Fraction)...)
		}
		x.addIncomplete(t)
	}
	return t
}

func (r *exactReport) extentRecords() *page.Table {
	t := &page.Table{Headings: paramHeadings("method", "arith", "least_mean", "greatest_mean", "t", "least_cdf", "greatest_cdf", "incomplete")}
	for _, x := range *r {
		for i := 0; x.MeanRange != nil && i < len(x.CDFRange); i++ {
			row := x.CDFRange[i]
			t.Add(paramCells(x.Params, x.Method, x.Arith, x.MeanRange.Least, x.MeanRange.Greatest, row.T, row.Least, row.Greatest)...)
		}
		x.addIncomplete(t)
	}
	return t
}

// addIncomplete gives a cell without a result a record, with the cause last.
func (x exactResult) addIncomplete(t *page.Table) {
	if x.Incomplete != "" {
		cells := paramCells(x.Params)
		t.Add(slices.Concat(cells, slices.Repeat([]any{""}, len(t.Headings)-len(cells)-1), []any{x.Incomplete})...)
	}
}

// draw shows one distribution as bars, and else the means against n.
func (r *exactReport) draw(j *job) (*picture.Picture, error) {
	if len(*r) == 1 && len((*r)[0].PMF) > 0 {
		return (*r)[0].draw(j)
	}
	var chart curves
	for _, x := range *r {
		group, suffix := x.R, ""
		if x.R != 0 {
			suffix = fmt.Sprintf(", R=%d", x.R)
		}
		add := func(label string, isFormula bool, y number) {
			if y != "" {
				chart.add(label+suffix, group, isFormula, picture.Point{X: float64(x.N), Y: y.float()})
			}
		}
		if add("exact mean", false, x.Mean); x.MeanRange != nil {
			add("least mean", false, x.MeanRange.Least)
			add("greatest mean", false, x.MeanRange.Greatest)
		}
		for _, name := range asymptoticNames(x.Formulas) {
			add(name, true, named(x.Formulas, name).Value)
		}
	}
	if len(chart.series) == 0 {
		return nil, errNothingToDraw
	}
	first, last := (*r)[0], (*r)[len(*r)-1]
	return picture.Curves(settingsOf(first.Params)+j.formulaCaption(), "broadcast time T (rounds)", last.N >= 32*first.N, chart.series)
}

func (x exactResult) draw(j *job) (*picture.Picture, error) {
	var marks []picture.Mark
	end := 0.0
	for _, f := range x.Formulas {
		if f.Quantity == analysis.Rounds && f.Asymptotic {
			marks = append(marks, picture.Mark{Label: f.Name + ", " + string(f.Kind), X: f.Value.float()})
			end = max(end, f.Value.float())
		}
	}
	var bars []picture.Point
	label := "P(T = t)"
	for _, row := range x.PMF {
		if bars = append(bars, picture.Point{X: float64(row.T), Y: row.P.float()}); row.Survival.float() < 1e-4 && float64(row.T) > end {
			if row.Survival != "0" {
				label += fmt.Sprintf("; P(T > %d) = %s", row.T, row.Survival.probability())
			}
			break
		}
	}
	return picture.Bars(x.Params.String()+j.formulaCaption(), "probability", label, bars, marks)
}
