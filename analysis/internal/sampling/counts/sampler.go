// Package counts plays a whole round at once, on counts of nodes, at a cost that
// does not grow with n. On samples of its draws that gives runs with the law of
// the model, and on their means the limit law. README.md has the argument.
package counts

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/rumorcheck/rumorcheck/analysis/internal/census"
	"github.com/rumorcheck/rumorcheck/analysis/internal/runtype"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/draw"
	"github.com/rumorcheck/rumorcheck/model"
)

// Sampler plays runs on counts.
var Sampler = sampling.Sampler{
	Name:     "counts",
	Supports: supports,
	MaxN:     min(1<<62, math.MaxInt),
	Cost:     cost,
	New:      newPlayer,
}

var (
	ringSupport = model.Support{
		Protocols: []model.Protocol{model.Reversing, model.Hybrid, model.Quasirandom},
		Settings: []model.Setting{
			model.SettingR, model.SettingDelay, model.SettingTies, model.SettingSelfCalls, model.SettingUntil,
		},
	}
	epidemicSupport = model.Support{
		Protocols: []model.Protocol{model.Push, model.Pull, model.PushPull},
		Settings: []model.Setting{
			model.SettingSelfCalls, model.SettingLoss, model.SettingCrashed, model.SettingFanout, model.SettingUntil,
		},
	}
)

func supports(p model.Params) error {
	switch {
	case p.Protocol.IsMachine():
		return census.Supports(p)
	case p.Protocol.Epidemic():
		return epidemicSupport.Check(p)
	case p.Ties != model.ForwardFirst && p.Ties != model.BackwardFirst:
		return fmt.Errorf("does not take ties %s", p.Ties)
	case p.Lists == model.Shuffled:
		return errors.New("does not take shuffled lists")
	}
	return ringSupport.Check(p)
}

// A process is a protocol on counts, for n ≥ 2.
type process[N draw.Number] interface {
	// start puts it in round 0.
	start()
	// round plays a round, and returns its calls and the random calls among them.
	round() (calls, picks sampling.Count)
	// progress returns the live nodes that are informed, and the gaps: the groups of
	// uninformed nodes that late rounds inform independently of one another.
	progress() (informed, gaps N)
}

func newProcess[N draw.Number](p model.Params, source draw.Source[N]) process[N] {
	if p.Protocol.Epidemic() {
		return newEpidemic(p, source)
	}
	return &ring[N]{Source: source, p: p, rules: runtype.RulesOf[class](p.Protocol)}
}

// checkEvery is the number of rounds between two looks at the context.
const checkEvery = 64

func newPlayer(p model.Params, seed uint64, extras sampling.Extras) (sampling.Player, error) {
	if p.Protocol.IsMachine() {
		return newMachinePlayer(p, seed, extras)
	}
	stream := new(draw.Stream)
	game := newProcess(p, stream)
	// Every trial has one failure in each direction, and every other call informs a node.
	failures := p.R * runtype.RulesOf[class](p.Protocol).TrialRounds
	messages := sampling.Product(p.N, failures).Plus(sampling.CountOf(p.N - 1))
	goal := p.Goal()
	last := goal // a run is played until so many are informed
	if extras.PastGoal() {
		last = p.Live()
	}
	var history []int
	return func(ctx context.Context, run int) (sampling.Outcome, error) {
		o := sampling.Outcome{Messages: messages}
		stream.Seed(seed, uint64(run))
		game.start()
		history = append(history[:0], 1)
		informed := 1
		for t := 1; informed < last; t++ {
			if t%checkEvery == 1 && ctx.Err() != nil {
				return o, ctx.Err()
			}
			calls, picks := game.round()
			if informed < goal {
				o.Time = t
				o.Calls = o.Calls.Plus(calls)
				o.Picks = o.Picks.Plus(picks)
			}
			informed, _ = game.progress()
			o.LastNews = t
			if extras.Curve {
				history = append(history, informed)
			}
		}
		if extras.Curve {
			o.Informed = history
		}
		o.Final = informed
		return o, nil
	}, nil
}

// Gaps plays p on means, and returns the gaps after each round from 0 on, until
// fewer than least are left. The sampler must support p, which must be no machine,
// and n must be at least 2.
func Gaps(p model.Params, least float64) (gaps []float64) {
	game := newProcess(p, draw.Means{})
	game.start()
	for {
		_, left := game.progress()
		gaps = append(gaps, left)
		if !(left >= least) { // a NaN ends it too
			return gaps
		}
		game.round()
	}
}
