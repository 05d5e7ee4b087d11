package nodewise

import (
	"cmp"
	"context"
	"errors"
	"fmt"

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
	New: func(p model.Params, seed uint64, extras sampling.Extras) (sampling.Player, error) {
		return func(ctx context.Context, run int) (sampling.Outcome, error) {
			o, err := playReference(ctx, p, model.Seeded(seed, uint64(run)), extras)
			if err != nil && ctx.Err() == nil {
				err = fmt.Errorf("run %d: %w", run, err)
			}
			return o, err
		}, nil
	},
}

var referenceSupport = model.Support{AnyProtocol: true, Settings: []model.Setting{
	model.SettingR, model.SettingDelay, model.SettingTiming, model.SettingTies, model.SettingLists, model.SettingSelfCalls,
	model.SettingLoss, model.SettingRetry, model.SettingCrashed, model.SettingFanout, model.SettingUntil, model.SettingDistinct, model.SettingGraph,
}}

// playReference is [model.Play] without the record of every call.
func playReference(ctx context.Context, p model.Params, ch model.Chooser, extras sampling.Extras) (sampling.Outcome, error) {
	s, err := model.Start(p, ch)
	if err != nil {
		return sampling.Outcome{}, err
	}
	o, err := newObserver(p, extras).outcome(ctx, &referenceRun{state: s, chooser: ch})
	return o, cmp.Or(err, s.Err())
}

type referenceRun struct {
	state   *model.State
	chooser model.Chooser
	picks   int
}

func (r *referenceRun) playRound(ctx context.Context) error {
	for ctx.Err() == nil {
		if call, ok := r.state.Step(r.chooser); ok && call.Mode == model.Random {
			r.picks++
		}
		if r.state.RoundOver() {
			return nil
		}
	}
	return ctx.Err()
}

func (r *referenceRun) totals() totals {
	s := r.state
	return totals{rounds: s.Round, informed: s.Live() - s.Uninformed, calls: s.Calls, picks: r.picks}
}

func (r *referenceRun) stopped() bool { return r.state.Stopped() }
func (r *referenceRun) messages() int { return r.state.Messages() + callsAfterBroadcast(r.state) }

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
