package document

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/model"
)

// InWords lists names as "a, b and c".
func InWords[T ~string](names []T) string {
	text := ""
	for i, name := range names {
		switch {
		case i == 0:
		case i == len(names)-1:
			text += " and "
		default:
			text += ", "
		}
		text += string(name)
	}
	return text
}

// A CellName names an n and an R.
type CellName model.Params

func (c CellName) String() string { return fmt.Sprintf("n=%d, R=%d", c.N, c.R) }

// ClaimTitle names a claim as it was checked.
func ClaimTitle(name string, tightenedBy int) string {
	if tightenedBy == 0 {
		return name
	}
	return fmt.Sprintf("%s tightened by %d", name, tightenedBy)
}
