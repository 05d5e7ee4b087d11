package model

// The fully random protocols. Each caller picks a fresh uniform partner for
// every call, and only a node informed before the round passes the rumor on.
const (
	Push     Protocol = "push"      // the informed nodes call
	Pull     Protocol = "pull"      // the uninformed nodes call
	PushPull Protocol = "push-pull" // all nodes call
)

var (
	epidemicSettings = []Setting{SettingSelfCalls, SettingFanout, SettingGraph}

	push     = Definition{Name: Push, Uses: epidemicSettings, Call: callPartner}
	pushPull = Definition{Name: PushPull, Uses: epidemicSettings, Start: startCalling, Call: callPartner}
	pull     = Definition{
		Name: Pull,
		Uses: epidemicSettings,
		Start: func(t *Turn) {
			startCalling(t)
			if t.Informed() {
				t.Stop()
			}
		},
		Learn: (*Turn).Stop,
		Call:  callPartner,
	}
)

func startCalling(t *Turn) { t.Mode, t.Trial = Random, 1 }

func callPartner(t *Turn) { t.Exchange(t.Pick()) }
