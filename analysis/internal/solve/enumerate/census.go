package enumerate

import (
	"errors"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// Census takes no request yet.
var Census = solve.Method{Name: "census-chain", Supports: func(solve.Request) error { return errors.New("is not built") }}
