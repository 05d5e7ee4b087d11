package analysis

import (
	"errors"
	"fmt"
	"strings"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve/countchain"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve/enumerate"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve/finalsize"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve/slots"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
)

// methods is where an exact method plugs in.
var methods = []*solve.Method{
	Enumeration:          &enumerate.Plain,
	ReducedEnumeration:   &enumerate.Reduced,
	SlotChain:            &slots.Method,
	CountChain:           &countchain.Method,
	CensusChain:          &enumerate.Census,
	FinalSize:            &finalsize.Method,
	SymmetricEnumeration: &enumerate.Symmetric,
}

// preferred lists the methods that compute T. The default is the first that supports a request.
var preferred = []Method{CensusChain, CountChain, SlotChain, ReducedEnumeration, SymmetricEnumeration, Enumeration}

// A ReachError says that n is too large for [Exact].
type ReachError struct {
	Params model.Params
	// Method and Arith are those that would have been used.
	Method Method
	Arith  Arith
	// MaxN is the largest n that works with all else unchanged, or 0 if there
	// is none. For a user's protocol or a graph it is the largest that is tried.
	MaxN int
	// MaxFloatN is the same in floats. It exceeds MaxN only if fractions were
	// asked for.
	MaxFloatN int
}

func (e *ReachError) Error() string {
	switch {
	case e.Params.Overlay() != "":
		return fmt.Sprintf("%v is out of reach: a graph is tried up to n=%d, as far as memory allows", e.Params, enumerate.MostOnGraph)
	case e.MaxFloatN == 0 && e.Method == CountChain && e.Params.Until == 0:
		return fmt.Sprintf("%v is out of reach: its runs take too many rounds to list", e.Params)
	case e.MaxFloatN == 0:
		return fmt.Sprintf("%v is out of reach, and so is every smaller n that its settings allow", e.Params)
	case e.MaxN == 0:
		return fmt.Sprintf("%v is out of reach in fractions: the largest n that works in floats is %d", e.Params, e.MaxFloatN)
	case e.Method == FinalSize: // its cost is known for any protocol
	case e.Params.Protocol.IsMachine():
		return fmt.Sprintf("%v is out of reach: %v is tried up to n=%d, as far as memory allows", e.Params, e.Method, e.MaxN)
	case !e.Params.Protocol.HasForecast():
		return fmt.Sprintf("%v is out of reach: a user's protocol is tried up to n=%d, as far as memory allows%s",
			e.Params, e.MaxN, symmetric.Hint(e.Params.Protocol))
	}
	text := fmt.Sprintf("%v is out of reach: the largest n that works is %d", e.Params, e.MaxN)
	if e.MaxFloatN > e.MaxN {
		text += fmt.Sprintf(" in fractions, and %d in floats", e.MaxFloatN)
	}
	return text
}

// CheckReach says at once whether [Exact] takes on the request. It returns a
// [*ReachError] if n is past a fixed limit, which stands for about an hour or 16 GiB
// on two cores, and another error if p or opts is not valid or the method does not
// support them. What a user's protocol takes is not known, so it is tried up to
// n=4096, and memory decides. So it does on a graph, up to n=128. A random graph is refused.
func CheckReach(p model.Params, opts Options) error {
	_, err := choosePlan(p, opts)
	return err
}

// ChooseMethod returns the method that [Exact] starts with, which is never [AutoMethod].
// It fails as [CheckReach] does.
func ChooseMethod(p model.Params, opts Options) (Method, error) {
	plan, err := choosePlan(p, opts)
	return plan.method, err
}

// Cheap reports whether the work of [Exact] is within a fixed limit, which stands for
// about a second. It looks at p, opts.Arith, opts.Method and opts.Curve alone, and is
// false for what is not valid.
func Cheap(p model.Params, opts Options) bool {
	plan, err := choosePlan(p, opts)
	return err == nil && plan.cheap
}

// EstimateExact forecasts the work and the memory of [Exact], and gives a coarse time
// from the work. For a user's protocol it can only guess. On a graph it has no forecast,
// and the work is 0. It fails as [CheckReach] does.
func EstimateExact(p model.Params, opts Options) (model.Cost, error) {
	plan, err := choosePlan(p, opts)
	if err != nil {
		return model.Cost{}, err
	}
	method := methods[plan.method]
	cost := method.Cost(plan.request)
	cost.Seconds = cost.Work / model.WorkPerSecond
	if method.Serial {
		cost.Serial = cost.Seconds
	}
	return cost, nil
}

// A plan is how a request is met.
type plan struct {
	request solve.Request
	method  Method
	arith   Arith
	cheap   bool
}

func choosePlan(p model.Params, opts Options) (plan, error) {
	if err := p.Validate(); err != nil {
		return plan{}, err
	}
	if err := opts.validate(); err != nil {
		return plan{}, err
	}
	request := solve.Request{Params: p, Curve: opts.Curve, Coverage: opts.Coverage}
	if opts.Method == AutoMethod {
		return defaultPlan(request, opts)
	}
	refusal := opts.Method.refusal(request, opts)
	if refusal == nil {
		return planWith(opts.Method, request, opts)
	}
	instead, err := defaultPlan(request, opts)
	if _, tooLarge := errors.AsType[*ReachError](err); tooLarge {
		return plan{}, fmt.Errorf("%w, and n is too large for the other methods", refusal)
	}
	if err != nil {
		return plan{}, err
	}
	return plan{}, fmt.Errorf("%w: use %v", refusal, instead.method)
}

// refusal says why a method other than [AutoMethod] cannot meet the request at any n, or is nil.
func (m Method) refusal(r solve.Request, opts Options) error {
	if _, err := m.resolve(r); err != nil {
		return err
	}
	if m == FinalSize && opts.NeedsTime {
		return fmt.Errorf("the method %v does not compute T", m)
	}
	return nil
}

// defaultPlan returns the plan of [AutoMethod].
func defaultPlan(request solve.Request, opts Options) (plan, error) {
	method, err := AutoMethod.resolve(request)
	if err != nil {
		return plan{}, err
	}
	timed, err := planWith(method, request, opts)
	mayDropTime := FinalSize.refusal(request, opts) == nil
	if !mayDropTime {
		return timed, err
	}
	if err == nil && lawIsAffordable(methods[method].Cost(timed.request)) {
		return timed, nil
	}
	return planWith(FinalSize, request, opts)
}

// lawIsAffordable reports whether the law of T is computed by default, where the final
// size can be had without it.
func lawIsAffordable(cost model.Cost) bool {
	const (
		mostWork  = 150 * solve.CheapWork
		mostBytes = 2 << 30
	)
	return cost.Work <= mostWork && cost.Bytes <= mostBytes
}

// planWith returns the plan for a method that supports the request.
func planWith(method Method, request solve.Request, opts Options) (plan, error) {
	p := request.Params
	reach := methods[method].Reach(request)
	arith, limit := Fraction, reach.Fraction
	floatsPay := reach.FloatsFaster && p.N > reach.Fraction.Cheap
	if opts.Arith == Float || opts.Arith == AutoArith && floatsPay {
		arith, limit = Float, reach.Float
	}
	if p.N > limit.Most {
		anyGraph := p
		anyGraph.Graph = "" // which need not have a member of just that size
		most := ifValidSize(anyGraph, limit.Most)
		mostInFloats := ifValidSize(anyGraph, reach.Float.Most)
		return plan{}, &ReachError{Params: p, Method: method, Arith: arith, MaxN: most, MaxFloatN: mostInFloats}
	}
	request.Exact = arith == Fraction
	return plan{request: request, method: method, arith: arith, cheap: p.N <= limit.Cheap}, nil
}

// ifValidSize returns n, or 0 if p's crashed nodes and goal do not fit so few nodes.
func ifValidSize(p model.Params, n int) int {
	p.N = n
	if p.Validate() != nil {
		return 0
	}
	return n
}

// resolve returns the method that m stands for, or why it does not support r.
func (m Method) resolve(r solve.Request) (Method, error) {
	if r.Graph.IsRandom() {
		return 0, fmt.Errorf("no exact method applies to %v: each run draws a graph of its own, "+
			"and there are too many to try them all; simulate it, or give one fixed graph", r.Params)
	}
	if m != AutoMethod {
		if err := methods[m].Supports(r); err != nil {
			return 0, fmt.Errorf("the method %v does not apply to %v, as it %w", m, r.Params, err)
		}
		return m, nil
	}
	for _, candidate := range preferred {
		if methods[candidate].Supports(r) == nil {
			return candidate, nil
		}
	}
	return 0, fmt.Errorf("no exact method applies to %v: %s", r.Params, refusals(r))
}

// refusals says of each method that does not support r why not.
func refusals(r solve.Request) string {
	var all []string
	for _, method := range methods[AutoMethod+1:] {
		if err := method.Supports(r); err != nil {
			all = append(all, fmt.Sprint(method.Name, " ", err))
		}
	}
	return strings.Join(all, "; ")
}
