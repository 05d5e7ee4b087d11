package document

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A History is what the nodes of a machine do besides calling. It is empty for
// any other protocol.
type History struct {
	// Changes has each live node in round 0, and then each change, by round and node.
	Changes []StateChange `json:"states,omitempty"`
	Tosses  []model.Toss  `json:"tosses,omitempty"`
}

// A StateChange says that a node is in a state from the end of a round on.
type StateChange struct {
	Round int `json:"round"`
	Node  int `json:"node"`
	NodeState
}

// A NodeState is a [model.MachineState] as a reader sees it.
type NodeState struct {
	Name     string `json:"state"`
	Informed bool   `json:"informed"`
	// Calls is how many calls a node in this state makes in a round.
	Calls int `json:"calls"`
}

// In returns the part of the history that is about one round.
func (h History) In(round int) History {
	return History{
		Changes: inRound(h.Changes, round, func(c StateChange) int { return c.Round }),
		Tosses:  inRound(h.Tosses, round, func(t model.Toss) int { return t.Round }),
	}
}

// inRound takes events that are sorted by round.
func inRound[E any](events []E, round int, roundOf func(E) int) []E {
	compare := func(e E, round int) int { return roundOf(e) - round }
	from, _ := slices.BinarySearchFunc(events, round, compare)
	to, _ := slices.BinarySearchFunc(events, round+1, compare)
	return events[from:to]
}

// States returns the states that occur, in the order in which they first do.
func (h History) States() (states []NodeState) {
	seen := map[NodeState]bool{}
	for _, c := range h.Changes {
		if !seen[c.NodeState] {
			seen[c.NodeState] = true
			states = append(states, c.NodeState)
		}
	}
	return states
}

// The signs for states. The last of each kind is shared by all states that find no
// other left. An x is a crashed node.
const (
	informedSigns   = "ABCDEFGHIJKLMNOPQRSTUVWYZ#"
	uninformedSigns = ".abcdefghijklmnpqrstuvwyz-"
)

// Signs returns a character for each of the [History.States], as names can be long.
func (h History) Signs() map[NodeState]byte {
	signs := map[NodeState]byte{}
	unused := map[bool]string{true: informedSigns, false: uninformedSigns}
	for _, state := range h.States() {
		left := unused[state.Informed]
		signs[state] = left[0]
		if len(left) > 1 {
			unused[state.Informed] = left[1:]
		}
	}
	return signs
}

// A ShownRun is a run with all that is drawn of it.
type ShownRun struct {
	*model.Run
	History
	// End is the state in which [model.Trace.Replay] ends. Final may be a later one.
	End *model.State
	// MadeUp says that the choices after End are not the trace's: see [ShownRun.PlayOut].
	MadeUp bool
}

// MadeUpNote goes with a run that is MadeUp.
const MadeUpNote = "After T every call fails, whatever is picked. The picks shown there are examples."

// Show replays a trace. The states of a machine can change after the goal is reached,
// and fail a claim then, so its run is played on up to the round through.
func Show(t model.Trace, through int) (*ShownRun, error) {
	run, err := t.Replay()
	if err != nil {
		return nil, err
	}
	shown := &ShownRun{Run: run, End: run.Final}
	if !t.Protocol.IsMachine() {
		return shown, nil
	}
	before := make([]*model.MachineState, t.N)
	err = t.Visit(func(s *model.State, _ *model.Call) {
		if s.RoundOver() {
			shown.add(s, before)
		}
	})
	if err != nil {
		return nil, err
	}

	ch, playbackErr := model.Playback(unplayed(t, run))
	s := run.Final.Clone()
	run.Final = s
	for s.Round < through && s.Reached() && !s.Stopped() {
		run.Rounds = append(run.Rounds, s.PlayRound(ch))
		if playbackErr() != nil {
			return nil, fmt.Errorf("round %d: the trace lacks a pick or a coin, or has one out of range", s.Round)
		}
		if s.Err() != nil {
			return nil, s.Err()
		}
		shown.add(s, before)
	}
	return shown, nil
}

// maxRoundsPlayedOut keeps the table of a run with a huge R readable.
const maxRoundsPlayedOut = 1000

// PlayOut adds the rounds after the broadcast time to the run of the trace t, until
// every node has stopped, or as far as t has the choices. Where all later calls fail,
// a trace holds no choices for them, and the first of each is taken, as in
// [model.Run.Messages]. It leaves a machine alone, and a protocol that never stops.
func (r *ShownRun) PlayOut(t model.Trace) {
	if t.Protocol.IsMachine() || !t.Protocol.Stops() || r.End.Uninformed > 0 {
		return
	}
	ch, playbackErr := model.Playback(unplayed(t, r.Run))
	last := r.End.Round + maxRoundsPlayedOut
	if t.AlwaysReachesGoal() {
		ch = model.Branch{}
		r.MadeUp = !r.End.Stopped()
	} else if t.Cut > 0 {
		last = min(last, t.Cut)
	}
	for !r.Final.Stopped() && r.Final.Round < last {
		s := r.Final.Clone() // a round counts only if it is whole
		calls := s.PlayRound(ch)
		if playbackErr() != nil || s.Err() != nil {
			return
		}
		r.Rounds = append(r.Rounds, calls)
		r.Final = s
	}
}

// unplayed returns t without the choices that its run has used.
func unplayed(t model.Trace, run *model.Run) model.Trace {
	t.Picks = t.Picks[len(run.Picks):]
	t.Order = t.Order[len(run.Order):]
	t.Coins = t.Coins[len(run.Coins):]
	return t
}

// add appends the round that s has just ended, and brings the states before it up to date.
func (h *History) add(s *model.State, before []*model.MachineState) {
	h.Tosses = append(h.Tosses, s.Tosses()...)
	for v := range before {
		state := s.MachineState(v)
		if state == before[v] {
			continue
		}
		before[v] = state
		shown := NodeState{Name: state.String(), Informed: state.Informed, Calls: state.Calls}
		h.Changes = append(h.Changes, StateChange{Round: s.Round, Node: v, NodeState: shown})
	}
}
