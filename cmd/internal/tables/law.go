package tables

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

// A law is a distribution of T as exact and limit print it.
type law struct {
	model.Params
	document.Law
	document.Outcome
	formulas    []document.Formula
	approximate bool
	// extra are the cells that end its row in a table of several laws.
	extra []any
}

// fractions passes on those that are short enough for a table, and notes the others.
type fractions struct{ omitted bool }

func (f *fractions) short(fraction string) string {
	const maxLength = 30
	if len(fraction) > maxLength {
		f.omitted = true
		return ""
	}
	return fraction
}

func (f *fractions) note() string {
	return when(f.omitted, "Fractions too long for a table are printed in full by --format json.")
}

// failureNote explains the figures where runs may miss the goal, and with
// withEnough those that say how many rounds are enough.
func failureNote(withEnough bool) string {
	return "Means, deviations and quantiles of T are given that the goal is reached. " +
		"Never is the chance that it is not; such a run counts with all its calls" +
		when(withEnough, ", and no number of rounds is enough for it") +
		". The residue is the mean share of live nodes that are never informed."
}

// callPeriod says which calls are counted. A run without a T counts them all.
func callPeriod(someRunHasT bool) string {
	if someRunHasT {
		return "up to round T"
	}
	return "in a whole run"
}

// picksDiffer reports whether the picks are worth a row. Each call of a machine is a pick.
func picksDiffer(protocol model.Protocol) bool { return !protocol.IsMachine() }

// ifReached marks a figure of T that leaves out the runs that miss the goal.
const ifReached = " if reached"

// layOutLaw prints one law in full, and returns its table of figures.
func layOutLaw(p *page.Page, title string, x law, f *fractions) *page.Table {
	t := p.Table(title, 1, "t", "P(T=t)", "P(T≤t)", "P(T>t)", "|", "<P(T=t) exactly")
	top := 0.0
	for _, row := range x.PMF {
		top = max(top, row.P.Float())
	}
	for _, row := range x.PMF {
		bar := row.P.Float() / top
		t.Add(row.T, row.P.Probability(), row.CDF.Probability(), row.Survival.Probability(), bar, f.short(row.Fraction))
	}
	t = p.Table(when(len(x.PMF) == 0, title), 1, "<figure", "value", "<exactly")
	if x.Tail != "0" && len(x.PMF) > 0 {
		last := x.PMF[len(x.PMF)-1].T
		t.Add(fmt.Sprintf("unlisted tail, after round %d", last), x.Tail.Probability(), f.short(x.TailFraction))
	}
	if x.MayFail() {
		t.Add("never", x.Never.Probability(), f.short(x.NeverFraction))
		t.Add("residue", x.Residue.Probability(), f.short(x.ResidueFraction))
	}
	given := when(x.MayFail(), ifReached)
	t.Add("mean"+given, x.Mean.Fixed(x.decimals()), f.short(x.MeanFraction))
	t.Add("variance"+given, x.Variance.Fixed(x.decimals()), f.short(x.VarianceFraction))
	t.Add("standard deviation"+given, x.StdDev.Fixed(x.decimals()))
	addQuantiles(t, slices.DeleteFunc(slices.Clone(x.Quantiles), x.repeatsEnough), x.MayFail())
	for _, e := range x.Enough {
		t.Add(enoughHeading(e.Q), x.enough(e))
	}
	return t
}

// repeatsEnough reports whether the rounds that are enough say all that q does.
func (x law) repeatsEnough(q document.Quantile) bool {
	return !x.MayFail() && slices.ContainsFunc(x.Enough, func(e document.Enough) bool { return e.Q == q.Q })
}

// decimals is fewer for the limit law, whose later digits mean nothing.
func (x law) decimals() int {
	if x.approximate {
		return 3
	}
	return 6
}

func enoughHeading(q float64) string { return "rounds enough for " + document.Level(q) }

func (x law) enough(e document.Enough) string {
	switch {
	case e.T != nil:
		return fmt.Sprint(*e.T)
	case e.Unreachable, len(x.PMF) == 0:
		return "none"
	}
	return fmt.Sprint("> ", x.PMF[len(x.PMF)-1].T)
}

func addQuantiles(t *page.Table, list []document.Quantile, mayFail bool) {
	for _, x := range list {
		t.Add(document.Level(x.Q)+" quantile"+when(mayFail, ifReached), x.T)
	}
}

func quantileCell(list []document.Quantile, q float64) any {
	if i := slices.IndexFunc(list, func(x document.Quantile) bool { return x.Q == q }); i >= 0 {
		return list[i].T
	}
	return ""
}

// layOutLaws prints several laws: their rounds, their figures and their formulas.
// The extra headings are those of each law's extra cells.
func layOutLaws(p *page.Page, j *document.Job, title string, laws []law, extra ...string) {
	layOutMatrix(p, title+": P(T=t)", axesOf(j), laws)
	layOutFigures(p, j, title, laws, extra)
	layOutBesideFormulas(p, j, laws)
}

// layOutFigures has a row for each law.
func layOutFigures(p *page.Page, j *document.Job, title string, laws []law, extra []string) {
	mayFail := slices.ContainsFunc(laws, law.MayFail)
	given := when(mayFail, ifReached)
	t := figuresTable(p, j, title, extra,
		"mean"+given, "<exactly", "std dev"+given, "median"+given, "99% quantile"+given, "never", "residue")
	var f fractions
	for _, x := range laws {
		cells := axesOf(j).cells(x.Params,
			x.Mean.Fixed(x.decimals()),
			f.short(x.MeanFraction),
			x.StdDev.Fixed(min(x.decimals(), 4)),
			quantileCell(x.Quantiles, 0.5),
			quantileCell(x.Quantiles, 0.99),
			when(mayFail, x.Never.Probability()),
			when(mayFail, x.Residue.Probability()),
		)
		cells = append(cells, enoughCells(j, x.Enough, x.enough)...)
		t.Add(append(cells, x.extra...)...)
	}
	p.Paragraph(when(mayFail, failureNote(len(j.Quantiles) > 0)), f.note())
}

// layOutBesideFormulas gives each asymptotic formula's value, and how likely T is to keep
// within it. A tight formula is no bound, so its second column stays empty and is not printed.
func layOutBesideFormulas(p *page.Page, j *document.Job, laws []law) {
	var lists [][]document.Formula
	for _, x := range laws {
		lists = append(lists, x.formulas)
	}
	names := document.AsymptoticNames(lists...)
	if len(names) == 0 {
		return
	}
	headings := slices.Clone(axisHeadings)
	for _, name := range names {
		headings = append(headings, name, "P(T ≤ "+name+")")
	}
	t := p.Table("Beside the formulas", len(axisHeadings), headings...)
	for _, x := range laws {
		cells := axesOf(j).cells(x.Params)
		for _, name := range names {
			formula := document.Named(x.formulas, name)
			cells = append(cells, valueText(formula), when(!formula.IsTight(), formula.Within.Probability()))
		}
		t.Add(cells...)
	}
	p.Paragraph(asymptoticNote(j), tightNote(slices.Concat(lists...)))
}
