package tables

import (
	"slices"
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
