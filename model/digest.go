package model

import "runtime"

// A digest repeats, in two bytes a node, what a run asks most often of its Nodes.
// At a large n those fit in no cache, and to wait for them would take most of the
// time. A run goes the same way without a digest: a nil one does nothing.
type digest struct {
	// answers holds what each node says to a call of the round under way.
	answers []Answer
	// resting marks the nodes that began the round neither calling nor waiting. Such
	// a node stays as it is, and so does its answer, unless the rumor reaches it.
	resting []bool
}

const (
	// digestFrom is the least n at which a run keeps a digest.
	digestFrom = 1 << 14
	// readAheadCalls is the number of calls whose Nodes are fetched together.
	readAheadCalls = 64
)

// newDigest returns a digest in which no node rests, so the next round notes them all.
func newDigest(n int) *digest {
	return &digest{answers: make([]Answer, n), resting: make([]bool, n)}
}

// note takes down node v as a round begins.
func (d *digest) note(v int, node *Node, round int) {
	if d == nil {
		return
	}
	d.answers[v] = node.answer(round)
	d.resting[v] = node.Wait == 0 && !node.calls()
}

func (d *digest) noteInformed(v int) {
	if d != nil {
		d.answers[v] = JustLearned
	}
}

// rests reports whether a new round is known to hold nothing for node v.
func (d *digest) rests(v int) bool {
	return d != nil && d.resting[v] && d.answers[v] != JustLearned
}

// readAhead now and then brings the Nodes of the next callers into the processor's
// cache, and those of the targets that they are set to inform. It changes nothing.
// Each fetch is a long wait, but those of one short loop overlap.
func (d *digest) readAhead(nodes []Node, pending []int) {
	if d == nil || len(pending)%readAheadCalls != 0 {
		return
	}
	var targets [readAheadCalls]int
	for i := range targets {
		targets[i] = nodes[pending[i]].Target
	}
	read := 0
	for _, j := range targets {
		if d.answers[j] == DidNotKnow {
			read += nodes[j].Informer
		}
	}
	runtime.KeepAlive(read) // or the compiler would drop the loop
}
