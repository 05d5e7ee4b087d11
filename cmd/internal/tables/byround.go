package tables

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

// A bin is a range of counts or of rounds, which may be just one.
type bin struct{ from, to int }

func (b bin) String() string { return fmt.Sprint(b.from) + when(b.to > b.from, fmt.Sprint("..", b.to)) }

// A series is a column of a table that has a row for each bin.
type series struct {
	label string
	cells map[bin]string
}

// layOutSeries heads the bins with key. It returns the table, to which more rows may be added.
func layOutSeries(p *page.Page, title, key string, all []series) *page.Table {
	headings := []string{key}
	var bins []bin
	for _, s := range all {
		headings = append(headings, s.label)
		bins = slices.AppendSeq(bins, maps.Keys(s.cells))
	}
	slices.SortFunc(bins, func(a, b bin) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	t := p.Table(title, 1, headings...)
	t.Unbounded = true
	for _, b := range slices.Compact(bins) {
		cells := []any{b}
		for _, s := range all {
			cells = append(cells, s.cells[b])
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
		all[i] = series{a.label(x.Params), map[bin]string{}}
		for _, row := range x.PMF {
			all[i].cells[bin{row.T, row.T}] = row.P.Probability()
		}
		later = append(later, when(x.Tail != "0", x.Tail.Probability()))
		never = append(never, when(x.MayFail(), x.Never.Probability()))
	}
	if slices.ContainsFunc(laws, func(x law) bool { return x.Tail != "" }) {
		t := layOutSeries(p, title, "t", all)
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
		all[i] = series{cmp.Or(label, "informed"), map[bin]string{}}
		for _, point := range points {
			all[i].cells[bin{point.T, point.T}] = point.Informed.FixedOutOf(live, 4)
		}
	}
	title := "Mean number of live nodes informed after round t (" + source + ")"
	if count > 1 && !cut {
		title += ". A column ends where its curve has levelled off."
	}
	layOutSeries(p, title, "t", all)
	if cut {
		p.Paragraph(document.CutCurveNote)
	}
}
