package counts

import (
	"errors"
	"math"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// Method is the count chain.
var Method = solve.Method{
	Name: "count-chain",
	Supports: func(r solve.Request) error {
		if r.Curve {
			return errors.New("gives no curve")
		}
		return model.Support{
			Protocols: []model.Protocol{model.Push, model.Pull, model.PushPull, model.Doubling},
			Settings:  []model.Setting{model.SettingSelfCalls},
		}.Check(r.Params)
	},
	Reach: func(r solve.Request) solve.Reach {
		if r.Protocol == model.Doubling {
			all := solve.Sizes{Cheap: math.MaxInt, Most: math.MaxInt}
			return solve.Reach{Fraction: all, Float: all}
		}
		return solve.Reach{Fraction: solve.Sizes{Cheap: 44, Most: 150}, Float: solve.Sizes{Cheap: 700, Most: 8192}, FloatsFaster: true}
	},
	Cost: func(r solve.Request) model.Cost {
		if r.Protocol == model.Doubling {
			return model.Cost{}
		}
		n := float64(r.N)
		return model.Cost{Seconds: n * n * n / 1e9, Bytes: int64(8 * n * n)}
	},
	Law: func(job *solve.Job, r solve.Request) (*solve.Law, error) { return Law(job, r.Params, r.Exact) },
}
