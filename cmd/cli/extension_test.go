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

// testExtension is that of the scripts' program "extended", with the named fault.
func testExtension(fault string) Extension {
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
	switch fault {
	case "":
	case "careless":
		ext.Protocols[0].Uses = []model.Setting{model.SettingFanout, model.SettingSelfCalls}
		ext.Protocols = append(ext.Protocols, careless...)
	case "protocol-taken":
		ext.Protocols[0].Name = model.Push
	case "empty-range":
		ext.Claims = append(ext.Claims, exhaustive.NewClaim("hollow", "nothing is due", func(_ exhaustive.View, e *exhaustive.Expect) {
			e.Informed(-1, -2, 1)
			e.True(true)
		}))
	case "no-call":
		ext.Protocols[0].Call = nil
	case "zero-claim":
		ext.Claims = append(ext.Claims, exhaustive.Claim{})
	default:
		ext.Claims = append(ext.Claims, never(fault))
	}
	return ext
}
