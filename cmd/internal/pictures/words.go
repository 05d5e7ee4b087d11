package pictures

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
	"github.com/rumorcheck/rumorcheck/cmd/internal/sizes"
	"github.com/rumorcheck/rumorcheck/model"
)

// count returns k in full, or as a power of 2 or 10 if it is a large one.
func count(k int) string {
	if base, exponent, ok := sizes.AsPower(k); ok {
		return drawing.Power(base, exponent)
	}
	return strconv.Itoa(k)
}

// probability typesets x with so many digits, or as many as tell it from 1.
func probability(x document.Number, digits int) string {
	text := x.Brief(digits)
	if strings.Contains(text, "e") {
		return drawing.Scientific(text)
	}
	return text
}

// when returns the words if they apply.
func when(applies bool, words ...any) string {
	if !applies {
		return ""
	}
	return fmt.Sprint(words...)
}

// settings describes what all cells have in common.
func (f figure) settings() string {
	var parts []string
	for _, d := range []dimension{protocol, nodes, trials, loss} {
		parts = append(parts, f.shared(d))
	}
	for _, setting := range document.Settings() {
		if setting.Setting != model.SettingLoss { // which is a dimension
			parts = append(parts, f.job.Words(setting))
		}
	}
	return list(parts...)
}

// shared names the value that all cells have in the dimension, if it is worth naming.
func (f figure) shared(d dimension) string {
	values := f.values(d)
	switch {
	case len(values) != 1:
		return ""
	case d == loss && values[0].Loss.IsZero():
		return ""
	case d == trials && f.compared: // hybrid may have twice as many
		return ""
	}
	return d.name(values[0])
}

// notes says how far the figures can be trusted, and names the missing ones that the x axis cannot mark.
func (f figure) notes(x dimension) []string {
	var runs []int
	var missing []string
	distance, rough := -1.0, false
	for _, c := range f.cells {
		if c.runs > 0 {
			runs = append(runs, c.runs)
		}
		a := c.approximation
		if c.limit != nil && c.fit == nil && len(f.cells) == 1 && c.Curve == nil { // it stands beside the sample
			a = &c.limit.Approximation
		}
		if a != nil {
			distance, rough = max(distance, a.Distance.Float()), rough || a.Rough
		}
		if c.missing && x == rounds {
			missing = append(missing, list(when(f.compared, c.Protocol), nodes.name(c.Params), trials.name(c.Params),
				when(!c.Loss.IsZero(), loss.name(c.Params))))
		}
	}
	var notes []string
	if runs != nil {
		least, most := slices.Min(runs), slices.Max(runs)
		notes = append(notes, fmt.Sprint("Sampled from ", when(least < most, count(least), " to "), count(most), " run", when(most > 1, "s"),
			when(len(f.cells) > 1, " each"), when(f.any(func(c cell) bool { return c.cut && c.runs > 0 }), ", fewer than were planned"), "."))
		if f.any(func(c cell) bool { return c.runs == 0 && !c.missing }) {
			notes[0] = "Filled markers are exact. Open ones are s" + notes[0][1:]
		}
	} else if f.compared {
		notes = append(notes, "All markers are exact.")
	}
	if distance >= 0 {
		notes = append(notes, "The limit law is an approximation"+when(rough, ", and a rough one at small n")+
			": its total variation from the true law is estimated at "+when(len(f.cells) > 1, "up to ")+probability(document.FloatNumber(distance), 2)+".")
	}
	if len(missing) > 4 {
		missing = append(missing[:3], fmt.Sprint(len(missing)-3, " more"))
	}
	if missing != nil {
		notes = append(notes, "There is no result for "+strings.Join(missing, "; ")+".")
	}
	if f.ranged() {
		notes = append(notes, "Least and greatest are over all ways to break ties.")
	}
	if slices.ContainsFunc(model.Settings(), func(s model.Setting) bool {
		return s != model.SettingR && f.any(func(c cell) bool { return slices.Contains(c.Settings(), s) }) &&
			f.any(func(c cell) bool { return !c.Protocol.Uses(s) })
	}) {
		notes = append(notes, "Each protocol takes only the settings that it has a use for.")
	}
	return notes
}

// bounds returns the asymptotic formulas for T, with a label for each.
func bounds(c cell) (formulas []document.Formula, labels []string) {
	for _, f := range c.formulas {
		if f.Asymptotic && f.Quantity == analysis.Rounds {
			source, _, _ := strings.Cut(f.Source, ";")
			label := strings.Replace(fmt.Sprintf("%s on T (%s)", f.Kind, source), "estimate on", "leading terms of", 1)
			formulas, labels = append(formulas, f), append(labels, label)
		}
	}
	return formulas, labels
}

// explainBounds adds a note if the chart shows a bound.
func (f figure) explainBounds(chart *drawing.Chart, more string) *drawing.Chart {
	if slices.ContainsFunc(chart.Legend(), func(s drawing.Series) bool { return strings.Contains(s.Label, "bound on T") }) {
		chart.Notes = append(chart.Notes, fmt.Sprintf("The bounds are asymptotic, and are drawn with ε = %s and h = %s.%s",
			drawing.Number(f.job.Eps, drawing.AllDigits), drawing.Number(f.job.H, drawing.AllDigits), more))
	}
	return chart
}
