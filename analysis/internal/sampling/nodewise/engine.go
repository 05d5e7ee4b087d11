// Package nodewise has the two samplers that play a run node by node: on the engine
// and on the reference.
package nodewise

import (
	"context"
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

// Engine plays runs on package model/engine.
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

// culprit names what keeps the engine from playing p.
func culprit(p model.Params) string {
	switch {
	case !engine.Supports(model.Params{Protocol: p.Protocol}):
		return "the protocol " + string(p.Protocol)
	case p.Faulty() || p.Retry || p.Fanout > 1:
		return "faults, retries or fanout"
	}
	return "this order of calls, or shuffled lists"
}

func newEnginePlayer(p model.Params, seed uint64, extras sampling.Extras) (sampling.Player, error) {
	e, err := engine.New(p)
	if err != nil {
		return nil, err
	}
	// The padding keeps the streams of two workers out of one cache line.
	padded := new(struct {
		stream engine.Stream
		_      [96]byte
	})
	var informed []int
	goal := p.Goal()
	last := goal                                 // a run is played until so many are informed
	if extras.PastGoal() || p.Protocol.Stops() { // both need the rounds after T
		last = p.N
	}
	return func(ctx context.Context, run int) (o sampling.Outcome, err error) {
		padded.stream.Seed(seed, uint64(run))
		e.Reset()
		informed = append(informed[:0], 1)
		for c := e.Counts(); c.Informed < last; {
			if err := e.Step(ctx, &padded.stream); err != nil {
				return o, err
			}
			counted := c.Informed < goal
			c = e.Counts()
			if counted {
				o.Time = c.Rounds
				o.Calls = sampling.CountOf(c.Calls())
				o.Picks = sampling.CountOf(c.Random)
			}
			if extras.Curve {
				informed = append(informed, c.Informed)
			}
		}
		o.Final = e.Counts().Informed
		o.LastNews = e.Counts().Rounds
		messages, _ := e.Messages()
		o.Messages = sampling.CountOf(messages)
		if extras.Curve {
			o.Informed = informed
		}
		return o, nil
	}, nil
}
