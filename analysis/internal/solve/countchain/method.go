package countchain

import (
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// Method is the count chain.
var Method = solve.Method{Name: "count-chain", Supports: supports, Reach: reach, Cost: cost, Law: law}

var (
	doublingSupport = model.Support{
		Protocols: []model.Protocol{model.Doubling},
		Settings:  []model.Setting{model.SettingUntil},
	}
	epidemicSupport = model.Support{
		Protocols: []model.Protocol{model.Push, model.Pull, model.PushPull},
		Settings: []model.Setting{
			model.SettingSelfCalls, model.SettingLoss, model.SettingCrashed, model.SettingFanout, model.SettingUntil,
		},
	}
)

func supports(r solve.Request) error {
	if r.Protocol == model.Doubling {
		return doublingSupport.Check(r.Params)
	}
	return epidemicSupport.Check(r.Params)
}
