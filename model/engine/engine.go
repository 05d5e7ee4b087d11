package engine

import (
	"context"
	"fmt"

	"github.com/rumorcheck/rumorcheck/model"
)

// MaxNodes is the largest n that the engine takes.
const MaxNodes = 1 << 32

// Counts are the totals of a run so far.
type Counts struct {
	// Rounds is the number of rounds played.
	Rounds int
	// Informed is the number of nodes that have the rumor.
	Informed int
	// Forward, Backward and Random count the calls by the caller's
	// [model.Mode]. Each random call takes one pick.
	Forward, Backward, Random int
}

// Calls returns the number of calls of all kinds.
func (c Counts) Calls() int { return c.Forward + c.Backward + c.Random }

// An Engine plays one run at a time, and keeps its memory for the next. It is
// not safe for concurrent use.
type Engine struct {
	n, goal int
	counts  Counts
	feed    feed
	stepper stepper
}

// A stepper holds the state of a family of protocols.
type stepper interface {
	// reset goes back to the end of round 0, from any state.
	reset()
	// step plays a round, and adds its calls and the nodes it informs to c.
	step(f *feed, c *Counts)
	knows(v int) bool
}

// Supports reports whether the engine plays p's protocol with p's settings,
// whatever p.N is. It plays reversing and hybrid under the paper's timing with
// forward-first or backward-first ties, quasirandom with identical lists, push,
// pull and push-pull. It plays no fanout, and leaves faults to [Ordered].
func Supports(p model.Params) bool {
	tiesByDirection := p.Ties == model.ForwardFirst || p.Ties == model.BackwardFirst
	return support.Check(p) == nil && tiesByDirection
}

var support = model.Support{
	Protocols: []model.Protocol{model.Reversing, model.Hybrid, model.Quasirandom, model.Push, model.Pull, model.PushPull},
	Settings: []model.Setting{
		model.SettingR, model.SettingDelay, model.SettingTies, model.SettingSelfCalls, model.SettingUntil,
	},
}

// fixedBytes covers the batches of picks, and all that does not grow with n.
const fixedBytes = 32 << 10

// Memory returns the bytes that an engine for p needs, if [New] takes p. With
// more than one trial this assumes uniform picks: picks made to stall the
// broadcast bring more trials into play at once, at up to half a byte a node
// for each.
func Memory(p model.Params) int64 {
	if p.Protocol.Uses(model.SettingR) {
		return fixedBytes + ringMemory(p)
	}
	return fixedBytes + floodMemory(p)
}

// New returns an engine at the end of round 0. It fails if p is not valid, is
// not supported, or has more than [MaxNodes] nodes.
func New(p model.Params) (*Engine, error) {
	if err := check(p, Supports, MaxNodes); err != nil {
		return nil, err
	}
	e := &Engine{n: p.N, goal: p.Goal()}
	if p.Protocol.Uses(model.SettingR) {
		e.stepper = newRing(p)
	} else {
		e.stepper = newFlood(p)
	}
	e.Reset()
	return e, nil
}

// check reports why an engine with the given limits does not take p.
func check(p model.Params, supports func(model.Params) bool, maxNodes int) error {
	if err := p.Validate(); err != nil {
		return err
	}
	if !supports(p) {
		return fmt.Errorf("the engine does not play %v", p)
	}
	if p.N > maxNodes {
		return fmt.Errorf("n is %d, but the engine takes at most %d nodes", p.N, maxNodes)
	}
	return nil
}

// Reset goes back to the end of round 0, in which node 0 alone is informed.
func (e *Engine) Reset() {
	e.counts = Counts{Informed: 1}
	e.feed.err = nil
	e.stepper.reset()
}

// Step plays one round with picks from src. If ctx ends during a long round,
// Step leaves the round unfinished and returns the context's error. The state
// then means nothing, and Step keeps failing, until [Engine.Reset].
func (e *Engine) Step(ctx context.Context, src Source) error {
	if e.feed.err == nil {
		e.feed.ctx, e.feed.src = ctx, src
		e.counts.Rounds++
		e.stepper.step(&e.feed, &e.counts)
	}
	return e.feed.err
}

// Run resets the engine and steps until the goal is reached, so that the
// Rounds it returns are the broadcast time T. It fails only if ctx ends.
func (e *Engine) Run(ctx context.Context, src Source) (Counts, error) {
	e.Reset()
	for e.counts.Informed < e.goal {
		if err := e.Step(ctx, src); err != nil {
			return Counts{}, err
		}
	}
	return e.counts, nil
}

// Counts returns the totals of the rounds played since the last reset.
func (e *Engine) Counts() Counts { return e.counts }

// Informed reports whether node v, from 0 to n−1, has the rumor.
func (e *Engine) Informed(v int) bool { return e.stepper.knows(v) }

// Messages returns the number of calls made until every node has stopped. It
// returns false if the protocol never stops, or if someone is still uninformed.
func (e *Engine) Messages() (int, bool) {
	r, stops := e.stepper.(*ring)
	if !stops || e.counts.Informed < e.n {
		return 0, false
	}
	return e.counts.Calls() + r.callsLeft(), true
}
