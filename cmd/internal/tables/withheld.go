package tables

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
)

// What stands in place of an interval that would not keep its level.
const (
	thinCell   = "too thin"
	thinRemark = "no confidence interval: the sample is too thin, and more runs help"
	thinNote   = "Where the sample is too thin, an interval would not keep its level, and none is given. More runs help."
)

// orThin returns the text of a figure's interval, or a mark if that is withheld.
func orThin(text string, tooThin []string, figure string) string {
	if slices.Contains(tooThin, figure) {
		return thinCell
	}
	return text
}

// missCells give never and the residue, each with its interval.
func missCells(o document.Outcome, tooThin []string) []any {
	return []any{
		brief(o.Never), orThin(span(o.NeverInterval, brief), tooThin, document.ThinNever),
		brief(o.Residue), orThin(span(o.ResidueInterval, brief), tooThin, document.ThinResidue),
	}
}
