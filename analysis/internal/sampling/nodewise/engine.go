// Package nodewise has the two samplers that play a run node by node: on the engine
// and on the reference.
package nodewise

import (
	"context"
	"fmt"
	"math"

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
	Cost: func(p model.Params) model.Cost {
		perNode := 8e-9 * math.Sqrt(float64(min(max(p.R, 1), 8)))
		if p.Protocol.Uses(model.SettingFanout) { // every call takes a pick
			perNode = 3e-9 * math.Log2(float64(p.N))
		}
		return model.Cost{Seconds: 2e-7 + perNode*float64(p.N), Bytes: engine.Memory(p)}
	},
	New: newEnginePlayer,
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

func newEnginePlayer(p model.Params, seed uint64, curve bool) (sampling.Player, error) {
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
	goal, last := p.Goal(), p.Goal()
	if curve || p.Protocol.Stops() { // both need the rounds after T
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
			before := c.Informed
			if c = e.Counts(); before < goal {
				o.Time, o.Calls, o.Picks = c.Rounds, sampling.CountOf(c.Calls()), sampling.CountOf(c.Random)
			}
			if curve {
				informed = append(informed, c.Informed)
			}
		}
		messages, _ := e.Messages()
		if o.Messages = sampling.CountOf(messages); curve {
			o.Informed = informed
		}
		return o, nil
	}, nil
}
