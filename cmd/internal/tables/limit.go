package tables

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

const (
	limitNote = "The limit law is an approximation with no proved error. Its error is an estimate of the total variation from the true law."
	roughNote = "Where it is marked rough, use exact or simulate."
)

func layOutLimit(p *page.Page, r document.LimitReport, j *document.Job) {
	laws, f := make([]law, len(r)), &fractions{}
	for i, x := range r {
		laws[i] = law{Params: x.Params, Law: x.Law, formulas: x.Formulas, approximate: true}
	}
	const source = " (approximate: limit law)"
	if len(r) == 1 {
		layOutLaw(p, describe(r[0].Params)+source, laws[0], f).Add("error", errorOf(r[0].Approximation))
		layOutFormulas(p, j, r[0].Formulas, "P(T≤x)")
	} else if len(r) > 1 {
		layOutLaws(p, j, axesOf(j).common(r[0].Params)+source, laws, f, []string{"error"}, func(i int) []any { return []any{errorOf(r[i].Approximation)} })
	}
	p.Paragraph(limitNote, when(slices.ContainsFunc(r, func(x document.LimitResult) bool { return x.Rough }), roughNote))
}

func errorOf(a document.Approximation) string {
	if a.Distance.Float() < 1e-4 {
		return "< 0.01%"
	}
	return fmt.Sprintf("%s%.2g%%", when(a.Rough, "rough: "), min(100*a.Distance.Float(), 99))
}
