package pictures

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
	"github.com/rumorcheck/rumorcheck/model"
)

// A figure is the cells of a job, to be arranged in panels.
type figure struct {
	job   *document.Job
	cells []cell
	// compared says that the cells are those of compare.
	compared bool
}

func (f figure) any(is func(cell) bool) bool { return slices.ContainsFunc(f.cells, is) }

// A dimension is a parameter in which the cells of a job may differ.
type dimension int

const (
	nodes dimension = iota
	trials
	loss
	protocol
	rounds // not a parameter, but the x axis of a law
)

// name returns the value that p has in the dimension, or "" if it has none.
func (d dimension) name(p model.Params) string {
	switch {
	case d == nodes:
		return "n = " + count(p.N)
	case d == trials && p.R != 0:
		return "R = " + count(p.R)
	case d == loss:
		return "loss " + p.Loss.String()
	case d == protocol:
		return string(p.Protocol)
	}
	return ""
}

// values returns a cell for each value that the job gives the dimension.
func (f figure) values(d dimension) (values []model.Params) {
	seen := map[string]bool{"": true}
	for _, c := range f.cells {
		if name := d.name(c.Params); !seen[name] && (d != trials || slices.Contains(f.job.R, c.R)) {
			seen[name], values = true, append(values, c.Params)
		}
	}
	return values
}

// A view is a pair of axes, with what a cell adds to them. It is given the name of
// the cell among those of its panel, which is "" if it is alone.
type view struct {
	x, y drawing.Axis
	draw func(c cell, name string) []layer
}

// A layer is a series that is yet to get its look. Each hue has a colour and a
// marker of its own, and a layer without one keeps what it has.
type layer struct {
	drawing.Series
	hue string
}

// The most that a reader can take in.
const maxEntries, maxRows = 12, 4

// chart draws the views of all cells, with the dimension x across. If the legend
// would be too long or repeat a colour, it splits the cells into panels by the
// first set of dimensions that mends this.
func (f figure) chart(title string, x dimension, views ...view) (chart *drawing.Chart) {
	for _, split := range [][]dimension{
		nil, {nodes}, {loss}, {trials}, {nodes, loss}, {nodes, trials}, {loss, trials},
		{nodes, loss, trials}, {nodes, loss, trials, protocol},
	} {
		split = slices.DeleteFunc(split, func(d dimension) bool { return d == x || len(f.values(d)) < 2 })
		var hues int
		if chart, hues = f.split(x, split, views); hues <= drawing.Colours && len(chart.Legend()) <= maxEntries {
			break
		}
	}
	chart.Title, chart.Subtitle = title, f.settings()
	chart.Notes = append(f.notes(x), chart.Notes...)
	return chart
}

// split gives each combination of values of the dimensions a panel for each view.
// It also returns the number of hues.
func (f figure) split(x dimension, by []dimension, views []view) (*drawing.Chart, int) {
	groups := [][]model.Params{nil}
	for _, d := range by {
		var finer [][]model.Params
		values := f.values(d)
		for _, group := range groups {
			for _, value := range values {
				finer = append(finer, append(slices.Clone(group), value))
			}
		}
		groups = finer
	}
	alike := !slices.Contains(by, nodes) || slices.Max(f.job.N)/4 <= slices.Min(f.job.N)
	chart := &drawing.Chart{Shared: alike, Columns: len(views)}
	shown := min(len(groups), maxRows)
	if len(views) == 1 {
		shown = min(len(groups), maxRows*maxRows)
		if chart.Columns = shown; shown > 3 {
			chart.Columns = int(math.Ceil(math.Sqrt(float64(shown))))
		}
	}
	if shown < len(groups) {
		chart.Notes = []string{fmt.Sprintf("Of %d cases, only %d are shown, spread over the range.", len(groups), shown)}
	}
	var named []dimension // those that tell the cells of a panel apart
	for _, d := range []dimension{protocol, nodes, trials, loss} {
		if d != x && !slices.Contains(by, d) && (len(f.values(d)) > 1 || f.compared && (d == protocol || d == trials)) {
			named = append(named, d)
		}
	}
	hues := map[string]int{}
	for i := range shown {
		group := groups[i*(len(groups)-1)/max(shown-1, 1)]
		var title []string
		for k, d := range by {
			title = append(title, d.name(group[k]))
		}
		for _, v := range views {
			panel := drawing.Panel{Title: list(title...), X: v.x, Y: v.y}
			for _, c := range f.cells {
				// With too many hues this split is not used, and need not be finished.
				if name, ok := f.member(c.Params, by, group, named); ok && len(hues) <= 2*drawing.Colours {
					for _, l := range v.draw(c, name) {
						l.addTo(&panel, hues)
					}
				}
			}
			chart.Panels = append(chart.Panels, panel)
		}
	}
	return chart, len(hues)
}

const doubled = "2R trials"

// member reports whether p belongs to a group, and under what name. A protocol
// without trials is in the group of every R, and hybrid is also in that of half its
// R if reversing is there, as the two then make equally many calls.
func (f figure) member(p model.Params, by []dimension, group []model.Params, named []dimension) (string, bool) {
	twice, rivalled := false, f.compared && (f.job.Protocols == nil || slices.Contains(f.job.Protocols, model.Reversing))
	for k, d := range by {
		switch {
		case d == trials && p.Protocol == model.Hybrid && p.R == 2*group[k].R && rivalled:
			twice = true
		case d == trials && p.R == 0:
		case d.name(p) != d.name(group[k]):
			return "", false
		}
	}
	var name []string
	for _, d := range named {
		name = append(name, d.name(p))
	}
	return list(list(name...), when(twice, doubled)), true
}

// addTo appends the points to the panel's series of the same label, which it begins if need be.
func (l layer) addTo(panel *drawing.Panel, hues map[string]int) {
	if l.hue != "" {
		if _, ok := hues[l.hue]; !ok {
			hues[l.hue] = len(hues)
		}
		i := hues[l.hue] % drawing.Colours
		if l.Colour, l.Shape = drawing.Colour(i), cmp.Or(l.Shape, drawing.Shape(i)); l.Kind == drawing.Line || l.Kind == drawing.Rule {
			l.Dash += i
		}
	}
	if i := slices.IndexFunc(panel.Series, func(s drawing.Series) bool { return s.Label == l.Label && s.Colour == l.Colour }); i >= 0 {
		panel.Series[i].Points = append(panel.Series[i].Points, l.Points...)
	} else {
		panel.Series = append(panel.Series, l.Series)
	}
}

// curve returns a layer with a hue of its own.
func curve(label string, points ...drawing.Point) layer {
	return layer{drawing.Series{Label: label, Points: points}, label}
}

// extremes returns the two curves of --ties any, whose markers point down and up.
func extremes(what, name string, least, greatest []drawing.Point) []layer {
	low, high := curve(list("least "+what, name), least...), curve(list("greatest "+what, name), greatest...)
	low.Shape, high.Shape, high.Dash = drawing.Down, drawing.Up, 6
	return []layer{low, high}
}

// spread returns the curve of the difference between those two, which can be too small to see.
func spread(name string, least, greatest []drawing.Point) []layer {
	for i := range greatest {
		greatest[i].Y = math.Round((greatest[i].Y-least[i].Y)/noise) * noise
	}
	l := curve(list("difference", name), greatest...)
	l.Shape = drawing.Square
	return []layer{l}
}

var spreadAxis = drawing.Axis{Label: "greatest − least"}

// list joins the parts that are not empty.
func list(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), ", ")
}
