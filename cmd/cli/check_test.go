package cli

import (
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

// A mood is the state of a node of the machine "fickle".
type mood string

// censusExtension is that of the script on checking machines.
func censusExtension() Extension {
	fickle := model.Machine[mood, bool]{
		Name:     "fickle",
		Source:   "eager",
		Others:   "unaware",
		Informed: func(m mood) bool { return m != "unaware" },
		Says:     func(m mood) bool { return m != "unaware" },
		Calls: func(_ model.Params, m mood) int {
			if m == "eager" {
				return 1
			}
			return 0
		},
		Next: func(r *model.Round[bool], m mood) mood {
			switch {
			case m == "unaware" && r.CalledWith(true):
				return "eager"
			case m == "eager" && r.Answers(true) > 0 && r.Coin(1, 2):
				return "bored"
			}
			return m
		},
	}
	patient := exhaustive.NewCensusClaim("patient", "no node gives up while more than half are uninformed",
		func(c exhaustive.Census[any], e *exhaustive.Expect) {
			if c.Silent() > 0 {
				e.AtMost(c.Uninformed(), c.Live()/2)
			}
		})
	keen := exhaustive.NewCensusClaim("keen", "at most one node is bored",
		func(c exhaustive.Census[mood], e *exhaustive.Expect) {
			e.AtMost(c.Count(func(m mood) bool { return m == "bored" }), 1)
		})
	return Extension{Machines: []model.AnyMachine{fickle}, Claims: []exhaustive.Claim{patient, keen}}
}
