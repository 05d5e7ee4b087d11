package enumerate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// Plain merges only equal states. It has no rules of its own, so it takes any protocol.
var Plain = method("enumeration", false, model.Support{
	AnyProtocol: true,
	Settings:    append(slices.Clone(ringSettings), model.SettingFanout, model.SettingDistinct),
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

func method(name string, reduced bool, support model.Support) solve.Method {
	return solve.Method{
		Name: name,
		Supports: func(r solve.Request) error {
			switch {
			case r.Ties == model.AnyTies && (r.Faulty() || r.Curve):
				return errors.New("takes loss, crashed nodes and the curve only under a tie rule other than any")
			case r.Ties == model.AnyTies && r.Coverage && !r.AlwaysReachesGoal():
				return errors.New("gives the coverage only under a tie rule other than any")
			case reduced && r.Lists == model.Shuffled && !r.Loss.IsZero():
				return errors.New("does not take shuffled lists with loss")
			}
			return support.Check(r.Params)
		},
		Reach:    func(r solve.Request) solve.Reach { return reach(r, reduced) },
		Cost:     func(r solve.Request) model.Cost { return cost(r, reduced) },
		Law:      func(job *solve.Job, r solve.Request) (*solve.Law, error) { return law(job, r, reduced) },
		Extremes: func(job *solve.Job, r solve.Request) (*solve.Bounds, error) { return extremes(job, r, reduced) },
	}
}

// law returns the distribution of T. With reduced set it merges states that have
// the same future, and not only those that are equal.
func law(job *solve.Job, r solve.Request, reduced bool) (*solve.Law, error) {
	r.Exact = r.Exact || cheapFractions(r.Params)
	return solveWith(func(p model.Params) (*graph, error) { return build(job, p, reduced) }, r)
}

// cheapFractions reports whether fractions are known to cost little more than the
// graph does. They are then used even if floats are asked for.
func cheapFractions(p model.Params) bool { return p.Loss.IsZero() && p.Protocol.HasForecast() }

// extremes returns what the schedulers of [model.AnyTies] can bring about, in
// fractions. It merges states as [law] does.
func extremes(job *solve.Job, r solve.Request, reduced bool) (*solve.Bounds, error) {
	g, err := build(job, r.Params, reduced)
	if err != nil {
		return nil, err
	}
	if !g.alwaysEnds() {
		return nil, fmt.Errorf("%v can stop short of its goal or go on for ever, so it has no extremes: take another tie rule", r.Params)
	}
	return g.bounds(r.N)
}
