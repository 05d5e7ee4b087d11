package tables

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

func layOutCompare(p *page.Page, r document.CompareReport, j *document.Job) {
	c := comparison{page: p, rows: r, job: j}
	c.layOutMeans()
	c.layOutMisses()
	c.layOutFormulas()
	gains := r.Gains()
	c.layOutGains(gains)
	layOutCurves(p, "exact or sampled, as above", len(r), func(i int) (string, int, []document.CurvePoint) {
		return c.label(r[i].Params), r[i].Live(), r[i].ShownCurve()
	})
	c.layOutNotes(gains)
}

// A comparison lays out the tables of compare.
type comparison struct {
	page *page.Page
	rows document.CompareReport
	job  *document.Job
}

// table adds a table whose rows begin with n, the listSettings and two more keys.
func (c comparison) table(title string, keys [2]string, headings ...string) *page.Table {
	all := slices.Concat([]string{"n"}, listHeadings(), keys[:])
	return c.page.Table(title, len(all), append(all, headings...)...)
}

// row returns the cells of a row of such a table.
func (c comparison) row(p model.Params, cells ...any) []any {
	return slices.Concat([]any{size(p.N)}, listCells(c.job, p), cells)
}

// byProtocol are the keys of a table that has a row for each contender.
var byProtocol = [2]string{"<protocol", "R"}

func (c comparison) protocolRow(p model.Params, cells ...any) []any {
	return append(c.row(p, p.Protocol, unlessZero(p.R)), cells...)
}

// label names a contender in a column's heading.
func (c comparison) label(p model.Params) string {
	parts := []string{
		string(p.Protocol),
		when(p.R > 0, fmt.Sprint("R=", p.R)),
		when(len(c.job.N) > 1, "n="+size(p.N)),
	}
	return commaList(append(parts, listWords(c.job, p)...)...)
}

func (c comparison) layOutMeans() {
	given := when(slices.ContainsFunc(c.rows, document.CompareResult.MayFail), ifReached)
	t := c.table("Means. Calls, picks and messages are for each node.", byProtocol,
		"rounds T"+given, "±", "calls to T", "picks to T", "messages at most", "<source")
	for _, x := range c.rows {
		mean := cmp.Or(inRounds(x.Mean), when(x.Never == "1", "never"))
		margin := orThin(inRounds(x.Interval.Margin()), x.TooThin, document.ThinMean)
		calls := perNode(x, x.Calls)
		picks := perNode(x, x.Picks)
		messages := perNode(x, x.UpperBound(analysis.Messages).Value)
		source := x.Source
		source += when(x.Sampled(), fmt.Sprintf(", %d runs", x.Runs))
		source += when(x.Incomplete != "", ", incomplete: "+x.Incomplete)
		t.Add(c.protocolRow(x.Params, mean, margin, calls, picks, messages, source)...)
	}
}

func (c comparison) layOutMisses() {
	t := c.table("How often the goal is missed", byProtocol, "never", "interval of never", "residue", "interval of residue")
	for _, x := range c.rows {
		if o := x.Outcome.Shown(x.Mean); o.MayFail() {
			t.Add(c.protocolRow(x.Params, missCells(o, x.TooThin)...)...)
		}
	}
}

func (c comparison) layOutFormulas() {
	const title = "Asymptotic formulas for T. A bound holds with high probability as n → ∞, and does not bound the mean."
	t := c.table(title, byProtocol, "<formula", "<kind", "value", "tight formula")
	for _, x := range c.rows {
		if f := leadingFormula(x); f.Name != "" {
			cells := c.protocolRow(x.Params, f.Name, f.Kind, valueText(f))
			for _, tight := range x.TightFormulas {
				cells = append(cells, valueText(tight))
			}
			t.Add(cells...)
		}
	}
}

func (c comparison) layOutGains(gains []document.Gain) {
	rivalMayFail := func(x document.CompareResult) bool {
		return x.MayFail() && (x.Protocol == model.Reversing || x.Protocol == model.Hybrid)
	}
	given := when(slices.ContainsFunc(c.rows, rivalMayFail), ifReached)
	t := c.table("What reversing gains over hybrid", [2]string{"R", "<at equal"},
		"hybrid's R", "rounds saved"+given, "±", "share saved", "<source")
	for _, g := range gains {
		saved := difference(g.Saved, inRounds)
		margin := cmp.Or(when(g.TooThin, thinCell), inRounds(g.Margin))
		shareSaved := difference(g.Share, document.Number.Percent)
		t.Add(c.row(g.Params, g.R, g.Equal, g.HybridR, saved, margin, shareSaved, g.Source)...)
	}
}

func (c comparison) layOutNotes(gains []document.Gain) {
	r := c.rows
	thinRow := slices.ContainsFunc(r, func(x document.CompareResult) bool { return len(x.TooThin) > 0 })
	thinGain := slices.ContainsFunc(gains, func(g document.Gain) bool { return g.TooThin })
	asymptotic := slices.ContainsFunc(r, func(x document.CompareResult) bool { return leadingFormula(x).Name != "" })
	var tight []document.Formula
	for _, x := range r {
		tight = append(tight, x.TightFormulas...)
	}
	const sampledNote = "Intervals are at 95%%, and ± is half of one; a sample whose runs all agree has none. %sThe seed is %d."
	c.page.Paragraph(
		when(slices.ContainsFunc(r, document.CompareResult.Sampled), fmt.Sprintf(sampledNote, samplersOf(r), c.job.Seed)),
		when(thinRow || thinGain, thinNote),
		when(slices.ContainsFunc(r, document.CompareResult.MayFail), failureNote(false)),
		compareSettings(r, c.job),
		when(asymptotic, asymptoticNote(c.job)),
		tightNote(tight),
		when(r.Status() == document.Incomplete, "Incomplete: a limit or an interruption cut some rows short."))
}

func perNode(x document.CompareResult, total document.Number) string {
	return when(total != "", document.FloatNumber(total.Float()/float64(x.N)).Fixed(2))
}

// leadingFormula is the upper bound on T, or else the estimate, if there is either.
func leadingFormula(x document.CompareResult) document.Formula {
	if bound := x.UpperBound(analysis.Rounds); bound.Name != "" {
		return bound
	}
	i := slices.IndexFunc(x.Formulas, func(f document.Formula) bool { return f.Kind == analysis.Estimate })
	if i < 0 {
		return document.Formula{}
	}
	return x.Formulas[i]
}

func samplersOf(r document.CompareReport) string {
	names := distinct(r, func(x document.CompareResult) analysis.Sampler { return x.Sampler })
	return when(len(names) > 0, "Samplers: "+document.InWords(names)+". ")
}
