package model

import (
	"cmp"
	"slices"
)

// The callers of a round go by their class, then by their trial if the tie rule
// says so, and then by id. Few classes and trials occur, so each pair has a queue,
// which the callers join in the order of their ids.

// A class is the place that the timing and the tie rule give to a caller's mode.
type class uint8

const (
	leading         class = iota // all that the rules do not put later
	firstDirection               // those that walk the way that the tie rule prefers
	secondDirection              // those that walk the other way
	trailing                     // those that the timing puts last: a group of their own
	classes
)

// A queue holds the callers of one class in one trial. Lower numbers call first.
type queue uint8

const (
	// The trials of a class from lateTrial on share a queue, which has to be sorted.
	lateTrial      = 7
	queuesPerClass = lateTrial + 1

	noQueue    queue = 0 // of a node that makes no call in the round
	firstQueue queue = 1
	queueCount       = firstQueue + queue(classes)*queuesPerClass
)

// queueLengths holds the number of callers in each queue.
type queueLengths [queueCount]int

func (c class) queue(trial int) queue {
	return firstQueue + queue(c)*queuesPerClass + queue(min(trial, lateTrial))
}

// queueOf returns the queue that a caller joins.
func (s *State) queueOf(node *Node) queue {
	if !s.Ties.byDirection() {
		return s.classOf(node).queue(0)
	}
	return s.classOf(node).queue(node.Trial)
}

func (s *State) classOf(node *Node) class {
	if s.Timing == RandomLast && node.Mode == Random {
		return trailing
	}
	switch {
	case node.Mode == Random || !s.Ties.byDirection():
		return leading
	case node.Mode == s.Ties.preferred():
		return firstDirection
	}
	return secondDirection
}

// byDirection reports whether the rule orders by direction and trial before ids.
func (t Ties) byDirection() bool { return t == ForwardFirst || t == BackwardFirst }

// preferred returns the direction that goes first, under a rule that has one.
func (t Ties) preferred() Mode {
	if t == BackwardFirst {
		return Backward
	}
	return Forward
}

// lineUp makes the round's calls pending, given the queue of each node.
func (s *State) lineUp(queues []queue, lengths *queueLengths) {
	calls := s.CallsPerRound()
	var starts [queueCount + 1]int
	for q, length := range lengths {
		starts[q+1] = starts[q] + length*calls
	}
	s.pending = make([]int, starts[queueCount])
	s.tied = starts[trailing.queue(0)]

	ends := starts
	for v, q := range queues {
		if q == noQueue {
			continue
		}
		for range calls {
			s.pending[ends[q]] = v
			ends[q]++
		}
	}
	for c := range classes {
		late := c.queue(lateTrial)
		if lengths[late] > 1 {
			slices.SortFunc(s.pending[starts[late]:ends[late]], s.byTrialAndID)
		}
	}
}

func (s *State) byTrialAndID(v, u int) int {
	return cmp.Or(s.Nodes[v].Trial-s.Nodes[u].Trial, v-u)
}
