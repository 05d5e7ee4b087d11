// Median is rumorcheck with the median-counter algorithm of Karp, Schindelhauer,
// Shenker and Vöcking, "Randomized rumor spreading" (2000), section 3: push-pull in
// which the nodes find out for themselves when to stop. Its messages are the
// transmissions of the rumor, as calls are free.
//
// The rules follow a secondary account that quotes the median rule. We have not seen
// that section. It gives its limits as orders of growth, so these constants are ours:
//   - a counter runs from 1 to R, which should grow like log log n;
//   - a node stays in state C for R rounds;
//   - all nodes stop after round 3⌈log₂ n⌉ + 2R.
//
// So are these conventions: a partner counts once for each call between the two, one
// in state D does not count, and a push that is lost is a transmission.
package main

import (
	"fmt"
	"math/bits"

	"github.com/rumorcheck/rumorcheck/cmd/cli"
	"github.com/rumorcheck/rumorcheck/model"
)

// A phase is one of the paper's states.
type phase string

const (
	uninformed phase = "A"
	counting   phase = "B"
	closing    phase = "C"
	done       phase = "D"
)

// A status is what a node tells its partners. Only in state B does it have a counter.
type status struct {
	phase   phase
	counter int
}

// transmits reports whether the node passes the rumor along each call, in or out.
func (s status) transmits() bool { return s.phase == counting || s.phase == closing }

type node struct {
	status
	// closedFor is the number of rounds spent in state C.
	closedFor int
	// age is the number of rounds played. In the paper it travels with the rumor.
	age int
}

func (s node) String() string {
	switch s.phase {
	case counting:
		return fmt.Sprintf("B-%d at age %d", s.counter, s.age)
	case closing:
		return fmt.Sprintf("C-%d at age %d", s.closedFor, s.age)
	case uninformed:
		return fmt.Sprintf("A at age %d", s.age)
	default:
		return string(s.phase)
	}
}

type round = model.Round[status]

var median = model.Machine[node, status]{
	Name:     "median-counter",
	Uses:     []model.Setting{model.SettingR},
	Stops:    true,
	Source:   node{status: status{counting, 1}},
	Others:   node{status: status{phase: uninformed}},
	Informed: func(s node) bool { return s.phase != uninformed },
	Calls:    func(model.Params, node) int { return 1 },
	Says:     func(s node) status { return s.status },
	Next:     next,
	Messages: transmissions,
}

// lastRound stops a node that has missed everyone's state C, and would go on for ever.
func lastRound(p model.Params) int {
	log2 := bits.Len(uint(p.N - 1))
	return 3*log2 + 2*p.R
}

func next(r *round, s node) node {
	if s.phase == done || s.age == lastRound(r.Params) {
		return s
	}
	s.age++
	switch {
	case s.phase == closing:
		s.closedFor++
	case met(r, status{phase: closing}):
		s.status = status{phase: closing}
	case s.phase == uninformed:
		if metCounting(r) {
			s.status = status{counting, 1}
		}
	case lead(r, s.counter) > 0:
		s.status = raised(r, s.counter)
	}
	outOfTime := s.transmits() && s.age == lastRound(r.Params)
	if s.closedFor == r.R || outOfTime {
		return node{status: status{phase: done}}
	}
	return s
}

// met reports whether the node has called, or was called by, one of that status.
func met(r *round, s status) bool { return r.Answers(s) > 0 || r.CalledWith(s) }

func metCounting(r *round) bool {
	for counter := 1; counter <= r.R; counter++ {
		if met(r, status{counting, counter}) {
			return true
		}
	}
	return false
}

// lead is the median rule: the partners in state B whose counter is at least the
// node's own, less those with a lower one and those in state A.
func lead(r *round, own int) int {
	partners := func(s status) int { return r.Answers(s) + r.TimesCalledWith(s) }
	lead := -partners(status{phase: uninformed})
	for counter := 1; counter <= r.R; counter++ {
		if counter >= own {
			lead += partners(status{counting, counter})
		} else {
			lead -= partners(status{counting, counter})
		}
	}
	return lead
}

// raised returns the status that follows a counter.
func raised(r *round, counter int) status {
	if counter == r.R {
		return status{phase: closing}
	}
	return status{counting, counter + 1}
}

// transmissions counts those along the node's own call: its push, and the answer.
func transmissions(r *round, s node) int {
	count := r.Answers(status{phase: closing})
	for counter := 1; counter <= r.R; counter++ {
		count += r.Answers(status{counting, counter})
	}
	if s.transmits() {
		count += r.Calls
	}
	return count
}

func main() { cli.Main(cli.Extension{Machines: []model.AnyMachine{median}}) }
