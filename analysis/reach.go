package analysis

import (
	"fmt"
	"math"

	"github.com/rumorcheck/rumorcheck/analysis/internal/counts"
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
// [*ReachError] if that could take more than about an hour or 16 GiB on two
// cores, and another error if p or opts is not valid.
func CheckReach(p model.Params, opts Options) error {
	_, err := choosePlan(p, opts)
	return err
}

// Cheap reports whether [Exact] takes about a second or less. It looks at p,
// opts.Arith and opts.Method alone, and is false for what is not valid.
func Cheap(p model.Params, opts Options) bool {
	plan, err := choosePlan(p, opts)
	return err == nil && plan.cheap
}

// A plan is how a request is met.
type plan struct {
	method Method
	arith  Arith
	cheap  bool
}

func choosePlan(p model.Params, opts Options) (plan, error) {
	if err := p.Validate(); err != nil {
		return plan{}, err
	}
	if err := opts.validate(); err != nil {
		return plan{}, err
	}
	method := opts.Method
	if method == AutoMethod {
		method = CountChain // the methods are in order of reach
		for !method.appliesTo(p) {
			method--
		}
	} else if !method.appliesTo(p) {
		return plan{}, fmt.Errorf("the method %v does not apply to %v", method, p)
	}

	reach := reachOf(p, method)
	arith, limit := Fraction, reach.fraction
	if opts.Arith == Float || opts.Arith == AutoArith && method >= SlotChain && p.N > limit.cheap {
		arith, limit = Float, reach.float
	}
	if p.N > limit.most {
		return plan{}, &ReachError{p, method, arith, limit.most, reach.float.most}
	}
	return plan{method, arith, p.N <= limit.cheap}, nil
}

func (m Method) appliesTo(p model.Params) bool {
	switch m {
	case CountChain:
		return counts.Applies(p)
	case SlotChain:
		return slots.Applies(p)
	case ReducedEnumeration:
		return p.Protocol.Uses(model.SettingR) || p.Lists == model.Shuffled
	}
	return true
}

// sizes are the largest n that is cheap, and the largest that is taken on. They
// come from runs of a few seconds and the growth seen there; see docs/exact.md.
type sizes struct{ cheap, most int }

type reach struct{ fraction, float sizes }

// plus moves all sizes by so many nodes.
func (r reach) plus(nodes int) reach {
	return reach{
		sizes{r.fraction.cheap + nodes, r.fraction.most + nodes},
		sizes{r.float.cheap + nodes, r.float.most + nodes},
	}
}

// orUpTo returns the better of r and of a shortcut that applies up to n nodes.
func (r reach) orUpTo(n int, shortcut reach) reach {
	better := func(a, b sizes) sizes { return sizes{max(a.cheap, min(b.cheap, n)), max(a.most, min(b.most, n))} }
	return reach{better(r.fraction, shortcut.fraction), better(r.float, shortcut.float)}
}

// reachOf returns how far a method goes. It does not look at p.N.
func reachOf(p model.Params, method Method) reach {
	switch {
	case method == SlotChain && p.Protocol == model.Reversing:
		return reversingReach(p)
	case method == SlotChain:
		return oneWayReach(p)
	case method == CountChain && p.Protocol == model.Doubling:
		return reach{sizes{math.MaxInt, math.MaxInt}, sizes{math.MaxInt, math.MaxInt}}
	case method == CountChain:
		return reach{sizes{44, 150}, sizes{700, 8192}}
	case method == ReducedEnumeration:
		return reach{reducedSizes(p), reducedSizes(p)}
	}
	return reach{plainSizes(p), plainSizes(p)}
}

func reversingReach(p model.Params) reach {
	kernel := reach{sizes{48, 176}, sizes{72, 288}}
	switch {
	case p.R == 1:
		return kernel
	case p.Delay == 0 && p.R == 2:
		return reach{sizes{18, 35}, sizes{21, 36}}
	case p.Delay == 0: // up to 2R nodes, hardly a node runs out of trials
		return reach{sizes{16, 26}, sizes{18, 26}}.plus(min(p.R-3, 5)).orUpTo(2*p.R, reach{sizes{22, 44}, sizes{26, 56}})
	case p.R == 2:
		return reach{sizes{18, 33}, sizes{21, 34}}.plus(min(max(p.Delay-2, 0), 6)).orUpTo(p.Delay, kernel)
	}
	return reach{sizes{15, 24}, sizes{17, 24}}.plus(min(p.Delay-1, 6)).orUpTo(p.Delay, kernel)
}

// oneWayReach is for hybrid and quasirandom.
func oneWayReach(p model.Params) reach {
	byR := []reach{
		{sizes{100, 448}, sizes{200, 800}}, // floats would underflow from about n = 875
		{sizes{22, 60}, sizes{30, 80}},
		{sizes{16, 35}, sizes{21, 36}},
		{sizes{14, 26}, sizes{17, 28}},
		{sizes{13, 22}, sizes{15, 23}},
		{sizes{13, 20}, sizes{15, 20}},
	}
	// Up to R nodes, no node runs out of trials.
	return byR[min(max(p.R, 1), len(byR))-1].orUpTo(p.R, reach{sizes{24, 60}, sizes{44, 64}})
}

// chosenTies reports whether the enumeration has to try every order of calls.
func chosenTies(p model.Params) bool { return p.Ties == model.RandomTies || p.Ties == model.AnyTies }

func reducedSizes(p model.Params) sizes {
	var byR [3]sizes
	switch {
	case p.Lists == model.Shuffled:
		return sizes{10, 14}
	case p.Ties == model.ByID:
		byR = [3]sizes{{11, 14}, {10, 13}, {10, 13}}
	case p.Timing == model.RandomLast:
		byR = [3]sizes{{14, 21}, {11, 16}, {10, 14}}
	case chosenTies(p):
		byR = [3]sizes{{11, 16}, {8, 12}, {8, 11}}
	default:
		byR = [3]sizes{{12, 18}, {10, 14}, {10, 13}}
	}
	s := byR[min(p.R, len(byR))-1]
	if p.R > 1 && p.Delay > 0 || p.R > 2 && p.Protocol == model.Hybrid {
		s = sizes{s.cheap - 1, s.most - 1}
	}
	return s
}

func plainSizes(p model.Params) sizes {
	switch {
	case p.Protocol == model.Doubling:
		return sizes{1024, 4096}
	case p.Lists == model.Shuffled:
		return sizes{4, 5}
	case p.Protocol == model.Quasirandom:
		return sizes{8, 9}
	case !p.Protocol.Uses(model.SettingR):
		return sizes{9, 13}
	case chosenTies(p):
		return sizes{6, 8}
	}
	return sizes{8, 10}
}
