package tables

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

func layOutExact(p *page.Page, r document.ExactReport, j *document.Job) {
	switch {
	case len(r) == 0:
	case len(r) == 1 && r[0].Incomplete == "":
		layOutExactResult(p, r[0], j)
		layOutFormulas(p, j, lawOf(r[0]).formulas, "P(T≤x)")
	case asksReach(j, r, func(x document.ExactResult) bool { return x.MayFail() || x.Untimed }):
		layOutExactReach(p, r, j)
	default:
		layOutExactResults(p, r, j)
	}
	layOutCurves(p, "exact", len(r), func(i int) (string, int, []document.CurvePoint) {
		return when(len(r) > 1, axesOf(j).label(r[i].Params)), r[i].Live(), r[i].ShownCurve()
	})
	layOutMissing(p, r, j)
}

// layOutMissing says what the results lack, and how to sample it if that can be done.
func layOutMissing(p *page.Page, r document.ExactReport, j *document.Job) {
	var missing []string
	if slices.ContainsFunc(r, func(x document.ExactResult) bool { return x.Untimed }) {
		missing = append(missing, "T was not computed by the method final-size, which finds only who is informed in the end.")
	}
	advice := " To sample T"
	switch {
	case r.LacksResults():
		missing = append(missing, "Incomplete: a limit or an interruption left rows without a result.")
		advice = " To sample instead"
	case r.Status() == document.Incomplete:
		missing = append(missing, "Incomplete: a limit or an interruption stopped the method that computes T.")
	}
	if len(missing) > 0 && j.CanBeSampled() {
		last := len(missing) - 1
		missing = append(missing[:last], j.SamplingAdvice(missing[last]+advice)...)
	}
	p.Paragraph(missing...)
}

// layOutExactResults prints the results side by side.
func layOutExactResults(p *page.Page, r document.ExactReport, j *document.Job) {
	var laws []law
	for _, x := range r {
		shown := lawOf(x)
		means := cmp.Or(x.MeanRange, &document.Extent{})
		shown.extra = []any{means.Least.Fixed(6), means.Greatest.Fixed(6), how(x)}
		laws = append(laws, shown)
	}
	a := axesOf(j)
	title := a.common(r[0].Params)
	if j.Ties == model.AnyTies {
		layOutExtremes(p, title, a, r)
	}
	layOutLaws(p, j, title, laws, "least mean", "greatest mean", "<method")
}

func lawOf(x document.ExactResult) law {
	shown := law{Params: x.Params, Outcome: x.ShownOutcome()}
	shown.Law, shown.formulas = x.Law.Shown(x.AllFormulas())
	return shown
}

func how(x document.ExactResult) string {
	if x.Incomplete != "" {
		return "incomplete: " + x.Incomplete
	}
	return fmt.Sprintf("%s, %s", x.Method, x.Arith) + when(x.TimeIncomplete != "", "; T incomplete: "+x.TimeIncomplete)
}

func layOutExactResult(p *page.Page, x document.ExactResult, j *document.Job) {
	f := &fractions{}
	title := fmt.Sprintf("%s (%s)", describe(j, x.Params), how(x))
	if x.Untimed {
		o := x.ShownOutcome()
		t := p.Table(title, 1, "<figure", "value", "<exactly")
		t.Add("never", o.Never.Probability(), f.short(o.NeverFraction))
		if o.Residue != "" {
			t.Add("residue", o.Residue.Probability(), f.short(o.ResidueFraction))
		}
		t.Add("T", notComputed)
		p.Paragraph(reachNote, f.note())
		return
	}
	if e := x.MeanRange; e != nil {
		t := p.Table(title, 1, "<over all schedulers", "least", "greatest", "<least exactly", "<greatest exactly")
		for _, row := range x.CDFRange {
			t.Add(fmt.Sprintf("P(T ≤ %d)", row.T), row.Least.Probability(), row.Greatest.Probability(),
				f.short(row.LeastFraction), f.short(row.GreatestFraction))
		}
		t.Add("mean", e.Least.Fixed(6), e.Greatest.Fixed(6), f.short(e.LeastFraction), f.short(e.GreatestFraction))
	} else {
		t := layOutLaw(p, title, lawOf(x), f)
		period := callPeriod(x.Mean != "")
		t.Add("mean calls "+period, x.Calls.Fixed(4), f.short(x.CallsFraction))
		if picksDiffer(x.Params.Protocol) {
			t.Add("mean picks "+period, x.Picks.Fixed(4), f.short(x.PicksFraction))
		}
	}
	p.Paragraph(when(x.MayFail(), failureNote(len(x.Enough) > 0)), f.note())
}

// layOutExtremes stands in for the matrix of P(T=t), which no one scheduler decides.
func layOutExtremes(p *page.Page, title string, a axes, r document.ExactReport) {
	keys := append(slices.Clone(axisHeadings), "t")
	t := p.Table(title+": P(T≤t) over all schedulers", len(keys), append(keys, "least", "greatest")...)
	for _, x := range r {
		for _, row := range x.CDFRange {
			t.Add(a.cells(x.Params, row.T, row.Least.Probability(), row.Greatest.Probability())...)
		}
	}
}
