package tables

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

func layOutBounds(p *page.Page, r document.BoundsReport, j *document.Job) {
	for _, x := range r {
		t := p.Table(fmt.Sprintf("n=%d, R=%d", x.N, x.R), "<formula", "<kind", "value", "<expression", "<for", "<source")
		for _, f := range x.Formulas {
			t.Add(f.Name, role(f), valueText(f), f.Expression, f.Condition, f.Source)
		}
	}
	gains := p.Table("The upper bound of reversing, divided by that of another protocol", "n", "R", "<over", "ratio", "as n → ∞, ε → 0", "gain then")
	best := p.Table("The R that makes the upper bound least", "n", "<protocol", "R", "rounds")
	for _, x := range r {
		for _, gain := range x.Improvements {
			gains.Add(x.N, x.R, gain.Over, gain.Ratio.Fixed(3), gain.Limit.Fixed(3), fmt.Sprintf("%.1f%%", 100*(1-gain.Limit.Float())))
		}
		for _, b := range x.BestR {
			if x.R == r[0].R { // it is the same for every R
				best.Add(x.N, b.Protocol, b.R, b.Rounds.Fixed(3))
			}
		}
	}
	p.Paragraph(asymptoticNote(j))
}

func boundsRecords(r document.BoundsReport) *page.Table {
	t := &page.Table{Headings: []string{"n", "r", "name", "protocols", "kind", "quantity", "asymptotic", "value", "expression", "condition", "source"}}
	for _, x := range r {
		for _, f := range x.Formulas {
			t.Add(x.N, x.R, f.Name, document.InWords(f.Protocols), f.Kind, f.Quantity, f.Asymptotic, f.Value, f.Expression, f.Condition, f.Source)
		}
		for _, b := range x.BestR {
			t.Add(x.N, x.R, "best-r", b.Protocol, "", "trials", true, b.R)
		}
		for _, gain := range x.Improvements {
			t.Add(x.N, x.R, "ratio", gain.Over, "", "ratio", true, gain.Ratio)
			t.Add(x.N, x.R, "ratio-limit", gain.Over, "", "ratio", true, gain.Limit)
		}
	}
	return t
}
