// Package nodewise has the samplers that play a run node by node: on the engine
// and on the reference.
package nodewise

import (
	"context"
	"errors"
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

// Engine plays runs on an [engine.Engine].
var Engine = sampling.Sampler{
	Name: "engine",
	Supports: func(p model.Params) error {
		if engine.Supports(p) {
			return nil
		}
		return fmt.Errorf("does not take %s", culprit(p))
	},
	MaxN: engine.MaxNodes,
	Cost: engineCost,
	New:  newEnginePlayer,
}

// EngineWithFaults plays the runs of [Reference] on an [engine.Ordered]. It takes
// only what [Engine] does not, and goes by the same name.
var EngineWithFaults = sampling.Sampler{
	Name: Engine.Name,
	Supports: func(p model.Params) error {
		if engine.SupportsOrdered(p) && !engine.Supports(p) {
			return nil
		}
		return errors.New("is for faults or retries in reversing, hybrid and quasirandom")
	},
	MaxN: engine.MaxOrderedNodes,
	Cost: orderedCost,
	New:  newOrderedPlayer,
}

// orderedCost forecasts one run on an [engine.Ordered].
func orderedCost(p model.Params) model.Cost {
	const callWork = 20
	return model.Cost{Work: runWork + callWork*callsInRun(p), Bytes: engine.OrderedMemory(p)}
}

// culprit names what keeps both engines from playing p.
func culprit(p model.Params) string {
	switch {
	case p.Overlay() != "":
		return "this protocol with these settings on a graph"
	case !engine.Supports(model.Params{Protocol: p.Protocol}):
		return "the protocol " + string(p.Protocol)
	case p.Protocol.Epidemic():
		return "faults or fanout in " + string(p.Protocol)
	}
	return "this order of calls, or shuffled lists"
}

func newEnginePlayer(p model.Params, seed uint64, extras sampling.Extras) (sampling.Player, error) {
	e, err := engine.New(p)
	if err != nil {
		return nil, err
	}
	r := &engineRun{engine: e}
	ob := newObserver(p, extras)
	return func(ctx context.Context, run int) (sampling.Outcome, error) {
		r.stream.Seed(seed, uint64(run))
		e.Reset()
		return ob.outcome(ctx, r)
	}, nil
}

type engineRun struct {
	engine *engine.Engine
	stream engine.Stream
	_      [88]byte // keeps the streams of two workers out of one cache line
}

func (r *engineRun) playRound(ctx context.Context) error { return r.engine.Step(ctx, &r.stream) }
func (r *engineRun) totals() totals                      { return totalsOf(r.engine.Counts()) }

// stopped is false, as without faults the nodes call until all are informed.
func (r *engineRun) stopped() bool { return false }

func (r *engineRun) messages() int {
	messages, _ := r.engine.Messages()
	return messages
}

func newOrderedPlayer(p model.Params, seed uint64, extras sampling.Extras) (sampling.Player, error) {
	e, err := engine.NewOrdered(p)
	if err != nil {
		return nil, err
	}
	messages := func() int {
		count, _ := e.Messages()
		return count
	}
	return chooserRun{e, messages}.player(p, seed, extras), nil
}

// A chooserEngine asks a [model.Chooser] the reference's questions, in its order.
type chooserEngine interface {
	Reset(model.Chooser)
	Step(context.Context) error
	Counts() engine.Counts
	Stopped() bool
}

type chooserRun struct {
	engine        chooserEngine
	countMessages func() int
}

func (r chooserRun) playRound(ctx context.Context) error { return r.engine.Step(ctx) }
func (r chooserRun) totals() totals                      { return totalsOf(r.engine.Counts()) }
func (r chooserRun) stopped() bool                       { return r.engine.Stopped() }
func (r chooserRun) messages() int                       { return r.countMessages() }

func (r chooserRun) player(p model.Params, seed uint64, extras sampling.Extras) sampling.Player {
	ob := newObserver(p, extras)
	return func(ctx context.Context, run int) (sampling.Outcome, error) {
		r.engine.Reset(engine.Seeded(seed, uint64(run)))
		return ob.outcome(ctx, &r)
	}
}

func totalsOf(c engine.Counts) totals {
	return totals{rounds: c.Rounds, informed: c.Informed, calls: c.Calls(), picks: c.Random}
}
