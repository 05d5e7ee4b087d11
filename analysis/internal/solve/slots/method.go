package slots

import (
	"errors"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// Method is the slot chain.
var Method = solve.Method{
	Name:     "slot-chain",
	Supports: supports,
	Reach:    reachOf,
	Cost:     cost,
	Law:      func(job *solve.Job, r solve.Request) (*solve.Law, error) { return law(job, r, hasKernel(r.Params)) },
}

func supports(r solve.Request) error {
	err := model.Support{
		Protocols: []model.Protocol{model.Reversing, model.Hybrid, model.Quasirandom},
		Settings: []model.Setting{
			model.SettingR, model.SettingDelay, model.SettingTiming, model.SettingTies, model.SettingSelfCalls, model.SettingUntil,
		},
	}.Check(r.Params)
	switch {
	case err != nil:
		return err
	case r.Protocol == model.Hybrid && r.R == 1:
		return nil // the order of the calls makes no difference
	case r.Timing != model.RandomLast || r.Ties != model.ForwardFirst && r.Ties != model.BackwardFirst:
		return errors.New("takes only the paper's timing, with forward-first or backward-first ties")
	}
	return nil
}

// sizes are the largest n that is cheap and the largest that is taken on, first
// in fractions and then in floats. They come from runs of a few seconds and the
// growth seen there.
type sizes [4]int

// plus moves all sizes by so many nodes.
func (s sizes) plus(nodes int) sizes {
	for i := range s {
		s[i] += nodes
	}
	return s
}

// sizesOf returns the sizes for p's protocol and settings, and those of a case
// that is far simpler but holds only up to some n.
func sizesOf(p model.Params) (usual, simple sizes, upTo int) {
	if p.Protocol != model.Reversing {
		byR := []sizes{
			{100, 448, 200, 800}, // floats would underflow from about n = 875
			{22, 60, 30, 80},
			{16, 35, 21, 36},
			{14, 26, 17, 28},
			{13, 22, 15, 23},
			{13, 20, 15, 20},
		}
		// Up to R nodes, no node runs out of trials.
		return byR[min(max(p.R, 1), len(byR))-1], sizes{24, 60, 44, 64}, p.R
	}
	kernel := sizes{48, 176, 72, 288}
	switch {
	case p.R == 1:
		return kernel, kernel, 0
	case p.Delay == 0 && p.R == 2:
		return sizes{18, 35, 21, 36}, kernel, 0
	case p.Delay == 0: // up to 2R nodes, hardly a node runs out of trials
		return sizes{16, 26, 18, 26}.plus(min(p.R-3, 5)), sizes{22, 44, 26, 56}, 2 * p.R
	case p.R == 2:
		return sizes{18, 33, 21, 34}.plus(min(max(p.Delay-2, 0), 6)), kernel, p.Delay
	}
	return sizes{15, 24, 17, 24}.plus(min(p.Delay-1, 6)), kernel, p.Delay
}

func reachOf(r solve.Request) solve.Reach {
	s, simple, upTo := sizesOf(r.Params)
	for i := range s {
		s[i] = max(s[i], min(simple[i], upTo))
	}
	return solve.Reach{Fraction: solve.Sizes{Cheap: s[0], Most: s[1]}, Float: solve.Sizes{Cheap: s[2], Most: s[3]}, FloatsFaster: true}
}
