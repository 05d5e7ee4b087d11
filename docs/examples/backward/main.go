// Backward is rumorcheck with one more protocol and one more claim.
// docs/extending.md walks through it.
package main

import (
	"github.com/rumorcheck/rumorcheck/cmd/cli"
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

// backward is the reversing protocol with its two walks exchanged: a trial
// walks backward from its anchor, and then forward.
var backward = model.Definition{
	Name:  "backward",
	Uses:  []model.Setting{model.SettingR, model.SettingTiming, model.SettingTies, model.SettingRetry},
	Stops: true,
	// Its rules go by no node's number, which takes check and exact much further.
	Symmetric: true,
	Start: func(t *model.Turn) {
		if t.ID == 0 {
			t.Walk(model.Backward, 0, -1)
		}
	},
	Call: func(t *model.Turn) {
		if t.Mode == model.Random {
			anchor := t.Pick()
			t.Walk(model.Backward, anchor, anchor)
		}
		switch known := t.Push(t.Target).Known(); {
		case t.Mode == model.Backward && !known:
			t.Walk(model.Backward, t.Anchor, t.Target-1)
		case t.Mode == model.Backward:
			t.Walk(model.Forward, 0, t.Anchor+1)
		case !known:
			t.Walk(model.Forward, 0, t.Target+1)
		default:
			t.EndTrial()
		}
	},
}

// leftward is the mirror image of the paper's Observation 2.
var leftward = exhaustive.NewClaim("leftward", "the left neighbour of an informed node is informed a round later",
	func(v exhaustive.View, e *exhaustive.Expect) {
		if v.Informed(0) {
			e.Informed(-1, -1, 1)
		}
	})

func main() {
	cli.Main(cli.Extension{Protocols: []model.Definition{backward}, Claims: []exhaustive.Claim{leftward}})
}
