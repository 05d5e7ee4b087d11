// Package finalsize computes how far a machine's rumor gets, without following the
// rounds. README.md has the argument.
package finalsize

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// Method is the final-size method.
var Method = solve.Method{Name: "final-size", Supports: supports, Reach: reach, Cost: cost, Serial: true, Law: law}

var support = model.Support{AnyProtocol: true, Settings: []model.Setting{
	model.SettingR, model.SettingSelfCalls, model.SettingLoss, model.SettingCrashed,
	model.SettingFanout, model.SettingUntil, model.SettingDistinct,
}}

func supports(r solve.Request) error {
	if !r.Protocol.IsMachine() {
		return model.Support{}.Check(r.Params)
	}
	if err := support.Check(r.Params); err != nil {
		return err
	}
	if r.Curve {
		return errNoCurve
	}
	_, err := sendersOf(r.Params)
	return err
}

func law(job *solve.Job, r solve.Request) (*solve.Law, error) {
	senders, err := sendersOf(r.Params)
	if err != nil {
		return nil, err
	}
	if r.Live() == 1 || !senders.source.canFallSilent() {
		return &solve.Law{Untimed: true, Left: []*big.Rat{big.NewRat(1, 1)}}, nil
	}
	job.Expect(r.Live())
	if r.Exact {
		return lawInFractions(job, r, senders)
	}
	return lawInFloats(job, r, senders)
}

// A scalar is a big.Rat or a big.Float.
type scalar[T any] interface {
	*T
	Add(x, y *T) *T
	Mul(x, y *T) *T
	Quo(x, y *T) *T
	SetInt64(x int64) *T
	Sign() int
}

// An arithmetic makes new scalars.
type arithmetic[T any, P scalar[T]] func(*big.Rat) P

// precision is that of the floats in all but the inner loop.
const precision = 128

var (
	fractions arithmetic[big.Rat, *big.Rat]     = func(x *big.Rat) *big.Rat { return new(big.Rat).Set(x) }
	floats    arithmetic[big.Float, *big.Float] = func(x *big.Rat) *big.Float { return newFloat().SetRat(x) }
)

func newFloat() *big.Float { return new(big.Float).SetPrec(precision) }

func (a arithmetic[T, P]) whole(x int) P { return a(new(big.Rat).SetInt64(int64(x))) }

func (a arithmetic[T, P]) zeros(n int) []P {
	all := make([]P, n)
	for i := range all {
		all[i] = a.whole(0)
	}
	return all
}

// addProduct adds x·y to sum.
func (a arithmetic[T, P]) addProduct(sum, x, y P) { sum.Add(sum, P(new(T)).Mul(x, y)) }

// addScaled returns sum + factor·terms, for which it extends and changes sum.
func (a arithmetic[T, P]) addScaled(sum []P, factor P, terms []P) []P {
	sum = append(sum, a.zeros(max(len(terms)-len(sum), 0))...)
	for i, term := range terms {
		a.addProduct(sum[i], factor, term)
	}
	return sum
}

// figures returns, from the law of the nodes left, the chances of missing the goal and
// of reaching it, and the residue.
func (a arithmetic[T, P]) figures(p model.Params, left []P) (never, reached, residue P) {
	never = a.whole(0)
	reached = a.whole(0)
	residue = a.whole(0)
	for nodes, chance := range left {
		if p.Live()-nodes < p.Goal() {
			never.Add(never, chance)
		} else {
			reached.Add(reached, chance)
		}
		a.addProduct(residue, chance, a.whole(nodes))
	}
	residue.Quo(residue, a.whole(p.Live()))
	return never, reached, residue
}
