// Mongering is rumorcheck with the rumor mongering of Demers et al., "Epidemic
// algorithms for replicated database maintenance" (1987), in four variants. R
// stands for their k. docs/extending.md walks through it.
package main

import (
	"github.com/rumorcheck/rumorcheck/cmd/cli"
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

// A node spreads the rumor from the round after it is informed, until it gives up.
type node struct {
	informed, gaveUp bool
	// inVain counts the unnecessary calls in a row.
	inVain int
}

func informed(s node) bool { return s.informed }

func pushOnce(_ model.Params, s node) int {
	if s.informed && !s.gaveUp {
		return 1
	}
	return 0
}

// mongering gives up after R calls in a row that an informed node answered.
var mongering = model.Machine[node, bool]{
	Name:     "mongering",
	Uses:     []model.Setting{model.SettingR},
	Stops:    true,
	Source:   node{informed: true},
	Informed: informed,
	Says:     informed,
	Calls:    pushOnce,
	Next: func(r *model.Round[bool], s node) node {
		switch {
		case !s.informed:
			s.informed = r.CalledWith(true)
		case s.gaveUp:
		case r.Answers(true) == 0:
			s.inVain = 0
		default:
			s.inVain++
			s.gaveUp = s.inVain == r.R
		}
		return s
	},
}

var patient = exhaustive.NewCensusClaim("patient", "no node gives up while more than half are uninformed",
	func(c exhaustive.Census[node], e *exhaustive.Expect) {
		if 2*c.Uninformed() > c.Live() {
			e.AtMost(c.Count(func(s node) bool { return s.gaveUp }), 0)
		}
	})

var extension = cli.Extension{
	Machines: []model.AnyMachine{mongering, coin, blind, pull},
	Claims:   []exhaustive.Claim{patient},
}

func main() { cli.Main(extension) }
