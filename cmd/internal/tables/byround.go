package tables

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

// A series is a column of a table that has a row for each round.
type series struct {
	label  string
	rounds map[int]string
}

// layOutSeries returns the table, to which more rows may be added.
func layOutSeries(p *page.Page, title string, all []series) *page.Table {
	headings := []string{"t"}
	rounds := map[int]bool{}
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
	all := make([]series, len(laws))
	later := []any{"later"}
	never := []any{"never"}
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

// A curveSource gives the growth curve of a result. One that is alone needs no label.
type curveSource func(result int) (label string, live int, points []document.CurvePoint)

// layOutCurves prints the growth curves of count results, which are empty unless they were asked for.
func layOutCurves(p *page.Page, source string, count int, curve curveSource) {
	all := make([]series, count)
	cut := false
	for i := range all {
		label, live, points := curve(i)
		cut = cut || document.CurveMayBeCut(points)
		all[i] = series{cmp.Or(label, "informed"), map[int]string{}}
		for _, point := range points {
			all[i].rounds[point.T] = point.Informed.FixedOutOf(live, 4)
		}
	}
	title := "Mean number of live nodes informed after round t (" + source + ")"
	if count > 1 && !cut {
		title += ". A column ends where its curve has levelled off."
	}
	layOutSeries(p, title, all)
	if cut {
		p.Paragraph(document.CutCurveNote)
	}
}
