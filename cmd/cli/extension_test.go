package cli

import (
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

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
	case "protocol-taken":
		ext.Protocols[0].Name = model.Push
	case "no-call":
		ext.Protocols[0].Call = nil
	case "zero-claim":
		ext.Claims = append(ext.Claims, exhaustive.Claim{})
	default:
		ext.Claims = append(ext.Claims, never(fault))
	}
	return ext
}
