// Package counts goes through every census that a machine can reach, breadth first.
// README.md says why it finds exactly those.
package counts

import (
	"errors"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// Method decides claims about censuses.
var Method = search.Method{
	Name:     "counts",
	Subjects: []search.Subject{search.Censuses},
	Support: model.Support{
		AnyProtocol: true, // such a claim applies to machines alone
		Settings: []model.Setting{
			model.SettingR, model.SettingSelfCalls, model.SettingDistinct,
			model.SettingFanout, model.SettingLoss, model.SettingCrashed,
		},
	},
	Reach: reach,
	Cost:  cost,
	Run:   run,
}

// mostNodes is bounded by the witness, which is built on all pairs of nodes.
const mostNodes = 1024

func reach(t search.Task) error {
	if t.Unreduced {
		return errors.New("a machine is checked on counts alone, and has no unreduced search")
	}
	return t.Within(mostNodes, "on counts")
}

// cost is a guess, for a machine with three states.
func cost(t search.Task) model.Cost {
	const bytesByCensus = 150
	n := float64(t.N)
	censuses := n * n / 2
	return search.Loose.Cost(censuses, censuses*bytesByCensus)
}
