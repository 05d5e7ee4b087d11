package pictures

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/picture"
)

// drawExact shows one distribution as bars, and else the means against n.
func drawExact(r document.ExactReport, j *document.Job) (*picture.Picture, error) {
	if len(r) == 1 && len(r[0].PMF) > 0 {
		return drawExactResult(r[0], j)
	}
	var chart curves
	for _, x := range r {
		group, suffix := x.R, ""
		if x.R != 0 {
			suffix = fmt.Sprintf(", R=%d", x.R)
		}
		add := func(label string, isFormula bool, y document.Number) {
			if y != "" {
				chart.add(label+suffix, group, isFormula, picture.Point{X: float64(x.N), Y: y.Float()})
			}
		}
		if add("exact mean", false, x.Mean); x.MeanRange != nil {
			add("least mean", false, x.MeanRange.Least)
			add("greatest mean", false, x.MeanRange.Greatest)
		}
		for _, name := range document.AsymptoticNames(x.Formulas) {
			add(name, true, document.Named(x.Formulas, name).Value)
		}
	}
	if len(chart.series) == 0 {
		return nil, ErrNothingToDraw
	}
	first, last := r[0], r[len(r)-1]
	return picture.Curves(document.SettingsOf(first.Params)+formulaCaption(j), "broadcast time T (rounds)", last.N >= 32*first.N, chart.series)
}

func drawExactResult(x document.ExactResult, j *document.Job) (*picture.Picture, error) {
	var marks []picture.Mark
	end := 0.0
	for _, f := range x.Formulas {
		if f.Quantity == analysis.Rounds && f.Asymptotic {
			marks = append(marks, picture.Mark{Label: f.Name + ", " + string(f.Kind), X: f.Value.Float()})
			end = max(end, f.Value.Float())
		}
	}
	var bars []picture.Point
	label := "P(T = t)"
	for _, row := range x.PMF {
		if bars = append(bars, picture.Point{X: float64(row.T), Y: row.P.Float()}); row.Survival.Float() < 1e-4 && float64(row.T) > end {
			if row.Survival != "0" {
				label += fmt.Sprintf("; P(T > %d) = %s", row.T, row.Survival.Probability())
			}
			break
		}
	}
	return picture.Bars(x.Params.String()+formulaCaption(j), "probability", label, bars, marks)
}
