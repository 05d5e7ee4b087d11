package enumerate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
)

// Plain merges only equal states. It has no rules of its own, so it takes any protocol.
var Plain = method("enumeration", false, model.Support{
	AnyProtocol: true,
	Settings:    append(slices.Clone(ringSettings), model.SettingFanout, model.SettingDistinct, model.SettingGraph),
})

// Reduced also merges states that have the same future.
var Reduced = method("reduced-enumeration", true, model.Support{
	Protocols: []model.Protocol{model.Reversing, model.Hybrid, model.Quasirandom},
	Settings:  ringSettings,
})

var ringSettings = []model.Setting{
	model.SettingR, model.SettingDelay, model.SettingTiming, model.SettingTies, model.SettingLists, model.SettingSelfCalls,
	model.SettingLoss, model.SettingRetry, model.SettingCrashed, model.SettingUntil,
}

// Symmetric enumerates the states of package symmetric. It may fail with
// [symmetric.ErrDeclined], and then leaves the job fit for another method.
var Symmetric = solve.Method{
	Name: "symmetric-enumeration",
	Supports: func(r solve.Request) error {
		if err := symmetric.Supports(r.Params); err != nil {
			return err
		}
		if r.N > symmetric.MaxNodes {
			return fmt.Errorf("takes at most %d nodes", symmetric.MaxNodes)
		}
		return checkAnyTies(r)
	},
	Reach:    func(r solve.Request) solve.Reach { return reach(likeReduced(r), true) },
	Cost:     func(r solve.Request) model.Cost { return cost(likeReduced(r), true) },
	Law:      lawBy(buildSymmetric),
	Extremes: extremesBy(buildSymmetric),
}

func method(name string, reduced bool, support model.Support) solve.Method {
	explore := func(job *solve.Job, p model.Params) (*graph, error) { return build(job, p, reduced) }
	return solve.Method{
		Name: name,
		Supports: func(r solve.Request) error {
			if err := checkAnyTies(r); err != nil {
				return err
			}
			if reduced && r.Lists == model.Shuffled && !r.Loss.IsZero() {
				return errors.New("does not take shuffled lists with loss")
			}
			return support.Check(r.Params)
		},
		Reach:    func(r solve.Request) solve.Reach { return reach(r, reduced) },
		Cost:     func(r solve.Request) model.Cost { return cost(r, reduced) },
		Law:      lawBy(explore),
		Extremes: extremesBy(explore),
	}
}

// checkAnyTies refuses what has no extremes under [model.AnyTies].
func checkAnyTies(r solve.Request) error {
	switch {
	case r.Ties == model.AnyTies && (r.Faulty() || r.Curve):
		return errors.New("takes loss, crashed nodes and the curve only under a tie rule other than any")
	case r.Ties == model.AnyTies && r.Coverage && !r.AlwaysReachesGoal():
		return errors.New("gives the coverage only under a tie rule other than any")
	}
	return nil
}

// An explorer makes the graph of all states up to the goal.
type explorer func(*solve.Job, model.Params) (*graph, error)

// lawBy returns the [solve.Method.Law] of an enumeration.
func lawBy(explore explorer) func(*solve.Job, solve.Request) (*solve.Law, error) {
	return func(job *solve.Job, r solve.Request) (*solve.Law, error) {
		r.Exact = r.Exact || cheapFractions(r.Params)
		return solveWith(func(p model.Params) (*graph, error) { return explore(job, p) }, r)
	}
}

// cheapFractions reports whether fractions are known to cost little more than the
// graph does. They are then used even if floats are asked for.
func cheapFractions(p model.Params) bool { return p.Loss.IsZero() && hasForecast(p) }

// extremesBy returns the [solve.Method.Extremes] of an enumeration, which are fractions.
func extremesBy(explore explorer) func(*solve.Job, solve.Request) (*solve.Bounds, error) {
	return func(job *solve.Job, r solve.Request) (*solve.Bounds, error) {
		g, err := explore(job, r.Params)
		if err != nil {
			return nil, err
		}
		if !g.alwaysEnds() {
			return nil, fmt.Errorf("%v can stop short of its goal or go on for ever, so it has no extremes: take another tie rule", r.Params)
		}
		return g.bounds(r.N)
	}
}
