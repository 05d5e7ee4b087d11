// Package counts plays a whole round at once, on counts of nodes, at a cost that
// does not grow with n. On samples of its draws that gives runs with the law of
// the model, and on their means the limit law. docs/counts.md has the argument.
package counts

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/rumorcheck/rumorcheck/analysis/internal/letter"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/draw"
	"github.com/rumorcheck/rumorcheck/model"
)

// Sampler plays runs on counts.
var Sampler = sampling.Sampler{Name: "counts", Supports: supports, MaxN: min(1<<62, math.MaxInt), Cost: cost, New: newPlayer}

var (
	ringSupport = model.Support{
		Protocols: []model.Protocol{model.Reversing, model.Hybrid, model.Quasirandom},
		Settings:  []model.Setting{model.SettingR, model.SettingDelay, model.SettingTies, model.SettingSelfCalls, model.SettingUntil},
	}
	epidemicSupport = model.Support{
		Protocols: []model.Protocol{model.Push, model.Pull, model.PushPull},
		Settings: []model.Setting{
			model.SettingSelfCalls, model.SettingLoss, model.SettingCrashed, model.SettingFanout, model.SettingUntil,
		},
	}
)

func isEpidemic(p model.Params) bool {
	return epidemicSupport.Check(model.Params{Protocol: p.Protocol}) == nil
}

func supports(p model.Params) error {
	switch {
	case isEpidemic(p):
		return epidemicSupport.Check(p)
	case p.Ties != model.ForwardFirst && p.Ties != model.BackwardFirst:
		return fmt.Errorf("does not take ties %s", p.Ties)
	case p.Lists == model.Shuffled:
		return errors.New("does not take shuffled lists")
	}
	return ringSupport.Check(p)
}

func cost(p model.Params) model.Cost {
	bits := math.Log2(float64(p.N))
	if isEpidemic(p) { // fanout saves rounds, but makes each one dearer
		fanout, arrives := float64(p.CallsPerRound()), (1-p.Loss.Float64()+1e-18)*float64(p.Live())/float64(p.N)
		perBit := 1.4e-6
		if p.Protocol == model.Pull { // it needs no occupy
			perBit = 1e-7
		}
		return model.Cost{Seconds: 5e-7 + perBit*bits*fanout/math.Log2(1+fanout*arrives+1e-15), Bytes: 16 << 10}
	}
	classes := min(float64(max(p.R, 1)), 1+bits/7)
	return model.Cost{Seconds: 5e-7 + 2.2e-6*bits*math.Pow(classes, 1.15), Bytes: 256 << 10}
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
	if isEpidemic(p) {
		loss := p.Loss.Rat()
		lost, all := loss.Num().Int64(), loss.Denom().Int64()
		return &epidemic[N]{Source: source, p: p, arrives: N(all - lost), lost: N(lost)}
	}
	return &ring[N]{Source: source, p: p, rules: letter.RulesOf[class](p.Protocol)}
}

// options returns the number of nodes that a random call picks from.
func options(p model.Params) int {
	if p.NoSelfCalls {
		return p.N - 1
	}
	return p.N
}

func newPlayer(p model.Params, seed uint64, curve bool) (sampling.Player, error) {
	stream := new(draw.Stream)
	game := newProcess(p, stream)
	// Every trial has one failure in each direction, and every other call informs a node.
	failures := p.R * letter.RulesOf[class](p.Protocol).TrialRounds
	messages := sampling.Product(p.N, failures).Plus(sampling.CountOf(p.N - 1))
	goal, last := p.Goal(), p.Goal()
	if curve {
		last = p.Live()
	}
	var history []int
	return func(ctx context.Context, run int) (sampling.Outcome, error) {
		o := sampling.Outcome{Messages: messages}
		stream.Seed(seed, uint64(run))
		game.start()
		history = append(history[:0], 1)
		for t, informed := 1, 1; informed < last; t++ {
			if t%64 == 1 && ctx.Err() != nil {
				return o, ctx.Err()
			}
			calls, picks := game.round()
			if informed < goal {
				o.Time, o.Calls, o.Picks = t, o.Calls.Plus(calls), o.Picks.Plus(picks)
			}
			if informed, _ = game.progress(); curve {
				history = append(history, informed)
			}
		}
		if curve {
			o.Informed = history
		}
		return o, nil
	}, nil
}

// Gaps plays p on means, and returns the gaps after each round from 0 on, until
// fewer than least are left. The sampler must support p, and n must be at least 2.
func Gaps(p model.Params, least float64) (gaps []float64) {
	game := newProcess(p, draw.Means{})
	for game.start(); ; game.round() {
		_, left := game.progress()
		if gaps = append(gaps, left); !(left >= least) {
			return gaps
		}
	}
}
