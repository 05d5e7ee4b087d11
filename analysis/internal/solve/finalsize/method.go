package finalsize

import (
	"errors"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// Method takes no request yet.
var Method = solve.Method{Name: "final-size", Supports: func(solve.Request) error { return errors.New("is not built") }}
