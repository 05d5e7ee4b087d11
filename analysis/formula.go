package analysis

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// Default values for the two quantities that the theorems leave free.
const (
	DefaultEps = 0.1
	DefaultH   = 1.0
)

// FormulaArgs are the arguments of the formulas.
type FormulaArgs struct {
	// N is the number of nodes, and R the number of trials of each.
	N int64
	R int
	// Eps is the theorems' arbitrarily small constant ε, above 0 and below 1.
	Eps float64
	// H is the value at N of their arbitrarily slow function h, at least 0.
	H float64
}

// Validate reports the first argument that is out of range.
func (a FormulaArgs) Validate() error {
	switch {
	case a.N < 1:
		return fmt.Errorf("n is %d, but must be at least 1", a.N)
	case a.R < 1 || a.R > model.MaxR:
		return fmt.Errorf("the number of trials R is %d, but must be from 1 to %d", a.R, model.MaxR)
	case !(a.Eps > 0 && a.Eps < 1):
		return fmt.Errorf("ε is %g, but must be above 0 and below 1", a.Eps)
	case !(a.H >= 0) || math.IsInf(a.H, 0):
		return fmt.Errorf("h is %g, but must be finite and at least 0", a.H)
	}
	return nil
}

// A FormulaKind says how a formula relates to the quantity it is about.
type FormulaKind string

// The kinds of formula.
const (
	UpperBound FormulaKind = "upper bound"
	LowerBound FormulaKind = "lower bound"
	Estimate   FormulaKind = "estimate"
)

// A Quantity is what a formula is about.
type Quantity string

// The quantities. Messages are all calls made until every node has stopped.
const (
	Rounds   Quantity = "rounds"
	Messages Quantity = "messages"
)

// A Formula is a statement from the literature or from exhaustive/proof, and its value.
type Formula struct {
	// Name identifies the statement, as in "theorem1". A statement with two
	// regimes of R is two formulas of one name, of which one applies.
	Name       string
	Source     string
	Expression string
	Kind       FormulaKind
	Quantity   Quantity
	// Asymptotic marks a statement about n → ∞, which no one n can refute.
	Asymptotic bool
	Protocols  []model.Protocol
	// Condition is the range of R or n that the formula is for, as in
	// "R ≤ ½√(ln n)". It is empty if there is no restriction.
	Condition string
	// Value is known only if the arguments meet the Condition. It is an exact
	// integer unless the formula is Asymptotic.
	Value Number
}

// reversingTight names the tight formula of reversing, whose proof needs the timing rule.
const reversingTight = "reversing-tight"

// Formulas evaluates every formula about the protocols without faults. The list is the same for all arguments,
// apart from the values.
func Formulas(a FormulaArgs) ([]Formula, error) {
	if err := a.Validate(); err != nil {
		return nil, err
	}
	var (
		reversing = []model.Protocol{model.Reversing}
		hybrid    = []model.Protocol{model.Hybrid}
		quasi     = []model.Protocol{model.Quasirandom}
		push      = []model.Protocol{model.Push}
		pushing   = []model.Protocol{model.Reversing, model.Hybrid, model.Quasirandom, model.Push, model.Doubling}
		stopping  = []model.Protocol{model.Reversing, model.Hybrid, model.Doubling}

		r, eps, h = float64(a.R), a.Eps, a.H
		lg, ln    = math.Log2(float64(a.N)), math.Log(float64(a.N))
		list      []Formula
	)
	type regime struct {
		condition  string
		applies    bool
		expression string
		value      float64
	}
	asymptotic := func(name, source string, kind FormulaKind, about []model.Protocol, regimes ...regime) {
		for _, g := range regimes {
			f := Formula{
				Name: name, Source: source, Expression: g.expression, Kind: kind,
				Quantity: Rounds, Asymptotic: true, Protocols: about, Condition: g.condition,
			}
			if g.applies {
				f.Value = number(new(big.Rat).SetFloat64(g.value), false)
			}
			list = append(list, f)
		}
	}
	// certain adds a formula that holds for every run, with the value x·y.
	certain := func(name, source, expression string, kind FormulaKind, q Quantity, about []model.Protocol, x int64, y int) {
		value := big.NewRat(x, 1)
		value.Mul(value, big.NewRat(int64(y), 1))
		list = append(list, Formula{
			Name: name, Source: source, Expression: expression, Kind: kind,
			Quantity: q, Protocols: about, Value: number(value, true),
		})
	}

	few := r <= math.Sqrt(ln)/2
	asymptotic("theorem1", "Winzen 2011, Theorem 1", UpperBound, reversing,
		regime{"R ≤ ½√(ln n)", few, "log₂ n + ⌈(1+ε) ln n/(2R)⌉ + 2R + h", lg + math.Ceil((1+eps)*ln/(2*r)) + 2*r + h},
		regime{"R > ½√(ln n)", !few, "log₂ n + (2+ε)√(ln n)", lg + (2+eps)*math.Sqrt(ln)})
	few = r <= math.Sqrt((1-eps)*ln)
	asymptotic("theorem2", "Winzen 2011, Theorem 2", LowerBound, reversing,
		regime{"R ≤ √((1−ε) ln n)", few, "log₂ n + (1−ε) ln n/(2R) + R/2", lg + (1-eps)*ln/(2*r) + r/2},
		regime{"R > √((1−ε) ln n)", !few, "log₂ n + √((1−ε) ln n)", lg + math.Sqrt((1-eps)*ln)})
	few = r <= math.Sqrt(ln)
	asymptotic("doerr-fouz-upper", "Doerr and Fouz 2010", UpperBound, hybrid,
		regime{"R ≤ √(ln n)", few, "log₂ n + (1+ε) ln n/R + R + h", lg + (1+eps)*ln/r + r + h},
		regime{"R > √(ln n)", !few, "log₂ n + (2+ε)√(ln n)", lg + (2+eps)*math.Sqrt(ln)})
	few = r <= math.Sqrt(2*(1-eps)*ln)
	asymptotic("doerr-fouz-lower", "Doerr and Fouz 2010", LowerBound, hybrid,
		regime{"R ≤ √(2(1−ε) ln n)", few, "log₂ n + (1−ε) ln n/R + R/2", lg + (1-eps)*ln/r + r/2},
		regime{"R > √(2(1−ε) ln n)", !few, "log₂ n + √((2−ε) ln n)", lg + math.Sqrt((2-eps)*ln)})
	asymptotic("fountoulakis-huber-upper", "Fountoulakis and Huber 2009", UpperBound, quasi,
		regime{"", true, "log₂ n + ln n + h", lg + ln + h})
	asymptotic("fountoulakis-huber-lower", "Fountoulakis and Huber 2009", LowerBound, quasi,
		regime{"n ≥ 3", a.N >= 3, "log₂ n + ln n − 4 ln ln n", lg + ln - 4*math.Log(ln)})
	asymptotic("frieze-grimmett", "Frieze and Grimmett 1985; Angelopoulos et al. 2009", Estimate,
		[]model.Protocol{model.Push, model.Quasirandom}, regime{"", true, "log₂ n + ln n", lg + ln})
	asymptotic("pittel-upper", "Pittel 1987", UpperBound, push, regime{"", true, "log₂ n + ln n + h", lg + ln + h})
	asymptotic("pittel-lower", "Pittel 1987", LowerBound, push, regime{"", true, "log₂ n + ln n − h", lg + ln - h})
	asymptotic("pull-estimate", "Doerr and Kostrygin 2017", Estimate, []model.Protocol{model.Pull},
		regime{"n ≥ 3", a.N >= 3, "log₂ n + log₂ ln n", lg + math.Log2(ln)})
	asymptotic("push-pull-estimate", "Karp et al. 2000; Doerr and Kostrygin 2017", Estimate, []model.Protocol{model.PushPull},
		regime{"n ≥ 3", a.N >= 3, "log₃ n + log₂ ln n", ln/math.Log(3) + math.Log2(ln)})

	certain("fewest-rounds", "Winzen 2011, Section 1", "⌈log₂ n⌉", LowerBound, Rounds, pushing, 1, bits.Len64(uint64(a.N-1)))
	certain("reversing-messages", "Winzen 2011, Theorem 1", "n(2R+1)", UpperBound, Messages, reversing, a.N, 2*a.R+1)
	certain("hybrid-messages", "Doerr and Fouz 2010", "n(R+1)", UpperBound, Messages, hybrid, a.N, a.R+1)
	certain("fewest-messages", "Winzen 2011, Section 1", "n−1", LowerBound, Messages, stopping, a.N-1, 1)

	// The tight formulas are log₂ n + F, with the F(R) and F(R/2) of exhaustive/proof/Theorems.v.
	// As T − log₂ n is only within a factor 1±ε of F, they are estimates and not bounds.
	const proved = "proved in Coq as n → ∞"
	few = r <= math.Sqrt(ln/2)
	asymptotic(reversingTight, proved, Estimate, reversing,
		regime{"R ≤ √(½ ln n)", few, "log₂ n + ln n/(2R) + R", lg + ln/(2*r) + r},
		regime{"R > √(½ ln n)", !few, "log₂ n + √(2 ln n)", lg + math.Sqrt(2*ln)})
	few = r <= math.Sqrt(2*ln)
	asymptotic("hybrid-tight", proved, Estimate, hybrid,
		regime{"R ≤ √(2 ln n)", few, "log₂ n + ln n/R + R/2", lg + ln/r + r/2},
		regime{"R > √(2 ln n)", !few, "log₂ n + √(2 ln n)", lg + math.Sqrt(2*ln)})
	return list, nil
}

// FormulasFor evaluates the formulas that speak of p, with ε and h as in
// [FormulaArgs]. Those of [Formulas] assume that all nodes are to be informed, by
// one call a round that always arrives, and the asymptotic ones that there is no
// delay. The tight formula of reversing also assumes the timing rule. Under any
// other setting, such as a graph, they are left out.
func FormulasFor(p model.Params, eps, h float64) ([]Formula, error) {
	list, err := Formulas(FormulaArgs{N: int64(p.N), R: max(p.R, 1), Eps: eps, H: h})
	if err != nil {
		return nil, err
	}
	plain := []model.Setting{
		model.SettingR, model.SettingDelay, model.SettingTiming, model.SettingTies, model.SettingLists, model.SettingSelfCalls,
	}
	if (model.Support{AnyProtocol: true, Settings: plain}).Check(p) == nil {
		return slices.DeleteFunc(list, func(f Formula) bool {
			delayed := f.Asymptotic && p.Delay != 0
			lacksTimingRule := f.Name == reversingTight && p.Timing != model.RandomLast
			return !f.Value.Known() || !slices.Contains(f.Protocols, p.Protocol) || delayed || lacksTimingRule
		}), nil
	}
	lossy := model.Support{Protocols: []model.Protocol{model.Quasirandom}, Settings: append(plain, model.SettingLoss)}
	if lossy.Check(p) != nil {
		return nil, nil
	}
	arrives, _ := new(big.Rat).Sub(big.NewRat(1, 1), p.Loss.Rat()).Float64()
	ln := math.Log(float64(p.N))
	return []Formula{{
		Name: "doerr-huber-levavi", Source: "Doerr, Huber and Levavi 2010", Kind: UpperBound, Quantity: Rounds, Asymptotic: true,
		Protocols: lossy.Protocols, Expression: "(1+ε)(log₂ n/log₂(2−q) + ln n/(1−q))", Condition: "loss q",
		Value: number(new(big.Rat).SetFloat64((1+eps)*(ln/math.Log1p(arrives)+ln/arrives)), false),
	}}, nil
}

// upperBounds names the asymptotic upper bound on the rounds of each protocol.
var upperBounds = map[model.Protocol]string{
	model.Reversing:   "theorem1",
	model.Hybrid:      "doerr-fouz-upper",
	model.Quasirandom: "fountoulakis-huber-upper",
	model.Push:        "pittel-upper",
}

func upperBound(p model.Protocol, a FormulaArgs) (float64, error) {
	list, err := Formulas(a)
	if err != nil {
		return 0, err
	}
	for _, f := range list {
		if f.Name == upperBounds[p] && f.Value.Known() {
			return f.Value.Float64(), nil
		}
	}
	return 0, fmt.Errorf("the paper gives no upper bound for protocol %q", p)
}

// BestR returns the least R that minimises the upper bound on the rounds of
// reversing or hybrid, and that bound. It does not look at a.R.
func BestR(p model.Protocol, a FormulaArgs) (r int, rounds float64, err error) {
	if !p.Uses(model.SettingR) {
		return 0, 0, fmt.Errorf("protocol %q has no number of trials to choose", p)
	}
	// Both bounds are constant once R > √(ln n), and √(ln 2^63) < 7.
	for a.R = 1; a.R <= 7; a.R++ {
		bound, err := upperBound(p, a)
		if err != nil {
			return 0, 0, err
		}
		if r == 0 || bound < rounds {
			r, rounds = a.R, bound
		}
	}
	return r, rounds, nil
}

// An Improvement compares the upper bound on the rounds of reversing with that
// of another protocol. A ratio of 0.8 is an improvement of 20%.
type Improvement struct {
	Over model.Protocol
	// Ratio is that of the two bounds at the arguments. It is 1 if both are 0.
	Ratio float64
	// Limit is the ratio as n → ∞ and ε → 0, which is what the paper quotes.
	Limit float64
}

// Improvements compares reversing with hybrid at the same R, and then with
// quasirandom.
func Improvements(a FormulaArgs) ([]Improvement, error) {
	ours, err := upperBound(model.Reversing, a)
	if err != nil {
		return nil, err
	}
	// In the limit, a protocol with w walks a node takes log₂ n + (ln n)/w rounds.
	perLn := func(walks int) float64 { return 1/math.Ln2 + 1/float64(walks) }
	list := []Improvement{
		{model.Hybrid, 1, perLn(2*a.R) / perLn(a.R)},
		{model.Quasirandom, 1, perLn(2*a.R) / perLn(1)},
	}
	for i := range list {
		theirs, err := upperBound(list[i].Over, a)
		if err != nil {
			return nil, err
		}
		if theirs > 0 {
			list[i].Ratio = ours / theirs
		}
	}
	return list, nil
}
