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
	pointer := exhaustive.NewCensusClaim("pointer", "", func(_ exhaustive.Census[*mood], e *exhaustive.Expect) { e.True(false) })
	// Only a run that informs everyone keeps this bound.
	timely := exhaustive.NewRunClaim("timely", "", func(end exhaustive.Ending, e *exhaustive.Expect) {
		e.AtMost(2*end.Time, 2*end.Params.N)
	})
	mistyped := exhaustive.NewRunClaim("mistyped", "", func(_ exhaustive.Ending, e *exhaustive.Expect) { e.True(false) })
	last := 1
	gradual := exhaustive.NewCensusClaim("gradual", "at most one new node a round",
		func(c exhaustive.Census[any], e *exhaustive.Expect) {
			e.True(c.Informed() <= last+1)
			last = c.Informed()
		})
	// Each node informs the next, but there is no next one for node 2.
	short := model.Definition{Name: "short", Stops: true, Call: func(t *model.Turn) {
		t.Push(min(t.ID+1, t.N-1, 2))
		t.Stop()
	}}
	restless := fickle
	restless.Name = "restless"
	return Extension{
		Protocols: []model.Definition{short},
		Machines:  []model.AnyMachine{fickle, restless},
		Claims:    []exhaustive.Claim{patient, keen, pointer, timely, mistyped.Only("revresing"), gradual.Only("restless")},
	}
}
