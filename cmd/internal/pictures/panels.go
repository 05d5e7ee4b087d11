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

// The most that a reader can take in.
const (
	maxEntries = 12
	maxRows    = 4
	// maxInOneRow is the most panels of one view that are not set in a square.
	maxInOneRow = 3
	// maxSharedRatio is how far apart the values of n may be in panels whose axes have one range.
	maxSharedRatio = 4
)

// chart draws the views of all cells, with the dimension x across. If the legend
// would be too long or repeat a colour, it splits the cells into panels by the
// first set of dimensions that mends this.
func (f figure) chart(title string, x dimension, views ...view) (chart *drawing.Chart) {
	for _, by := range f.splits(x, len(views)) {
		var hues int
		chart, hues = f.split(x, by, views)
		if hues <= drawing.Colours && len(chart.Legend()) <= maxEntries {
			break
		}
	}
	chart.Title = title
	chart.Subtitle = f.settings()
	return chart
}

// splits lists the sets of dimensions to split by, with those first that leave out the fewest cases.
func (f figure) splits(x dimension, views int) [][]dimension {
	splits := [][]dimension{
		nil, {nodes}, {loss}, {trials}, {fanout},
		{nodes, loss}, {nodes, trials}, {loss, trials}, {nodes, fanout}, {loss, fanout}, {trials, fanout},
		{nodes, loss, trials}, {nodes, loss, trials, fanout}, {nodes, loss, trials, fanout, protocol},
	}
	counts := map[dimension]int{}
	for _, d := range parameters {
		counts[d] = len(f.values(d))
	}
	for i, by := range splits {
		splits[i] = slices.DeleteFunc(by, func(d dimension) bool { return d == x || counts[d] <= 1 })
	}
	leftOut := func(by []dimension) int {
		groups := 1
		for _, d := range by {
			groups *= counts[d]
		}
		shown, _ := arrange(groups, views)
		return groups - shown
	}
	slices.SortStableFunc(splits, func(a, b []dimension) int { return cmp.Compare(leftOut(a), leftOut(b)) })
	return splits
}

// split gives each combination of values of the dimensions a panel for each view.
// It also returns the number of hues.
func (f figure) split(x dimension, by []dimension, views []view) (*drawing.Chart, int) {
	groups := f.groups(by)
	shown, columns := arrange(len(groups), len(views))
	alike := !slices.Contains(by, nodes) || slices.Max(f.job.N)/maxSharedRatio <= slices.Min(f.job.N)
	chart := &drawing.Chart{Shared: alike, Columns: columns}
	chart.Note(f.notes(x)...)
	chart.Note(when(shown < len(groups), fmt.Sprintf("Of %d cases, only %d are shown, spread over the range.", len(groups), shown)))
	named := f.naming(x, by)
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
				if len(hues) > 2*drawing.Colours {
					break // this split is not used, and need not be finished
				}
				name, ok := f.member(c.Params, by, group, named)
				if !ok {
					continue
				}
				for _, l := range v.draw(c, name) {
					l.addTo(&panel, hues)
				}
			}
			chart.Panels = append(chart.Panels, panel)
		}
	}
	return chart, len(hues)
}

// groups returns every combination of values. Entry k of a group has its value of by[k].
func (f figure) groups(by []dimension) [][]model.Params {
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
	return groups
}

// arrange returns how many of the groups have room, and in how many columns.
// With several views, a group takes a row.
func arrange(groups, views int) (shown, columns int) {
	if views != 1 {
		return min(groups, maxRows), views
	}
	shown = min(groups, maxRows*maxRows)
	if shown <= maxInOneRow {
		return shown, shown
	}
	return shown, int(math.Ceil(math.Sqrt(float64(shown))))
}

// naming returns the dimensions that tell the cells of a panel apart.
func (f figure) naming(x dimension, by []dimension) (named []dimension) {
	for _, d := range parameters {
		if d == x || slices.Contains(by, d) {
			continue // the axis or the panel's title gives it
		}
		contrasted := f.compared && (d == protocol || d == trials)
		if contrasted || f.varies(d) {
			named = append(named, d)
		}
	}
	return named
}

const doubled = "2R trials"

// member reports whether p belongs to a group, and under what name. A protocol
// without trials or a fanout is in the group of every value, and hybrid is also in that of half its
// R if reversing is there, as the two then make equally many calls.
func (f figure) member(p model.Params, by []dimension, group []model.Params, named []dimension) (string, bool) {
	twice := false
	rivalled := f.compared && (f.job.Protocols == nil || slices.Contains(f.job.Protocols, model.Reversing))
	for k, d := range by {
		switch {
		case d == trials && p.Protocol == model.Hybrid && p.R == 2*group[k].R && rivalled:
			twice = true
		case d.name(p) == "":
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

// list joins the parts that are not empty.
func list(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), ", ")
}
