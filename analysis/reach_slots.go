package analysis

import (
	"errors"
	"math"

	"github.com/rumorcheck/rumorcheck/analysis/internal/slots"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

var slotChain = solve.Method{
	Name: "slot-chain",
	Supports: func(r solve.Request) error {
		if r.Curve || !slots.Applies(r.Params) {
			return errors.New("does not take these settings")
		}
		return model.Support{
			Protocols: []model.Protocol{model.Reversing, model.Hybrid, model.Quasirandom},
			Settings:  []model.Setting{model.SettingR, model.SettingDelay, model.SettingTiming, model.SettingTies, model.SettingSelfCalls},
		}.Check(r.Params)
	},
	Reach: func(r solve.Request) solve.Reach {
		x := reachOf(r.Params)
		return solve.Reach{Fraction: x.fraction.shared(), Float: x.float.shared(), FloatsFaster: true}
	},
	Cost: func(r solve.Request) model.Cost {
		s := reachOf(r.Params).float
		if r.Exact {
			s = reachOf(r.Params).fraction
		}
		x := math.Log(float64(r.N)/float64(s.cheap)) / math.Log(float64(s.most+1)/float64(s.cheap))
		return model.Cost{Seconds: math.Pow(3600, x), Bytes: int64(1e8 * math.Pow(160, x))}
	},
	Law: func(job *solve.Job, r solve.Request) (*solve.Law, error) { return slots.Law(job, r.Params, r.Exact) },
}

type sizes struct{ cheap, most int }

func (s sizes) shared() solve.Sizes { return solve.Sizes{Cheap: s.cheap, Most: s.most} }

type reach struct{ fraction, float sizes }

func reachOf(p model.Params) reach {
	if p.Protocol == model.Reversing {
		return reversingReach(p)
	}
	return oneWayReach(p)
}

// plus moves all sizes by so many nodes.
func (r reach) plus(nodes int) reach {
	return reach{
		sizes{r.fraction.cheap + nodes, r.fraction.most + nodes},
		sizes{r.float.cheap + nodes, r.float.most + nodes},
	}
}

// orUpTo returns the better of r and of a shortcut that applies up to n nodes.
func (r reach) orUpTo(n int, shortcut reach) reach {
	better := func(a, b sizes) sizes { return sizes{max(a.cheap, min(b.cheap, n)), max(a.most, min(b.most, n))} }
	return reach{better(r.fraction, shortcut.fraction), better(r.float, shortcut.float)}
}

func reversingReach(p model.Params) reach {
	kernel := reach{sizes{48, 176}, sizes{72, 288}}
	switch {
	case p.R == 1:
		return kernel
	case p.Delay == 0 && p.R == 2:
		return reach{sizes{18, 35}, sizes{21, 36}}
	case p.Delay == 0: // up to 2R nodes, hardly a node runs out of trials
		return reach{sizes{16, 26}, sizes{18, 26}}.plus(min(p.R-3, 5)).orUpTo(2*p.R, reach{sizes{22, 44}, sizes{26, 56}})
	case p.R == 2:
		return reach{sizes{18, 33}, sizes{21, 34}}.plus(min(max(p.Delay-2, 0), 6)).orUpTo(p.Delay, kernel)
	}
	return reach{sizes{15, 24}, sizes{17, 24}}.plus(min(p.Delay-1, 6)).orUpTo(p.Delay, kernel)
}

// oneWayReach is for hybrid and quasirandom.
func oneWayReach(p model.Params) reach {
	byR := []reach{
		{sizes{100, 448}, sizes{200, 800}}, // floats would underflow from about n = 875
		{sizes{22, 60}, sizes{30, 80}},
		{sizes{16, 35}, sizes{21, 36}},
		{sizes{14, 26}, sizes{17, 28}},
		{sizes{13, 22}, sizes{15, 23}},
		{sizes{13, 20}, sizes{15, 20}},
	}
	// Up to R nodes, no node runs out of trials.
	return byR[min(max(p.R, 1), len(byR))-1].orUpTo(p.R, reach{sizes{24, 60}, sizes{44, 64}})
}
