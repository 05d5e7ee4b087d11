package model

import (
	"encoding/binary"
	"fmt"
	"slices"
)

// MaxNodes is the largest n that the reference takes. A node costs about 80 bytes.
const MaxNodes = 1 << 24

// A Node is what the reference knows about one node.
type Node struct {
	// Informer is the node that passed it the rumor, InformedAt the round, and
	// InformerTrial the trial that the informer was in. All three are −1 while
	// the node is uninformed. Node 0 informs itself in round 0.
	Informer, InformedAt, InformerTrial int

	Mode Mode
	// Trial is the trial that the node's next call belongs to, from 1.
	Trial int
	// Anchor is where the trial began, and is kept only while it goes forward.
	Anchor int
	// Target is the node to call next, in the modes Forward and Backward.
	Target int
	// Wait is the number of rounds the node still has to sit out.
	Wait int
}

func (node *Node) walk(mode Mode, anchor, target int) {
	node.Mode, node.Anchor, node.Target = mode, anchor, target
}

// A State is a run at an instant between two calls. Its fields are for
// reading; [State.Step] changes them.
type State struct {
	Params
	Nodes []Node
	// Round is the round under way, or else the last one finished.
	Round int
	// Calls counts the calls made so far.
	Calls int
	// Uninformed counts the nodes without the rumor.
	Uninformed int

	rules *rules
	// pending are the nodes yet to call in this round. The first tied of them
	// form the group that calls next.
	pending []int
	tied    int
	// lists are the known parts of shuffled lists.
	lists [][]int
}

// New returns the state at the end of round 0.
func New(p Params) (*State, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if p.N > MaxNodes {
		return nil, fmt.Errorf("n is %d, but the reference model takes at most %d nodes", p.N, MaxNodes)
	}
	s := &State{Params: p, Nodes: make([]Node, p.N), Uninformed: p.N - 1, rules: registry[p.Protocol]}
	for v := range s.Nodes {
		s.Nodes[v] = Node{Informer: -1, InformedAt: -1, InformerTrial: -1}
	}
	s.Nodes[0] = Node{InformerTrial: 1, Mode: Random, Trial: 1}
	s.rules.start(s)
	return s, nil
}

// Informed reports whether node v, taken modulo n, has the rumor.
func (s *State) Informed(v int) bool { return s.Nodes[s.mod(v)].Informer >= 0 }

// Pending reports whether node v has yet to call in the round under way.
func (s *State) Pending(v int) bool { return slices.Contains(s.pending, v) }

// RoundOver reports whether all calls of the round have been made.
func (s *State) RoundOver() bool { return len(s.pending) == 0 }

// Stopped reports whether no node will call again.
func (s *State) Stopped() bool {
	return !slices.ContainsFunc(s.Nodes, Node.calls)
}

func (node Node) calls() bool { return node.Mode != Idle && node.Mode != Stopped }

// Clone returns a copy that can be stepped independently of s.
func (s *State) Clone() *State {
	c := *s
	c.Nodes, c.pending, c.lists = slices.Clone(s.Nodes), slices.Clone(s.pending), slices.Clone(s.lists)
	return &c
}

// AppendKey appends to key all that the future of s depends on. Two states
// with the same Params and key have the same continuations. The key leaves out
// the past: informers, and the numbers of rounds and calls. Its encoding may
// change between releases.
func (s *State) AppendKey(key []byte) []byte {
	for v, node := range s.Nodes {
		flags := byte(node.Mode)
		for _, flag := range [...]bool{s.Informed(v), s.Pending(v), !s.RoundOver() && node.InformedAt == s.Round} {
			if flags <<= 1; flag {
				flags++
			}
		}
		key = append(key, flags)
		if node.calls() {
			key = appendInts(key, node.Trial, node.Anchor, node.Target, node.Wait)
		}
	}
	for _, list := range s.lists {
		key = appendInts(appendInts(key, len(list)), list...)
	}
	return key
}

func appendInts(key []byte, values ...int) []byte {
	for _, x := range values {
		key = binary.AppendUvarint(key, uint64(x))
	}
	return key
}

func (s *State) mod(v int) int { return (v%s.N + s.N) % s.N }

// push passes the rumor from v to u, and reports whether it was news to u.
func (s *State) push(v, u int) bool {
	if s.Informed(u) {
		return false
	}
	s.Nodes[u] = Node{Informer: v, InformedAt: s.Round, InformerTrial: s.Nodes[v].Trial, Mode: Random, Trial: 1}
	s.Uninformed--
	return true
}

// pickPartner picks uniformly among the nodes that v may call and that are not
// taken. A lone node can only call itself.
func (s *State) pickPartner(v int, taken []int, ch Chooser) int {
	barred := slices.Clone(taken)
	if s.NoSelfCalls && s.N > 1 {
		barred = append(barred, v)
	}
	slices.Sort(barred)
	j := ch.Pick(v, s.N-len(barred))
	for _, b := range barred {
		if b <= j {
			j++
		}
	}
	return j
}
