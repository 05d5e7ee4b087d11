package nodewise

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
)

// Reference plays runs on package model.
var Reference = sampling.Sampler{
	Name: "reference",
	Supports: func(p model.Params) error {
		if p.Ties == model.AnyTies {
			return errors.New("does not take ties any")
		}
		return referenceSupport.Check(p)
	},
	MaxN: model.MaxNodes,
	Cost: referenceCost,
	New: func(p model.Params, seed uint64, curve bool) (sampling.Player, error) {
		return func(ctx context.Context, run int) (sampling.Outcome, error) {
			o, err := playReference(ctx, p, model.Seeded(seed, uint64(run)), curve)
			if err != nil && ctx.Err() == nil {
				err = fmt.Errorf("run %d: %w", run, err)
			}
			return o, err
		}, nil
	},
}

var referenceSupport = model.Support{AnyProtocol: true, Settings: []model.Setting{
	model.SettingR, model.SettingDelay, model.SettingTiming, model.SettingTies, model.SettingLists, model.SettingSelfCalls,
	model.SettingLoss, model.SettingRetry, model.SettingCrashed, model.SettingFanout, model.SettingUntil,
}}

func referenceCost(p model.Params) model.Cost {
	n := float64(p.N)
	callsEach := 2 + math.Log(n)
	if walks := float64(2*p.R + 1); p.Protocol.Uses(model.SettingR) && (walks < callsEach || p.Faulty()) {
		callsEach = walks
	}
	// The reference allocates as it goes. These are its measured peaks with a
	// margin, and include the garbage that the collector allows by default.
	perNode := int64(320)
	if p.Lists == model.Shuffled {
		perNode = 1536
	}
	return model.Cost{
		Seconds: 2e-6 + n*max(callsEach, float64(p.Fanout))/(1-p.Loss.Float64()+1e-18)*(2e-7+3e-8*math.Log2(n)),
		Bytes:   32<<10 + (perNode+32*int64(p.Fanout))*int64(p.N),
	}
}

// playReference is [model.Play] without the record of every call. It goes on
// after T for as long as the curve and the messages need.
func playReference(ctx context.Context, p model.Params, ch model.Chooser, curve bool) (o sampling.Outcome, err error) {
	s, err := model.Start(p, ch)
	if err != nil {
		return o, err
	}
	stops, predictable := p.Protocol.Stops(), p.Protocol.BuiltIn() && !p.Faulty()
	wanted := func() bool {
		return !s.Reached() || (curve || stops) && s.Uninformed > 0 || stops && !predictable
	}
	informed, picks := []int{1}, 0
	for wanted() && !s.Stopped() {
		counted, before := !s.Reached(), s.Uninformed
		for first := true; first || !s.RoundOver(); first = false {
			if err := ctx.Err(); err != nil {
				return o, err
			}
			if call, ok := s.Step(ch); ok && call.Mode == model.Random {
				picks++
			}
		}
		if counted {
			o.Time, o.Calls, o.Picks = s.Round, sampling.CountOf(s.Calls), sampling.CountOf(picks)
		}
		if curve && s.Uninformed < before {
			for len(informed) < s.Round {
				informed = append(informed, p.Live()-before)
			}
			informed = append(informed, p.Live()-s.Uninformed)
		}
	}
	if o.Never = !s.Reached(); o.Never {
		o.Time, o.Left = 0, s.Uninformed
	}
	if o.Messages = sampling.CountOf(s.Calls + callsAfterBroadcast(s)); curve {
		o.Informed = informed
	}
	return o, s.Err()
}

// callsAfterBroadcast counts the calls that [model.Run.Messages] plays out, which
// would take it 2R rounds. They all fail, so a trial takes one call in each
// direction it has left.
func callsAfterBroadcast(s *model.State) (calls int) {
	directions := map[model.Protocol]int{model.Reversing: 2, model.Hybrid: 1}[s.Protocol]
	for _, node := range s.Nodes {
		switch node.Mode {
		case model.Random, model.Forward:
			calls += directions * (s.R - node.Trial + 1)
		case model.Backward:
			calls += directions*(s.R-node.Trial) + directions/2
		}
	}
	return calls
}
