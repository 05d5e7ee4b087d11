package tables

import (
	"cmp"
	"fmt"
	"maps"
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
}

// fractions passes on those that are short enough for a table, and notes the others.
type fractions struct{ omitted bool }

func (f *fractions) short(fraction string) string {
	f.omitted = f.omitted || len(fraction) > 30
	return when(len(fraction) <= 30, fraction)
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

// ifReached marks a quantile that leaves out the runs that miss the goal.
const ifReached = " if reached"

// layOutLaw prints one law in full, and returns its table of figures.
func layOutLaw(p *page.Page, title string, x law, f *fractions) *page.Table {
	t, top := p.Table(title, 1, "t", "P(T=t)", "P(T≤t)", "P(T>t)", "|", "<P(T=t) exactly"), 0.0
	for _, row := range x.PMF {
		top = max(top, row.P.Float())
	}
	for _, row := range x.PMF {
		t.Add(row.T, row.P.Probability(), row.CDF.Probability(), row.Survival.Probability(), row.P.Float()/top, f.short(row.Fraction))
	}
	t = p.Table(when(len(x.PMF) == 0, title), 1, "<figure", "value", "<exactly")
	if x.Tail != "0" && len(x.PMF) > 0 {
		t.Add(fmt.Sprintf("unlisted tail, after round %d", x.PMF[len(x.PMF)-1].T), x.Tail.Probability(), f.short(x.TailFraction))
	}
	if x.MayFail() {
		t.Add("never", x.Never.Probability(), f.short(x.NeverFraction))
		t.Add("residue", x.Residue.Probability(), f.short(x.ResidueFraction))
	}
	t.Add("mean", x.Mean.Fixed(x.decimals()), f.short(x.MeanFraction))
	t.Add("variance", x.Variance.Fixed(x.decimals()), f.short(x.VarianceFraction))
	t.Add("standard deviation", x.StdDev.Fixed(x.decimals()))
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
// The columns of more follow the figures, and more gives a law's cells for them.
func layOutLaws(p *page.Page, j *document.Job, title string, laws []law, f *fractions, headings []string, more func(i int) []any) {
	a := axesOf(j)
	layOutMatrix(p, title+": P(T=t)", a, laws)
	mayFail := slices.ContainsFunc(laws, law.MayFail)
	given := when(mayFail, ifReached)
	figures := slices.Concat(axisHeadings, []string{"mean", "<exactly", "std dev", "median" + given, "99% quantile" + given, "never", "residue"})
	for _, q := range j.Quantiles {
		figures = append(figures, enoughHeading(q))
	}
	t := p.Table(title, len(axisHeadings), append(figures, headings...)...)
	var lists [][]document.Formula
	for i, x := range laws {
		cells := a.cells(x.Params, x.Mean.Fixed(x.decimals()), f.short(x.MeanFraction), x.StdDev.Fixed(min(x.decimals(), 4)), quantileCell(x.Quantiles, 0.5),
			quantileCell(x.Quantiles, 0.99), when(mayFail, x.Never.Probability()), when(mayFail, x.Residue.Probability()))
		for k := range j.Quantiles {
			if cells = append(cells, ""); k < len(x.Enough) {
				cells[len(cells)-1] = x.enough(x.Enough[k])
			}
		}
		t.Add(append(cells, more(i)...)...)
		lists = append(lists, x.formulas)
	}
	p.Paragraph(when(mayFail, failureNote(len(j.Quantiles) > 0)), f.note())

	names, columns := document.AsymptoticNames(lists...), slices.Clone(axisHeadings)
	for _, name := range names {
		columns = append(columns, name, "P(T ≤ "+name+")")
	}
	if len(names) == 0 {
		return
	}
	t = p.Table("Beside the formulas", len(axisHeadings), columns...)
	for _, x := range laws {
		cells := a.cells(x.Params)
		for _, name := range names {
			formula := document.Named(x.formulas, name)
			cells = append(cells, valueText(formula), formula.Within.Probability())
		}
		t.Add(cells...)
	}
	p.Paragraph(asymptoticNote(j))
}

// A series is a column of a table that has a row for each round.
type series struct {
	label  string
	rounds map[int]string
}

// layOutSeries returns the table, to which more rows may be added.
func layOutSeries(p *page.Page, title string, all []series) *page.Table {
	headings, rounds := []string{"t"}, map[int]bool{}
	for _, s := range all {
		headings = append(headings, s.label)
		for round := range s.rounds {
			rounds[round] = true
		}
	}
	t := p.Table(title, 1, headings...)
	t.Unbounded = true
	for _, round := range slices.Sorted(maps.Keys(rounds)) {
		cells := []any{round}
		for _, s := range all {
			cells = append(cells, s.rounds[round])
		}
		t.Add(cells...)
	}
	return t
}

// layOutMatrix has a row for each round and a column for each law.
func layOutMatrix(p *page.Page, title string, a axes, laws []law) {
	all, later, never := make([]series, len(laws)), []any{"later"}, []any{"never"}
	for i, x := range laws {
		all[i] = series{a.label(x.Params), map[int]string{}}
		for _, row := range x.PMF {
			all[i].rounds[row.T] = row.P.Probability()
		}
		later = append(later, when(x.Tail != "0", x.Tail.Probability()))
		never = append(never, when(x.MayFail(), x.Never.Probability()))
	}
	if slices.ContainsFunc(laws, func(x law) bool { return x.Tail != "" }) {
		t := layOutSeries(p, title, all)
		t.Add(later...)
		t.Add(never...)
	}
}

// layOutCurves prints the growth curves, which are empty unless they were asked for.
func layOutCurves(p *page.Page, source string, count int, curve func(i int) (label string, live int, points []document.CurvePoint)) {
	all := make([]series, count)
	for i := range all {
		label, live, points := curve(i)
		all[i] = series{cmp.Or(label, "informed"), map[int]string{}}
		for _, point := range points {
			all[i].rounds[point.T] = point.Informed.FixedOutOf(live, 4)
		}
	}
	layOutSeries(p, "Mean number of live nodes informed after round t ("+source+")"+when(count > 1, ". A column ends where its curve has levelled off."), all)
}
