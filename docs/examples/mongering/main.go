// Mongering is rumorcheck with the rumor mongering of Demers et al., "Epidemic
// algorithms for replicated database maintenance" (1987). docs/extending.md
// walks through it.
package main

import (
	"github.com/rumorcheck/rumorcheck/cmd/cli"
	"github.com/rumorcheck/rumorcheck/model"
)

// mongering pushes to a random node in each round, and stops after R
// unnecessary calls in a row. A call is unnecessary if its target knew the
// rumor before the round.
var mongering = model.Definition{
	Name:  "mongering",
	Uses:  []model.Setting{model.SettingR, model.SettingSelfCalls},
	Stops: true,
	Own:   []int{0}, // the unnecessary calls in a row
	Call: func(t *model.Turn) {
		if t.Push(t.Pick()) == model.KnewBefore {
			t.Own[0]++
		} else {
			t.Own[0] = 0
		}
		if t.Own[0] == t.R {
			t.Stop()
		}
	},
}

func main() { cli.Main(cli.Extension{Protocols: []model.Definition{mongering}}) }
