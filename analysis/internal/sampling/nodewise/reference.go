package nodewise

import (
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
	model.SettingLoss, model.SettingRetry, model.SettingCrashed, model.SettingFanout, model.SettingUntil, model.SettingDistinct,
}}

// playReference is [model.Play] without the record of every call. It goes on
// after T for as long as the extras and the messages need.
func playReference(ctx context.Context, p model.Params, ch model.Chooser, extras sampling.Extras) (o sampling.Outcome, err error) {
	s, err := model.Start(p, ch)
	if err != nil {
		return o, err
	}
	informed := []int{1}
	picks := 0
	for needsMore(s, extras.PastGoal()) && !s.Stopped() {
		counted := !s.Reached()
		before := s.Uninformed
		random, err := playRound(ctx, s, ch)
		if err != nil {
			return o, err
		}
		picks += random
		if counted {
			o.Time = s.Round
			o.Calls = sampling.CountOf(s.Calls)
			o.Picks = sampling.CountOf(picks)
		}
		if s.Uninformed < before {
			o.LastNews = s.Round
		}
		if extras.Curve && s.Uninformed < before {
			for len(informed) < s.Round { // rounds that informed nobody
				informed = append(informed, p.Live()-before)
			}
			informed = append(informed, p.Live()-s.Uninformed)
		}
	}
	if !s.Reached() {
		o.Never = true
		o.Time = 0
		o.Left = s.Uninformed
	}
	o.Messages = sampling.CountOf(s.Messages() + callsAfterBroadcast(s))
	o.Final = p.Live() - s.Uninformed
	if extras.Curve {
		o.Informed = informed
	}
	return o, s.Err()
}

// needsMore reports whether the outcome depends on rounds that are yet to be played.
func needsMore(s *model.State, pastGoal bool) bool {
	switch {
	case !s.Reached():
		return true
	case s.Protocol.Stops():
		// The messages need every call, unless all that are to come must fail.
		return s.Uninformed > 0 || !s.AlwaysReachesGoal()
	}
	return pastGoal && s.Uninformed > 0
}

// playRound plays the next round, and returns its random calls.
func playRound(ctx context.Context, s *model.State, ch model.Chooser) (picks int, err error) {
	for {
		if err := ctx.Err(); err != nil {
			return picks, err
		}
		if call, ok := s.Step(ch); ok && call.Mode == model.Random {
			picks++
		}
		if s.RoundOver() {
			return picks, nil
		}
	}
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
