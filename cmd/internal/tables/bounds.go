package tables

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

func layOutBounds(p *page.Page, r document.BoundsReport, j *document.Job) {
	formulas := distinctFormulas(r)
	layOutFormulaValues(p, r, formulas)
	layOutFormulaMeanings(p, formulas)
	layOutBoundRatios(p, r)
	p.Paragraph(asymptoticNote(j), tightNote(formulas))
	layOutLimitMeans(p, r)
}

// distinctFormulas returns each formula once for each condition under which it
// occurs, in the order of the row that has the most.
func distinctFormulas(r document.BoundsReport) []document.Formula {
	var distinct, longest []document.Formula
	for _, x := range r {
		all := x.AllFormulas()
		for _, f := range all {
			same := func(g document.Formula) bool { return g.Name == f.Name && g.Condition == f.Condition }
			if !slices.ContainsFunc(distinct, same) {
				distinct = append(distinct, f)
			}
		}
		if len(all) > len(longest) {
			longest = all
		}
	}
	place := func(f document.Formula) int {
		return slices.IndexFunc(longest, func(g document.Formula) bool { return g.Name == f.Name })
	}
	slices.SortStableFunc(distinct, func(f, g document.Formula) int { return place(f) - place(g) })
	return distinct
}

// repeatsName reports whether formula i is the one before it, under another condition.
func repeatsName(formulas []document.Formula, i int) bool {
	return i > 0 && formulas[i-1].Name == formulas[i].Name
}

// layOutFormulaValues gives each formula's values in one row.
func layOutFormulaValues(p *page.Page, r document.BoundsReport, formulas []document.Formula) {
	headings := []string{"<formula"}
	for _, x := range r {
		headings = append(headings, fmt.Sprintf("n=%s, R=%s", size(int(x.N)), size(x.R)))
	}
	t := p.Table("The values of the formulas", 1, headings...)
	t.Unbounded = true
	for i, f := range formulas {
		if repeatsName(formulas, i) {
			continue
		}
		cells := []any{f.Name}
		for _, x := range r {
			cells = append(cells, valueText(document.Named(x.AllFormulas(), f.Name)))
		}
		t.Add(cells...)
	}
}

func layOutFormulaMeanings(p *page.Page, formulas []document.Formula) {
	t := p.Table("What they are: formulas for the rounds T, unless the name speaks of messages", 1,
		"<formula", "<expression", "<for", "<kind", "<about", "<source")
	for i, f := range formulas {
		if repeatsName(formulas, i) {
			t.Add(f.Name, f.Expression, f.Condition)
		} else {
			t.Add(f.Name, f.Expression, f.Condition, f.Kind, document.InWords(f.Protocols), f.Source)
		}
	}
}

// layOutBoundRatios sets the upper bounds against each other, and gives the R that is best for each.
func layOutBoundRatios(p *page.Page, r document.BoundsReport) {
	gains := p.Table("The upper bound of reversing, divided by that of another protocol", 3,
		"n", "R", "<over", "ratio", "ratio as n → ∞, ε → 0", "gain then")
	best := p.Table("The R that makes the upper bound least", 2, "n", "<protocol", "R", "bound")
	for _, x := range r {
		n := size(int(x.N))
		for _, gain := range x.Improvements {
			share := document.FloatNumber(1 - gain.Limit.Float())
			gains.Add(n, size(x.R), gain.Over, gain.Ratio.Fixed(3), gain.Limit.Fixed(3), share.Percent())
		}
		if x.R == r[0].R { // what does not depend on R is given once
			for _, b := range x.BestR {
				best.Add(n, b.Protocol, b.R, b.Rounds.Fixed(3))
			}
		}
	}
}

// layOutLimitMeans prints what the limit law says of the same n and R.
func layOutLimitMeans(p *page.Page, r document.BoundsReport) {
	limits := p.Table("The broadcast time itself (approximate: limit law)", 3,
		"n", "<protocol", "R", "mean", "std dev", "error")
	enough := p.Table("The R from which more trials stop helping (approximate: limit law)", 2,
		"n", "<protocol", "R", "mean", "left to save", "error")
	approximate, rough := false, false
	for _, x := range r {
		n := size(int(x.N))
		firstR := x.R == r[0].R // what does not depend on R is given once
		for _, l := range x.Limits {
			trials := l.Protocol.Uses(model.SettingR)
			if trials || firstR {
				limits.Add(n, l.Protocol, when(trials, size(x.R)), l.Mean.Fixed(3), l.StdDev.Fixed(3), errorOf(l.Approximation))
			}
			approximate = true
			rough = rough || l.Rough
		}
		if firstR {
			for _, e := range x.EnoughR {
				enough.Add(n, e.Protocol, e.R, e.Mean.Fixed(3), "< "+e.Margin.String(), errorOf(e.Approximation))
			}
		}
	}
	p.Paragraph(when(approximate, limitNote), when(rough, roughNote))
}
