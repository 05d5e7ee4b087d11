package engine

import (
	"context"
	"math/bits"

	"github.com/rumorcheck/rumorcheck/model"
)

// An OnGraph is the engine for graphs. Like an [Ordered], it asks a [model.Chooser] the
// reference's questions in the reference's order, so a seed gives both the same run.
//
// It plays one run at a time, and is not safe for concurrent use.
type OnGraph struct {
	params model.Params
	// A call is lost if a pick among lossOptions is below lossBelow.
	lossBelow, lossOptions int
	// pushes says that informed nodes call, and pulls that uninformed ones do.
	pushes, pulls bool

	chooser model.Chooser
	counts  Counts
	err     error

	lists *model.Adjacency
	// informable is the number of nodes that calls can ever inform. It is known only
	// if the protocol never stops.
	informable int

	// knew holds the nodes that were informed before this round, and walking those of
	// quasirandom that have made their pick.
	informed, knew, crashed, callers, walking bitset
	// frontier holds at least the nodes with an uninformed one on their list. Only plain push keeps it.
	frontier bitset
	// progress is a node's place on its list in quasirandom, and the number of copies
	// that it has sent in push-limited.
	progress []int32

	// batch holds calls whose choices are made, until they are delivered.
	batch []listCall
}

// A listCall goes to the node at a place on the caller's list.
type listCall struct {
	caller uint32
	target *int32
}

var graphSupport = model.Support{
	Protocols: []model.Protocol{model.Push, model.Pull, model.PushPull, model.Quasirandom, model.PushLimited, model.Flood},
	Settings: []model.Setting{
		model.SettingGraph, model.SettingR, model.SettingFanout, model.SettingUntil,
		model.SettingLoss, model.SettingRetry, model.SettingCrashed,
	},
}

// SupportsOnGraph reports whether an [OnGraph] plays p's protocol with p's settings,
// whatever p.N is. On a graph it plays push, pull, push-pull, quasirandom with identical
// lists, push-limited and flood, with faults, retries and fanout.
func SupportsOnGraph(p model.Params) bool {
	return p.Overlay() != "" && p.Protocol.BuiltIn() && graphSupport.Check(p) == nil
}

// NewOnGraph returns an engine for p, which needs an [OnGraph.Reset] before use. It
// fails if p is not valid or not supported, or if its lists are not known.
func NewOnGraph(p model.Params) (*OnGraph, error) {
	if err := check(p, SupportsOnGraph, model.MaxGraphNodes); err != nil {
		return nil, err
	}
	loss := p.Loss.Rat()
	e := &OnGraph{
		params:      p,
		lossBelow:   int(loss.Num().Int64()),
		lossOptions: int(loss.Denom().Int64()),
		pushes:      p.Protocol != model.Pull,
		pulls:       p.Protocol == model.Pull || p.Protocol == model.PushPull,
		informed:    newBitset(p.N),
		knew:        newBitset(p.N),
		crashed:     newBitset(p.N),
		callers:     newBitset(p.N),
		walking:     newBitset(p.N),
		frontier:    newBitset(p.N),
		progress:    make([]int32, p.N),
		batch:       make([]listCall, 0, batchSize),
	}
	if p.Graph.IsRandom() {
		return e, nil
	}
	var err error
	if e.lists, err = p.Overlay().Adjacency(p.N, 0); err != nil {
		return nil, err
	}
	return e, nil
}

// graphSeeds is the number of options that the seed of a random graph is picked from.
const graphSeeds = 1 << 53

// Reset begins a run with the choices of ch, and plays round 0. Like [model.Start], it
// asks for one pick for a random graph, and then for one for each crashed node.
func (e *OnGraph) Reset(ch model.Chooser) {
	p := e.params
	e.chooser = ch
	e.counts = Counts{Informed: 1}
	e.err = nil
	if p.Graph.IsRandom() {
		e.lists, _ = p.Graph.Adjacency(p.N, uint64(ch.Pick(0, graphSeeds))) // p is valid
	}
	drawCrashed(p, ch, e.crashed)
	reachVaries := p.Graph.IsRandom() || p.Crashed > 0
	if !p.Protocol.Stops() && (reachVaries || e.informable == 0) {
		e.informable = e.countInformable()
	}

	clear(e.progress)
	e.informed.clear()
	e.informed.add(0)
	e.knew.clear()
	e.walking.clear()
	if p.Protocol == model.Quasirandom {
		e.walking.add(0)
	}
	e.callers.clear()
	if e.pulls {
		for v := range uint32(p.N) {
			if !e.crashed.has(v) {
				e.callers.add(v)
			}
		}
	}
	e.endRound()
}

// countInformable counts the nodes that the rumor can reach over live ones.
func (e *OnGraph) countInformable() int {
	var ways []*model.Adjacency
	if e.pushes {
		ways = append(ways, e.lists)
	}
	if e.pulls {
		ways = append(ways, e.lists.Reversed())
	}
	closed := e.informed // which Reset fills afresh
	copy(closed, e.crashed)
	closed.add(0)
	found := append(e.progress[:0], 0)
	for next := 0; next < len(found); next++ {
		for _, lists := range ways {
			for _, u := range lists.List(int(found[next])) {
				if closed.claim(uint32(u)) {
					found = append(found, u)
				}
			}
		}
	}
	return len(found)
}

// Step plays one round. If ctx ends, Step leaves the round unfinished and returns
// the context's error. The state then means nothing, and Step keeps failing, until
// [OnGraph.Reset].
func (e *OnGraph) Step(ctx context.Context) error {
	if e.err != nil {
		return e.err
	}
	e.counts.Rounds++
	switch {
	case e.isPlainPush():
		e.push(ctx)
	case e.params.Protocol == model.Quasirandom:
		e.giveTurns(ctx, true) // random calls come last
		e.giveTurns(ctx, false)
	default:
		e.giveTurns(ctx, false)
	}
	e.deliver()
	e.endRound()
	return e.err
}

// interrupted reports whether ctx has ended, and keeps its error. It looks only before
// every so many words of callers.
func (e *OnGraph) interrupted(ctx context.Context, word int) bool {
	const wordsPerCheck = 64
	if word%wordsPerCheck == 0 {
		e.err = ctx.Err()
	}
	return e.err != nil
}

// giveTurns has the callers that are walking, or else the others, call in order of id.
func (e *OnGraph) giveTurns(ctx context.Context, walking bool) {
	turn := e.turn()
	for i, word := range e.callers {
		if e.interrupted(ctx, i) {
			return
		}
		if walking {
			word &= e.walking[i]
		} else {
			word &^= e.walking[i]
		}
		for ; word != 0; word &= word - 1 {
			v := uint32(i*wordBits + bits.TrailingZeros64(word))
			if list := e.lists.List(int(v)); len(list) > 0 {
				turn(e, v, list)
			}
		}
	}
}

// endRound has the newly informed start calling, or in pull stop.
func (e *OnGraph) endRound() {
	for i, word := range e.informed {
		news := word &^ e.knew[i]
		e.knew[i] = word
		if e.pushes {
			e.callers[i] |= news
		} else {
			e.callers[i] &^= news
		}
	}
}

// Counts returns the totals of the rounds played since the last reset.
func (e *OnGraph) Counts() Counts { return e.counts }

// Informed reports whether node v, from 0 to n−1, has the rumor.
func (e *OnGraph) Informed(v int) bool { return e.informed.has(uint32(v)) }

// Stopped reports whether the run is over, as [model.State.Stopped] does.
func (e *OnGraph) Stopped() bool {
	if !e.params.Protocol.Stops() {
		return e.counts.Informed == e.informable
	}
	for i, word := range e.callers {
		for ; word != 0; word &= word - 1 {
			if len(e.lists.List(i*wordBits+bits.TrailingZeros64(word))) > 0 {
				return false
			}
		}
	}
	return true
}
