package cli

import (
	"math/rand/v2"

	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

// careless are definitions with a mistake that no single turn shows.
var careless = []model.Definition{
	{Name: "dice", Stops: true, Call: func(t *model.Turn) {
		t.Push(rand.IntN(t.N))
		t.Stop()
	}},
	{Name: "unlisted", Stops: true, Own: []int{0}, Call: func(t *model.Turn) {
		t.Push(t.Pick())
		t.Own[0]++
		if t.Own[0] >= t.R {
			t.Stop()
		}
	}},
}

// tiring is a machine whose eager nodes push, and take the state that next gives them.
func tiring(name model.Protocol, next func(r *model.Round[bool], s string) string) model.Machine[string, bool] {
	return model.Machine[string, bool]{
		Name: name, Stops: true, Source: "eager", Others: "unaware",
		Informed: func(s string) bool { return s != "unaware" },
		Calls:    func(_ model.Params, s string) int { return map[string]int{"eager": 1}[s] },
		Next: func(r *model.Round[bool], s string) string {
			switch {
			case s == "unaware" && r.CalledWith(false):
				return "eager"
			case s == "unaware", s == "tired":
				return s
			}
			return next(r, s)
		},
	}
}

// testMachines are a sound machine, and then one with each bug.
func testMachines() []model.AnyMachine {
	type round = model.Round[bool]
	choose := func(tires bool) string { return map[bool]string{true: "tired", false: "eager"}[tires] }
	counting := model.Machine[int, bool]{
		Name: "counting", Source: 1,
		Informed: func(age int) bool { return age > 0 },
		Calls:    func(model.Params, int) int { return 0 },
		Next:     func(_ *round, age int) int { return age + min(age, 1) },
	}
	return []model.AnyMachine{
		tiring("tiring", func(r *round, _ string) string { return choose(r.Coin(1, 3)) }),
		tiring("impure", func(*round, string) string { return choose(rand.IntN(2) == 0) }),
		tiring("forgetful", func(*round, string) string { return "unaware" }),
		tiring("panicky", func(*round, string) string { panic("out of breath") }),
		counting,
	}
}

// censusClaims fail in round 0, and only after the broadcast time.
var censusClaims = []exhaustive.Claim{
	exhaustive.NewCensusClaim("known", "all know the rumor", func(c exhaustive.Census[string], e *exhaustive.Expect) {
		e.True(c.Uninformed() == 0)
	}),
	exhaustive.NewCensusClaim("restless", "not all are tired", func(c exhaustive.Census[string], e *exhaustive.Expect) {
		e.True(c.Silent() < c.N)
	}),
}

// testExtension is that of the scripts' program "extended", in the named variant.
func testExtension(variant string) Extension {
	never := func(name string) exhaustive.Claim {
		return exhaustive.NewStateClaim(name, "nobody informs node 2", func(s *model.State, e *exhaustive.Expect) { e.True(s.N < 3 || !s.Informed(2)) })
	}
	ext := Extension{
		Protocols: []model.Definition{
			{Name: "once", Stops: true, Call: func(t *model.Turn) { t.Push(t.Pick()); t.Stop() }},
			{Name: "stuck", Call: func(t *model.Turn) { t.Push(1 % t.N) }},
			{Name: "astray", Call: func(t *model.Turn) { t.Push(t.N) }},
		},
		Claims: []exhaustive.Claim{never("spared")},
	}
	switch variant {
	case "":
	case "careless":
		ext.Protocols[0].Uses = []model.Setting{model.SettingFanout, model.SettingSelfCalls}
		ext.Protocols = append(ext.Protocols, careless...)
	case "machines":
		ext.Machines = testMachines()
		ext.Claims = append(ext.Claims, censusClaims...)
	case "nil-machine":
		ext.Machines = []model.AnyMachine{nil}
	case "census":
		return censusExtension()
	case "protocol-taken":
		ext.Protocols[0].Name = model.Push
	case "empty-range":
		ext.Claims = append(ext.Claims, exhaustive.NewClaim("hollow", "nothing is due", func(_ exhaustive.View, e *exhaustive.Expect) {
			e.Informed(-1, -2, 1)
			e.True(true)
		}))
	case "run-claim":
		ext.Claims = append(ext.Claims, exhaustive.NewRunClaim("thrifty", "two calls are enough", func(end exhaustive.Ending, e *exhaustive.Expect) {
			e.AtMost(end.Messages(), 2)
		}))
	case "no-call":
		ext.Protocols[0].Call = nil
	case "zero-claim":
		ext.Claims = append(ext.Claims, exhaustive.Claim{})
	default:
		ext.Claims = append(ext.Claims, never(variant))
	}
	return ext
}
