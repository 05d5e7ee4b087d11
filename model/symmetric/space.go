// Package symmetric has the states of a [model.Definition] that is Symmetric, with
// three reductions that need no knowledge of its rules: the callers have no names,
// the ring has no origin, and calls whose answers are certain are played ahead.
// README.md has the argument.
//
// Packages exhaustive and analysis both search these states. To check or solve a
// protocol, use those.
package symmetric

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// MaxNodes is the largest n that a [Space] takes.
const MaxNodes = 32

// ErrDeclined says that the reductions do not fit a protocol, though it may be
// sound and symmetric. A method without them can still take it.
var ErrDeclined = errors.New("the reductions for symmetric protocols do not apply")

func decline(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrDeclined, fmt.Sprintf(format, args...))
}

var support = model.Support{
	AnyProtocol: true,
	Settings: []model.Setting{
		model.SettingR, model.SettingDelay, model.SettingTiming, model.SettingTies, model.SettingCrashed, model.SettingUntil,
	},
}

// Supports fails, as [model.Support.Check] does, if no [Space] takes the protocol or
// a setting. It does not look at n.
func Supports(p model.Params) error {
	if !p.Protocol.Symmetric() {
		return fmt.Errorf("takes only definitions that are Symmetric, and %s does not say so", p.Protocol)
	}
	return support.Check(p)
}

// Hint ends a message about a protocol that has too many states. It is empty unless
// that is a user's definition which could still say that it is Symmetric.
func Hint(p model.Protocol) string {
	if p.BuiltIn() || p.IsMachine() || p.Symmetric() {
		return ""
	}
	return "; if its rules go by no node's number, Definition.Symmetric leaves far fewer states"
}

// Options say what the states preserve besides who is informed when.
type Options struct {
	// Informers keeps what [State.Solo], [State.Shares] and [Space.Informer] tell.
	Informers bool
	// ByTrial narrows [Space.Informer] to the trial that informed a node, and has it
	// also tell of a forward walk from that node. Solo and Shares then hold only
	// for as long as node 0 is in its first trial.
	ByTrial bool
	// Brief forgets in which rounds the calls are made that are played ahead. It
	// drops a caller that has no others left: see [Move.Lingers].
	Brief bool
}

// A Space makes the states for one set of parameters. It is not safe for concurrent
// use, and its states and keys mean nothing to another.
type Space struct {
	params model.Params
	opts   Options
	ring
	transitionTable
	// sights remembers the answers of [Space.mayShow].
	sights map[sightKey]nodes
	// These are scratch space for a key.
	codes, leastCodes []uint64
}

// New returns the space of p. The goal plays no part in it.
func New(p model.Params, opts Options) (*Space, error) {
	rehearsal, err := model.NewRehearsal(p)
	if err != nil {
		return nil, err
	}
	if err := Supports(p); err != nil {
		return nil, decline("the search %v", err)
	}
	if p.N > MaxNodes {
		return nil, decline("n is above %d", MaxNodes)
	}
	ring := newRing(p.N)
	return &Space{
		params:          p,
		opts:            opts,
		ring:            ring,
		transitionTable: newTransitionTable(p, ring, rehearsal),
		sights:          map[sightKey]nodes{},
	}, nil
}

// Start returns the state for one of [model.Starts], and the move that leads to it.
func (sp *Space) Start(ref *model.State) (Move, *State, error) {
	if err := ref.Err(); err != nil {
		return Move{}, nil, err
	}
	s := &State{Uninformed: ref.Uninformed, informed: node(0)}
	var uninformed []int
	for v := 1; v < sp.n; v++ {
		if ref.Nodes[v].Mode == model.Crashed {
			s.dead |= node(v)
		} else {
			uninformed = append(uninformed, v)
		}
	}
	if err := sp.admit(ref, uninformed); err != nil {
		return Move{}, nil, err
	}
	first, err := sp.localStateOf(ref.Stance(0), turning{anchor: true, target: true})
	if err != nil {
		return Move{}, nil, err
	}
	s.callers = []caller{{localState: first, ahead: nothingAhead}}
	if sp.opts.Informers { // node 0 has informed itself
		s.callers[0].told = node(0)
		s.shares = node(0)
		s.solo = true
	}
	var move Move
	err = sp.tidy(s, &move)
	return move, s, err
}

// admit checks that the uninformed nodes are silent and alike, so that a state
// needs only their places.
func (sp *Space) admit(ref *model.State, uninformed []int) error {
	for _, v := range uninformed {
		if ref.Stance(v).Calls() {
			return decline("its nodes call before they are informed")
		}
		if sp.firstUninformed < 0 {
			sp.firstUninformed = v
			sp.uninformedOwn = ref.Own(v)
		}
		if own := ref.Own(v); !slices.Equal(own, sp.uninformedOwn) {
			return sp.symmetryTest.brokenPromise(
				fmt.Sprintf("Start leaves node %d with the own state %v", sp.firstUninformed, sp.uninformedOwn),
				fmt.Sprintf("it leaves node %d with %v", v, own))
		}
	}
	return nil
}
