package pictures

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

// notes says how far the figures can be trusted, and names the missing ones that the x axis cannot mark.
func (f figure) notes(x dimension) []string {
	return []string{
		f.sourceNote(),
		f.approximationNote(),
		when(x == rounds, f.missingNote()),
		when(f.any(func(c cell) bool { return c.untimed }), "The method final-size does not compute T, which rumorcheck simulate samples."),
		when(f.ranged(), "Least and greatest are over all ways to break ties."),
		when(f.settingsDiffer(), "Each protocol takes only the settings that it has a use for."),
	}
}

// sourceNote says what is sampled, and from how many runs.
func (f figure) sourceNote() string {
	var runs []int
	for _, c := range f.cells {
		if c.runs > 0 {
			runs = append(runs, c.runs)
		}
	}
	if runs == nil {
		return when(f.compared, "All markers are exact.")
	}
	note := "Sampled from "
	if f.any(func(c cell) bool { return c.runs == 0 && !c.missing }) {
		note = "Filled markers are exact. Open ones are sampled from "
	}
	least := slices.Min(runs)
	most := slices.Max(runs)
	cut := f.any(func(c cell) bool { return c.cut && c.runs > 0 })
	note += when(least < most, count(least), " to ")
	note += count(most) + " run" + when(most > 1, "s")
	note += when(len(f.cells) > 1, " each")
	note += when(cut, ", fewer than were planned")
	return note + "."
}

// approximationNote gives the largest error of the limit laws that are drawn.
func (f figure) approximationNote() string {
	distance := -1.0
	rough := false
	for _, c := range f.cells {
		a := c.approximation
		besideSample := c.limit != nil && c.fit == nil && len(f.cells) == 1 && c.Curve == nil
		if besideSample {
			a = &c.limit.Approximation
		}
		if a != nil {
			distance = max(distance, a.Distance.Float())
			rough = rough || a.Rough
		}
	}
	if distance < 0 { // none is drawn
		return ""
	}
	estimate := when(len(f.cells) > 1, "up to ") + probability(document.FloatNumber(distance), 2)
	return "The limit law is an approximation" + when(rough, ", and a rough one at small n") +
		": its total variation from the true law is estimated at " + estimate + "."
}

// missingNote names the cells that have no result.
func (f figure) missingNote() string {
	const mostItems = 4
	var missing []string
	for _, c := range f.cells {
		if c.missing {
			lossName := when(!c.Loss.IsZero(), loss.name(c.Params))
			fanoutName := when(f.varies(fanout), fanout.name(c.Params))
			missing = append(missing, list(when(f.compared, c.Protocol), nodes.name(c.Params), trials.name(c.Params), lossName, fanoutName))
		}
	}
	if len(missing) > mostItems {
		named := mostItems - 1
		missing = append(missing[:named], fmt.Sprint(len(missing)-named, " more"))
	}
	return when(missing != nil, "There is no result for "+strings.Join(missing, "; ")+".")
}

// settingsDiffer reports whether one cell has a setting that another has no use for.
func (f figure) settingsDiffer() bool {
	return slices.ContainsFunc(document.Settings(), func(d model.Description) bool {
		has := func(c cell) bool { return slices.Contains(c.Settings(), d.Setting) }
		hasNoUse := func(c cell) bool { return !c.Protocol.Uses(d.Setting) }
		return f.any(has) && f.any(hasNoUse)
	})
}
