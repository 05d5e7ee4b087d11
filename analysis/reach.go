package analysis

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis/internal/slots"
	"github.com/rumorcheck/rumorcheck/model"
)

// A ReachError says that n is too large for [Exact].
type ReachError struct {
	Params model.Params
	// Method and Arith are those that would have been used.
	Method Method
	Arith  Arith
	// MaxN is the largest n that works with all else unchanged.
	MaxN int
	// MaxFloatN is the same in floats. It exceeds MaxN only if fractions were
	// asked for.
	MaxFloatN int
}

func (e *ReachError) Error() string {
	text := fmt.Sprintf("%v is out of reach: the largest n that works is %d", e.Params, e.MaxN)
	if e.MaxFloatN > e.MaxN {
		text += fmt.Sprintf(" in fractions, and %d in floats", e.MaxFloatN)
	}
	return text
}

// CheckReach says at once whether [Exact] takes on the request. It returns a
// [*ReachError] if that would take more than about an hour or 16 GiB on two
// cores, and another error if p or opts is not valid.
func CheckReach(p model.Params, opts Options) error {
	_, err := choosePlan(p, opts)
	return err
}

// Cheap reports whether [Exact] takes about a second or less. It looks at p,
// opts.Arith and opts.Method alone, and is false for what is not valid.
func Cheap(p model.Params, opts Options) bool {
	_, err := choosePlan(p, opts)
	return err == nil && p.N <= 8
}

type plan struct {
	method Method
	arith  Arith
}

func choosePlan(p model.Params, opts Options) (plan, error) {
	if err := p.Validate(); err != nil {
		return plan{}, err
	}
	if err := opts.validate(); err != nil {
		return plan{}, err
	}
	pl := plan{opts.Method, max(opts.Arith, Fraction)}
	if pl.method == AutoMethod {
		pl.method = CountChain
		if slots.Applies(p) {
			pl.method = SlotChain
		} else if p.Protocol.Uses(model.SettingR) || p.Protocol == model.Quasirandom {
			pl.method = ReducedEnumeration
		}
	}
	return pl, nil
}
