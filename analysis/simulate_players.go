package analysis

import (
	"context"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

// An outcome is what a Sample keeps of one run. Its messages mean nothing if
// the protocol never stops.
type outcome struct{ time, calls, picks, messages int }

// A player plays the run with a given number. It fails only if ctx ends.
type player func(ctx context.Context, run int) (outcome, error)

func newPlayer(p model.Params, seed uint64) (player, error) {
	if samplerFor(p) == ReferenceSampler {
		return func(ctx context.Context, run int) (outcome, error) {
			return playReference(ctx, p, model.Seeded(seed, uint64(run)))
		}, nil
	}
	e, err := engine.New(p)
	if err != nil {
		return nil, err
	}
	// The padding keeps the streams of two workers out of one cache line.
	padded := new(struct {
		stream engine.Stream
		_      [96]byte
	})
	return func(ctx context.Context, run int) (outcome, error) {
		padded.stream.Seed(seed, uint64(run))
		counts, err := e.Run(ctx, &padded.stream)
		messages, _ := e.Messages()
		return outcome{counts.Rounds, counts.Calls(), counts.Random, messages}, err
	}, nil
}

// playReference is [model.Play] without the record of every call.
func playReference(ctx context.Context, p model.Params, ch model.Chooser) (outcome, error) {
	s, err := model.New(p)
	if err != nil {
		return outcome{}, err
	}
	picks := 0
	for s.Uninformed > 0 || !s.RoundOver() {
		if err := ctx.Err(); err != nil {
			return outcome{}, err
		}
		if call, ok := s.Step(ch); ok && call.Mode == model.Random {
			picks++
		}
	}
	return outcome{s.Round, s.Calls, picks, s.Calls + callsAfterBroadcast(s)}, nil
}

// callsAfterBroadcast counts the calls that [model.Run.Messages] plays out, which
// would take it 2R rounds. They all fail, so a trial takes one call in each
// direction it has left.
func callsAfterBroadcast(s *model.State) (calls int) {
	if !s.Protocol.Uses(model.SettingR) {
		return 0
	}
	directions := 1
	if s.Protocol == model.Reversing {
		directions = 2
	}
	for _, node := range s.Nodes {
		switch node.Mode {
		case model.Random, model.Forward:
			calls += directions * (s.R - node.Trial + 1)
		case model.Backward:
			calls += directions*(s.R-node.Trial) + 1
		}
	}
	return calls
}
