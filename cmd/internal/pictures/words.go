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
	for _, d := range parameters {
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
	case len(values) != 1, d == fanout: // one fanout is named among the settings
		return ""
	case d == loss && values[0].Loss.IsZero():
		return ""
	case d == trials && f.compared: // hybrid may have twice as many
		return ""
	}
	return d.name(values[0])
}

const tightLabel = "tight formula for T"

// bounds returns the asymptotic formulas for T.
func bounds(c cell) []document.Formula {
	other := func(f document.Formula) bool { return !f.Asymptotic || f.Quantity != analysis.Rounds }
	return slices.DeleteFunc(slices.Clone(c.formulas), other)
}

func boundLabel(f document.Formula) string {
	if f.IsTight() {
		return tightLabel
	}
	source, _, _ := strings.Cut(f.Source, ";")
	return strings.Replace(fmt.Sprintf("%s on T (%s)", f.Kind, source), "estimate on", "leading terms of", 1)
}

// explainBounds adds a note if the chart shows a bound, and one if it shows a tight formula.
func (f figure) explainBounds(chart *drawing.Chart, more string) *drawing.Chart {
	shows := func(label string) bool {
		return slices.ContainsFunc(chart.Legend(), func(s drawing.Series) bool { return strings.Contains(s.Label, label) })
	}
	if shows("bound on T") {
		chart.Note(fmt.Sprintf("The bounds are asymptotic, and are drawn with ε = %s and h = %s.%s",
			drawing.Number(f.job.Eps, drawing.AllDigits), drawing.Number(f.job.H, drawing.AllDigits), more))
	}
	chart.Note(when(shows(tightLabel),
		"A tight formula gives T − log₂ n to first order, with high probability as n grows. It bounds neither T nor its mean."))
	return chart
}
