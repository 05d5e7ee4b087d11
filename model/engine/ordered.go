package engine

import (
	"context"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// MaxOrderedNodes is the largest n that an [Ordered] takes.
const MaxOrderedNodes = 1 << 28

// An Ordered is the engine for loss, crashes and retries. It makes the
// reference's calls in the reference's order, and asks a [model.Chooser] the same
// questions, so the same seed gives both the same run: see [Seeded].
//
// It plays one run at a time, and keeps its memory for the next. It is not safe
// for concurrent use.
type Ordered struct {
	params model.Params
	// A call is lost if a pick among lossOptions is below lossBelow.
	lossBelow, lossOptions int

	chooser model.Chooser
	counts  Counts
	err     error

	informed, stopped, crashed bitset
	// A node's stage is apart from its walk, as the sort reads nothing else.
	stages []stage
	walks  []walk
	order  callOrder

	// batch holds the calls being made, and blocked those of them that find the rumor known.
	batch, blocked [batchSize]call
}

// A stage is the number of trials that a node has ended, and its mode. A node that
// sits out its delay is [model.Idle].
type stage uint32

const modes = stage(model.Backward) + 1

func newStage(trials int, mode model.Mode) stage { return stage(trials)*modes + stage(mode) }

func (s stage) trials() int                { return int(s / modes) }
func (s stage) mode() model.Mode           { return model.Mode(s % modes) }
func (s stage) with(mode model.Mode) stage { return newStage(s.trials(), mode) }

// newcomer is the stage of a node until its first call.
const newcomer = stage(model.Random)

// A walk is where a node's trial began, and the node that it calls next. While the
// node is idle, the target is the number of rounds that it still has to sit out.
type walk struct{ anchor, target uint32 }

// nodeBytes is the size of a stage and a walk.
const nodeBytes = 12

// SupportsOrdered reports whether an [Ordered] plays p's protocol with p's settings,
// whatever p.N is. It plays reversing, hybrid and quasirandom with the settings
// that [Supports] names, and also with loss, crashes and retries.
func SupportsOrdered(p model.Params) bool {
	p.Loss = model.Probability{}
	p.Crashed = 0
	p.Retry = false
	return Supports(p) && !p.Protocol.Epidemic()
}

// OrderedMemory returns the bytes that an [Ordered] for p needs.
func OrderedMemory(p model.Params) int64 {
	const sets = 3 // informed, stopped and crashed
	const batches = 2 * batchSize * callBytes
	return fixedBytes + batches + int64(p.N*nodeBytes+sets*bitsetBytes(p.N)+callOrderBytes(p))
}

// NewOrdered returns an engine for p, which needs an [Ordered.Reset] before use. It
// fails if p is not valid, is not supported, or has more than [MaxOrderedNodes] nodes.
func NewOrdered(p model.Params) (*Ordered, error) {
	if err := check(p, SupportsOrdered, MaxOrderedNodes); err != nil {
		return nil, err
	}
	loss := p.Loss.Rat()
	return &Ordered{
		params:      p,
		lossBelow:   int(loss.Num().Int64()),
		lossOptions: int(loss.Denom().Int64()),
		stages:      makeLarge[stage](p.N),
		walks:       makeLarge[walk](p.N),
		informed:    newBitset(p.N),
		stopped:     newBitset(p.N),
		crashed:     newBitset(p.N),
		order:       newCallOrder(p),
	}, nil
}

// Reset begins a run with the choices of ch, and plays round 0. Like [model.Start],
// it asks for one pick for each crashed node.
func (e *Ordered) Reset(ch model.Chooser) {
	e.chooser = ch
	e.counts = Counts{Informed: 1}
	e.err = nil
	for v := range e.stages {
		e.stages[v] = newcomer
	}
	e.stages[0] = newStage(0, model.Forward)
	e.walks[0] = walk{anchor: 0, target: e.after(0)}
	e.informed.clear()
	e.informed.add(0)
	e.stopped.clear()
	e.order.reset()
	e.order.expect(e.stages[0], 1)
	drawCrashed(e.params, ch, e.crashed)
}

// drawCrashed follows Floyd's algorithm, on the nodes other than node 0.
func drawCrashed(p model.Params, ch model.Chooser, crashed bitset) {
	crashed.clear()
	for last := p.Live(); last < p.N; last++ {
		v := 1 + ch.Pick(0, last)
		if !crashed.claim(uint32(v)) {
			crashed.add(uint32(last))
		}
	}
}

// Step plays one round. If ctx ends, Step leaves the round unfinished and returns
// the context's error. The state then means nothing, and Step keeps failing, until
// [Ordered.Reset].
func (e *Ordered) Step(ctx context.Context) error {
	if e.ended(ctx) {
		return e.err
	}
	e.counts.Rounds++
	for s, nodes := range e.order.sort(e.stages, e.informed, e.stopped) {
		for batch := range slices.Chunk(nodes, batchSize) {
			if e.ended(ctx) {
				return e.err
			}
			e.play(s, batch)
		}
	}
	return nil
}

func (e *Ordered) ended(ctx context.Context) bool {
	if e.err == nil {
		e.err = ctx.Err()
	}
	return e.err != nil
}

// Counts returns the totals of the rounds played since the last reset.
func (e *Ordered) Counts() Counts { return e.counts }

// Informed reports whether node v, from 0 to n−1, has the rumor.
func (e *Ordered) Informed(v int) bool { return e.informed.has(uint32(v)) }

// Stopped reports whether no node will call again.
func (e *Ordered) Stopped() bool { return e.order.empty() }

// Messages returns the number of calls made until every node has stopped. It
// returns false if that is not known yet, or if the protocol never stops.
func (e *Ordered) Messages() (int, bool) {
	if e.Stopped() {
		return e.counts.Calls(), true
	}
	p := e.params
	if p.Faulty() || e.counts.Informed < p.N || !p.Protocol.Stops() {
		return 0, false
	}
	// All later calls fail, so a trial takes one in each direction that it has left.
	directions := 1
	if p.Protocol == model.Reversing {
		directions = 2
	}
	calls := e.counts.Calls()
	for v, s := range e.stages {
		if e.stopped.has(uint32(v)) {
			continue
		}
		calls += directions * (p.R - s.trials())
		if s.mode() == model.Backward {
			calls--
		}
	}
	return calls, true
}
