package document

import (
	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Job holds every flag that a command's results depend on. A field is named
// as its flag, and is left out of JSON when it is zero.
type Job struct {
	Protocol    model.Protocol `json:"protocol,omitzero"`
	N           []int          `json:"n,omitzero"`
	R           []int          `json:"r,omitzero"`
	Delay       int            `json:"delay,omitzero"`
	Timing      model.Timing   `json:"timing,omitzero"`
	Ties        model.Ties     `json:"ties,omitzero"`
	Lists       model.Lists    `json:"lists,omitzero"`
	NoSelfCalls bool           `json:"no_self_calls,omitzero"`

	Claims    []string `json:"claims,omitzero"`
	Tighten   int      `json:"tighten,omitzero"`
	Unreduced bool     `json:"unreduced,omitzero"`
	Samples   int      `json:"samples,omitzero"`

	Arith  analysis.Arith  `json:"arith,omitzero"`
	Method analysis.Method `json:"method,omitzero"`
	Eps    float64         `json:"eps,omitzero"`
	H      float64         `json:"h,omitzero"`

	Runs int    `json:"runs,omitzero"`
	Seed uint64 `json:"seed,omitzero"`
}

// Cells returns the parameters for each R and n, in the order of the results.
// A job that names no protocol is about reversing.
func (j *Job) Cells() (cells []model.Params) {
	p := model.Params{Protocol: j.Protocol, Delay: j.Delay, Timing: j.Timing, Ties: j.Ties, Lists: j.Lists, NoSelfCalls: j.NoSelfCalls}
	if p.Protocol == "" {
		p.Protocol = model.Reversing
	}
	trials := j.R
	if len(trials) == 0 {
		trials = []int{0}
	}
	for _, p.R = range trials {
		for _, p.N = range j.N {
			cells = append(cells, p)
		}
	}
	return cells
}

func (j *Job) FormulaArgs(p model.Params) analysis.FormulaArgs {
	return analysis.FormulaArgs{N: int64(p.N), R: max(p.R, 1), Eps: j.Eps, H: j.H}
}
