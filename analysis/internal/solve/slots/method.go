package slots

import (
	"errors"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// Method is the slot chain.
var Method = solve.Method{
	Name:     "slot-chain",
	Supports: supports,
	Reach:    reachOf,
	Cost:     cost,
	Law:      func(job *solve.Job, r solve.Request) (*solve.Law, error) { return law(job, r, hasKernel(r.Params)) },
}

var support = model.Support{
	Protocols: []model.Protocol{model.Reversing, model.Hybrid, model.Quasirandom},
	Settings: []model.Setting{
		model.SettingR, model.SettingDelay, model.SettingTiming, model.SettingTies,
		model.SettingSelfCalls, model.SettingUntil,
	},
}

func supports(r solve.Request) error {
	if err := support.Check(r.Params); err != nil {
		return err
	}
	if r.Protocol == model.Hybrid && r.R == 1 {
		return nil // the order of the calls makes no difference
	}
	tiesByDirection := r.Ties == model.ForwardFirst || r.Ties == model.BackwardFirst
	if r.Timing != model.RandomLast || !tiesByDirection {
		return errors.New("takes only the paper's timing, with forward-first or backward-first ties")
	}
	return nil
}
