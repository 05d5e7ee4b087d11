package main

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/model"
)

// coin gives up with probability 1/R after each call that an informed node answered.
var coin = pushUntil("mongering-coin", func(r *model.Round[bool]) bool {
	return r.Answers(true) > 0 && r.Coin(1, r.R)
})

// blind gives up with probability 1/R after each call, whatever came of it.
var blind = pushUntil("mongering-blind", func(r *model.Round[bool]) bool {
	return r.Coin(1, r.R)
})

// pushUntil returns mongering with another rule for giving up.
func pushUntil(name model.Protocol, givesUp func(*model.Round[bool]) bool) model.Machine[node, bool] {
	m := mongering
	m.Name = name
	m.Next = func(r *model.Round[bool], s node) node {
		switch {
		case !s.informed:
			s.informed = r.CalledWith(true)
		case !s.gaveUp:
			s.gaveUp = givesUp(r)
		}
		return s
	}
	return m
}

// A phase is what a node of [pull] says. Only spreading carries the rumor.
type phase string

const (
	uninformed phase = "uninformed"
	spreading  phase = "spreading"
	gaveUp     phase = "gave up"
)

func (s node) phase() phase {
	switch {
	case !s.informed:
		return uninformed
	case s.gaveUp:
		return gaveUp
	default:
		return spreading
	}
}

// String names the state in traces.
func (s node) String() string {
	if s.phase() == spreading && s.inVain > 0 {
		return fmt.Sprint(s.inVain, " in vain")
	}
	return string(s.phase())
}

// In pull every node calls, and a spreading one answers with the rumor. It gives up after
// R rounds in which only informed nodes called it. An uninformed caller resets the count.
var pull = model.Machine[node, phase]{
	Name:     "mongering-pull",
	Uses:     []model.Setting{model.SettingR},
	Stops:    true,
	Source:   node{informed: true},
	Informed: informed,
	Says:     node.phase,
	Calls:    func(model.Params, node) int { return 1 },
	Next: func(r *model.Round[phase], s node) node {
		switch {
		case !s.informed:
			s.informed = r.Answers(spreading) > 0
		case s.gaveUp:
		case r.CalledWith(uninformed):
			s.inVain = 0
		case r.CalledWith(spreading) || r.CalledWith(gaveUp):
			s.inVain++
			s.gaveUp = s.inVain == r.R
		}
		return s
	},
	Messages: func(r *model.Round[phase], _ node) int { return r.Answers(spreading) },
}
