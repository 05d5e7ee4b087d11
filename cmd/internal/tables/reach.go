package tables

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

// Whoever tries several settings of a machine that can fall short wants to know
// which are enough. So each gets one row, which begins with the chance of failing.

const roundsElsewhere = "For P(T=t), ask for one row alone, or for --format csv."

// asksReach reports whether the results are to be printed in that way.
func asksReach[R any](j *document.Job, results []R, mayFail func(R) bool) bool {
	return j.Protocol.IsMachine() && len(results) > 1 && slices.ContainsFunc(results, mayFail)
}

func fanoutNote(j *document.Job) string {
	return when(j.FanoutOnlyHastens(), "A node sends R copies at any fanout, so the fanout changes T, but not never or the residue.")
}

// figuresTable adds a table with the axes, the figures, the rounds that are enough and the last columns.
func figuresTable(p *page.Page, j *document.Job, title string, last []string, figures ...string) *page.Table {
	headings := slices.Concat(axisHeadings, figures)
	for _, q := range j.Quantiles {
		headings = append(headings, enoughHeading(q))
	}
	return p.Table(title, len(axisHeadings), append(headings, last...)...)
}

// enoughCells has a cell for each quantile of the job. A result that was cut short has no answers.
func enoughCells(j *document.Job, answers []document.Enough, text func(document.Enough) string) (cells []any) {
	for _, e := range answers {
		cells = append(cells, text(e))
	}
	for len(cells) < len(j.Quantiles) {
		cells = append(cells, "")
	}
	return cells
}

func layOutExactReach(p *page.Page, r document.ExactReport, j *document.Job) {
	a := axesOf(j)
	t := figuresTable(p, j, a.common(r[0].Params), []string{"<method"}, "never", "residue", "mean T"+ifReached, "99% quantile"+ifReached)
	for _, result := range r {
		x := lawOf(result)
		cells := a.cells(x.Params,
			x.Never.Probability(),
			x.Residue.Probability(),
			cmp.Or(x.Mean.Fixed(3), when(result.Untimed, notComputed)),
			quantileCell(x.Quantiles, 0.99),
		)
		cells = append(cells, enoughCells(j, x.Enough, x.enough)...)
		t.Add(append(cells, how(result))...)
	}
	timed := slices.ContainsFunc(r, func(x document.ExactResult) bool { return x.Mean != "" })
	if timed {
		p.Paragraph(failureNote(len(j.Quantiles) > 0), fanoutNote(j), roundsElsewhere)
	} else {
		p.Paragraph(reachNote, fanoutNote(j))
	}
}

func layOutSampledReach(p *page.Page, r document.SimulateReport, j *document.Job) {
	a := axesOf(j)
	title := fmt.Sprintf("%s (sampled, seed %d)", a.common(r[0].Params), j.Seed)
	t := figuresTable(p, j, title, []string{"<runs"},
		"never", "interval of never", "residue", "interval of residue",
		"mean T"+ifReached, "±", "99% quantile"+ifReached, "mean messages")
	for _, x := range r {
		cells := a.cells(x.Params, missCells(x.Outcome.Shown(x.Mean), x.TooThin)...)
		cells = append(cells,
			inRounds(x.Mean),
			orThin(inRounds(x.Interval.Margin()), x.TooThin, document.ThinMean),
			quantileCell(x.Quantiles, 0.99),
			x.MeanMessages.Fixed(1),
		)
		enough := func(e document.Enough) string {
			value, _ := sampledEnough(e, x.Runs)
			return fmt.Sprint(value)
		}
		cells = append(cells, enoughCells(j, x.Enough, enough)...)
		t.Add(append(cells, fmt.Sprint(x.Runs, ", ", x.Sampler))...)
	}
	thin := slices.ContainsFunc(r, func(x document.SimulateResult) bool { return len(x.TooThin) > 0 })
	asked := len(j.Quantiles) > 0
	p.Paragraph(
		"Intervals are at 95%, and ± is half of one."+when(asked, " Rounds are enough with 95% confidence, and unknown if that takes more runs."),
		when(thin, thinNote),
		when(slices.ContainsFunc(r, allowsForExtinction), extinctionNote),
		failureNote(asked),
		fanoutNote(j),
		roundsElsewhere)
	layOutCurves(p, "sampled", len(r), func(i int) (string, int, []document.CurvePoint) {
		return a.label(r[i].Params), r[i].Params.Live(), r[i].ShownCurve()
	})
}

const (
	notComputed = "not computed"
	// reachNote stands for [failureNote] where there is no T.
	reachNote = "Never is the chance that the goal is not reached. The residue is the mean share of live nodes that are never informed."
)
