package tables

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

func valueText(f document.Formula) string {
	if f.Asymptotic {
		return f.Value.Fixed(3)
	}
	return f.Value.String()
}

// asymptoticNote is the warning that goes with every table of formulas.
func asymptoticNote(j *document.Job) string {
	return fmt.Sprintf("ε = %g, h = %g. Asymptotic formulas speak of n → ∞, so no single n proves or refutes them.", j.Eps, j.H)
}

// tightNote says what a tight formula claims, if the list has one.
func tightNote(list []document.Formula) string {
	const note = "A tight formula gives T − log₂ n to first order, with high probability as n → ∞. It bounds neither T nor its mean."
	return when(slices.ContainsFunc(list, document.Formula.IsTight), note)
}

// layOutFormulas adds the formulas, with within as the heading of that figure.
func layOutFormulas(p *page.Page, j *document.Job, list []document.Formula, within string) {
	t := p.Table("", 1, "<formula", "<kind", "value x", within, "<expression")
	for _, f := range list {
		t.Add(f.Name, f.Kind, valueText(f), f.Within.Probability(), f.Expression+when(f.Condition == "loss q", ", with the loss q"))
	}
	asymptotic := slices.ContainsFunc(list, func(f document.Formula) bool { return f.Asymptotic })
	p.Paragraph(when(asymptotic, asymptoticNote(j)), tightNote(list))
}
