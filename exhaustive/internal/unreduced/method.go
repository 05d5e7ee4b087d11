// Package unreduced tries every set of crashed nodes, pick and call order on the
// reference itself. The other searches of single runs are tested against it. It also takes
// what they cannot: claims about whole states, definitions that are not Symmetric, and
// runs that never end.
package unreduced

import (
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// Method decides claims about single runs.
var Method = search.Method{
	Name:     "unreduced",
	Subjects: []search.Subject{search.Views, search.States, search.Endings},
	Support: model.Support{
		AnyProtocol: true,
		Settings: []model.Setting{
			model.SettingR, model.SettingDelay, model.SettingTiming, model.SettingTies, model.SettingLists, model.SettingSelfCalls,
			model.SettingCrashed,
		},
	},
	Reach: reach,
	Cost:  cost,
	Run:   run,
}
