package model

import "fmt"

// PushLimited is push with a transmit limit. From the round after it is informed, a
// node sends R copies of the rumor in all, Fanout of them a round until fewer are
// left. Each call that is made uses up a copy, even if it is lost. With R equal to
// the fanout it is known as infect-and-die.
//
// A program may define a protocol of this name, which then takes its place.
const PushLimited Protocol = "push-limited"

// A sender is the state of a node of [PushLimited].
type sender struct {
	informed bool
	sent     int
}

func (s sender) String() string {
	if !s.informed {
		return "uninformed"
	}
	return fmt.Sprint("sent ", s.sent)
}

var pushLimited = Machine[sender, bool]{
	Name:     PushLimited,
	Uses:     []Setting{SettingR, SettingFanout},
	Stops:    true,
	Source:   sender{informed: true},
	Informed: func(s sender) bool { return s.informed },
	Says:     func(s sender) bool { return s.informed },
	Calls: func(p Params, s sender) int {
		if !s.informed {
			return 0
		}
		return min(p.Fanout, p.R-s.sent)
	},
	Next: func(r *Round[bool], s sender) sender {
		if !s.informed {
			return sender{informed: r.CalledWith(true)}
		}
		s.sent += r.Calls
		return s
	},
}
