package tables

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

func layOutBounds(p *page.Page, r document.BoundsReport, j *document.Job) {
	layOutFormulaValues(p, r)
	gains := p.Table("The upper bound of reversing, divided by that of another protocol", 3, "n", "R", "<over", "ratio", "ratio as n → ∞, ε → 0", "gain then")
	best := p.Table("The R that makes the upper bound least", 2, "n", "<protocol", "R", "bound")
	p.Paragraph(asymptoticNote(j))
	limits := p.Table("The broadcast time itself (approximate: limit law)", 3, "n", "<protocol", "R", "mean", "std dev", "error")
	enough := p.Table("The R from which more trials stop helping (approximate: limit law)", 2, "n", "<protocol", "R", "mean", "left to save", "error")
	approximate, rough := false, false
	for _, x := range r {
		n, first := size(int(x.N)), x.R == r[0].R // what does not depend on R is given once
		for _, gain := range x.Improvements {
			share := document.FloatNumber(1 - gain.Limit.Float())
			gains.Add(n, size(x.R), gain.Over, gain.Ratio.Fixed(3), gain.Limit.Fixed(3), share.Percent())
		}
		for _, l := range x.Limits {
			if trials := l.Protocol.Uses(model.SettingR); trials || first {
				limits.Add(n, l.Protocol, when(trials, size(x.R)), l.Mean.Fixed(3), l.StdDev.Fixed(3), errorOf(l.Approximation))
			}
			approximate, rough = true, rough || l.Rough
		}
		if !first {
			continue
		}
		for _, b := range x.BestR {
			best.Add(n, b.Protocol, b.R, b.Rounds.Fixed(3))
		}
		for _, e := range x.EnoughR {
			enough.Add(n, e.Protocol, e.R, e.Mean.Fixed(3), "< "+e.Margin.String(), errorOf(e.Approximation))
		}
	}
	p.Paragraph(when(approximate, limitNote), when(rough, roughNote))
}

// layOutFormulaValues gives each formula's values in one row, and what it is once.
func layOutFormulaValues(p *page.Page, r document.BoundsReport) {
	headings := []string{"<formula"}
	var regimes, longest []document.Formula
	for _, x := range r {
		headings = append(headings, fmt.Sprintf("n=%s, R=%s", size(int(x.N)), size(x.R)))
		for _, f := range x.Formulas {
			if !slices.ContainsFunc(regimes, func(g document.Formula) bool { return g.Name == f.Name && g.Condition == f.Condition }) {
				regimes = append(regimes, f)
			}
		}
		if len(x.Formulas) > len(longest) {
			longest = x.Formulas
		}
	}
	place := func(f document.Formula) int {
		return slices.IndexFunc(longest, func(g document.Formula) bool { return g.Name == f.Name })
	}
	slices.SortStableFunc(regimes, func(f, g document.Formula) int { return place(f) - place(g) })
	values := p.Table("The values of the formulas", 1, headings...)
	values.Unbounded = true
	meanings := p.Table("What they are: bounds on the rounds T, unless the name speaks of messages", 1, "<formula", "<expression", "<for", "<kind", "<about", "<source")
	for i, f := range regimes {
		if i > 0 && regimes[i-1].Name == f.Name {
			meanings.Add(f.Name, f.Expression, f.Condition)
			continue
		}
		meanings.Add(f.Name, f.Expression, f.Condition, f.Kind, document.InWords(f.Protocols), f.Source)
		cells := []any{f.Name}
		for _, x := range r {
			cells = append(cells, valueText(document.Named(x.Formulas, f.Name)))
		}
		values.Add(cells...)
	}
}
