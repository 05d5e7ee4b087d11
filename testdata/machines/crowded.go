package machines

import "github.com/rumorcheck/rumorcheck/model"

// The states of [Crowded].
const (
	Uninformed = iota
	Waiting
	Marked
	Told
)

// Crowded returns a machine in which the source marks itself once R calls reach it in
// one round. All nodes call once a round, and only the marked source passes the rumor on.
func Crowded() model.Protocol {
	const name = "crowded"
	return once(name, func() model.AnyMachine {
		return model.Machine[int, bool]{
			Name:     name,
			Uses:     []model.Setting{model.SettingR},
			Source:   Waiting,
			Informed: func(s int) bool { return s != Uninformed },
			Says:     func(s int) bool { return s == Marked },
			Calls:    func(model.Params, int) int { return 1 },
			Next: func(r *model.Round[bool], s int) int {
				switch {
				case s == Waiting && r.TimesCalledWith(false) >= r.R:
					return Marked
				case s == Uninformed && r.CalledWith(true):
					return Told
				}
				return s
			},
		}
	})
}
