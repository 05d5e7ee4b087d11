package pictures

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/picture"
)

// curves gathers points into series by their labels.
type curves struct {
	series []picture.Series
	// groups are the keys of the colours, in order of appearance.
	groups []any
}

func (c *curves) add(label string, group any, isFormula bool, point picture.Point) {
	if !slices.Contains(c.groups, group) {
		c.groups = append(c.groups, group)
	}
	i := slices.IndexFunc(c.series, func(s picture.Series) bool { return s.Label == label })
	if i < 0 {
		i = len(c.series)
		c.series = append(c.series, picture.Series{Label: label, Group: slices.Index(c.groups, group), Formula: isFormula})
	}
	c.series[i].Points = append(c.series[i].Points, point)
}

// formulaCaption is in ASCII, which is all that every picture format can set.
func formulaCaption(j *document.Job) string { return fmt.Sprintf(" (eps=%g, h=%g)", j.Eps, j.H) }
