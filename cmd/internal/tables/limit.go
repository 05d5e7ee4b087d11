package tables

import (
	"strconv"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

const (
	limitNote = "The limit law is an approximation with no proved error. Its error is an estimate of the total variation from the true law."
	roughNote = "Where it is marked rough, use exact or simulate."
)

func layOutLimit(p *page.Page, r document.LimitReport, j *document.Job) {
	laws := make([]law, len(r))
	rough := false
	for i, x := range r {
		laws[i] = law{Params: x.Params, approximate: true, extra: []any{errorOf(x.Approximation)}}
		laws[i].Law, laws[i].formulas = x.Law.Shown(x.AllFormulas())
		rough = rough || x.Rough
	}
	const source = " (approximate: limit law)"
	if len(r) == 1 {
		figures := layOutLaw(p, describe(j, r[0].Params)+source, laws[0], &fractions{})
		figures.Add("error", errorOf(r[0].Approximation))
		layOutFormulas(p, j, laws[0].formulas, "P(T≤x)")
	} else if len(r) > 1 {
		title := axesOf(j).common(r[0].Params) + source
		layOutLaws(p, j, title, laws, "error")
	}
	p.Paragraph(limitNote, when(rough, roughNote))
}

// errorOf gives the estimated error as a percentage with two digits.
func errorOf(a document.Approximation) string {
	const least, most = 0.01, 99
	percent := 100 * a.Distance.Float()
	text := strconv.FormatFloat(percent, 'g', 2, 64)
	switch {
	case percent < least:
		text = "< 0.01"
	case percent > most:
		text = "> 99"
	}
	return when(a.Rough, "rough: ") + text + "%"
}
