package model

import "slices"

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

// A State is a run at an instant between two calls. Its fields are for
// reading; [State.Step] changes them.
type State struct {
	Params
	Nodes []Node
	// Round is the round under way, or else the last one finished.
	Round int
	// Calls counts the calls made so far.
	Calls int
	// Uninformed counts the live nodes without the rumor.
	Uninformed int

	rules *rules
	// adjacency is nil without a graph. With one, a definition's calls can inform only
	// so many live nodes, and a random one came from the seed.
	adjacency  *Adjacency
	informable int
	graphSeed  uint64
	// pending are the nodes yet to call in this round. The first leftInGroup of them
	// form the group that calls next.
	pending     []int
	leftInGroup int
	// own holds each node's own state, or is nil while no node has any. Clones
	// share the entries, so these are replaced and never changed.
	own [][]int
	// machine is nil unless the protocol is one.
	machine *machineRun

	// The rest decides only when a run is broken off.
	err error
	// stalled counts the calls since a node was last informed.
	stalled int
	// unsampledCalls is how many calls come from a search or a trace, and so may be as
	// unlikely as they like. Only after those may a machine's run end as a sample does.
	unsampledCalls int
	purity         purityTest
}

// A Stance is all that a node keeps from one turn to the next: the fields of a
// [Turn] that may be changed. For authors of methods.
type Stance struct {
	Mode                        Mode
	Trial, Anchor, Target, Wait int
	Own                         []int
}

// Stance returns that of node v. For authors of methods.
func (s *State) Stance(v int) Stance {
	node := &s.Nodes[v]
	return Stance{node.Mode, node.Trial, node.Anchor, node.Target, node.Wait, s.Own(v)}
}

// Own returns a copy of the state that the protocol keeps for node v.
func (s *State) Own(v int) []int {
	if s.own == nil {
		return nil
	}
	return slices.Clone(s.own[v])
}

func (s *State) setOwn(v int, own []int) {
	if s.own == nil && len(own) > 0 {
		s.own = make([][]int, s.N)
	}
	if s.own != nil {
		s.own[v] = own
	}
}

// Reached reports whether as many live nodes are informed as the goal asks.
func (s *State) Reached() bool { return s.Live()-s.Uninformed >= s.Goal() }

// Informed reports whether node v, taken modulo n, has the rumor.
func (s *State) Informed(v int) bool { return s.Nodes[s.mod(v)].Informer >= 0 }

// Pending reports whether node v has yet to call in the round under way.
func (s *State) Pending(v int) bool { return slices.Contains(s.pending, v) }

// RoundOver reports whether all calls of the round have been made, and all nodes of
// a machine have taken their next states.
func (s *State) RoundOver() bool {
	return len(s.pending) == 0 && (s.machine == nil || !s.machine.deciding)
}

// Stopped reports whether no node will call again. On a graph, a protocol that would
// call for ever stops once no call can inform anyone. A run of a machine stops as
// soon as no state can change any more. That is exact in the runs from [Starts], and
// in the replay of a trace that has a cut or more picks. Other runs are samples, and
// go by [Chart.CanChange].
func (s *State) Stopped() bool {
	if s.machine != nil {
		return s.RoundOver() && s.machine.ended
	}
	return s.RoundOver() && (s.nobodyCalls() || s.callsInVain())
}

func (s *State) nobodyCalls() bool {
	for v, node := range s.Nodes {
		if node.calls() && s.hasPartner(v) {
			return false
		}
	}
	return true
}

// callsInVain reports whether the nodes of a graph would call for ever, and inform nobody.
func (s *State) callsInVain() bool {
	return s.adjacency != nil && !s.rules.Stops && s.Live()-s.Uninformed == s.informable
}

// Adjacency returns the lists of the run's graph, or nil if it has none.
func (s *State) Adjacency() *Adjacency { return s.adjacency }

func (node Node) calls() bool { return node.Mode > Idle && node.Mode < Stopped }

// Clone returns a copy that can be stepped independently of s.
func (s *State) Clone() *State {
	c := *s
	c.Nodes = slices.Clone(s.Nodes)
	c.pending = slices.Clone(s.pending)
	c.own = slices.Clone(s.own)
	c.machine = s.machine.clone()
	return &c
}

func (s *State) mod(v int) int { return (v%s.N + s.N) % s.N }

func (s *State) has(v int) bool { return v >= 0 && v < s.N }
