package document

import (
	"cmp"
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/sizes"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Job holds every flag that a command's results depend on. A field is named
// as its flag, and is left out of JSON when it is zero.
type Job struct {
	Protocol model.Protocol `json:"protocol,omitzero"`
	// Protocols are those that compare was asked for, if it was.
	Protocols   []model.Protocol `json:"protocols,omitempty"`
	N           []int            `json:"n,omitzero"`
	R           []int            `json:"r,omitzero"`
	Delay       int              `json:"delay,omitzero"`
	Timing      model.Timing     `json:"timing,omitzero"`
	Ties        model.Ties       `json:"ties,omitzero"`
	Lists       model.Lists      `json:"lists,omitzero"`
	NoSelfCalls bool             `json:"no_self_calls,omitzero"`

	Loss     []model.Probability `json:"loss,omitempty"`
	Retry    bool                `json:"retry,omitzero"`
	Crashed  Amount              `json:"crashed,omitzero"`
	Fanout   Counts              `json:"fanout,omitzero"`
	Until    Amount              `json:"until,omitzero"`
	Distinct bool                `json:"distinct,omitzero"`
	Graph    model.Graph         `json:"graph,omitzero"`

	GraphFile GraphFile `json:"graph_file,omitzero"`

	Claims    []string `json:"claims,omitzero"`
	Tighten   int      `json:"tighten,omitzero"`
	Unreduced bool     `json:"unreduced,omitzero"`
	Samples   int      `json:"samples,omitzero"`

	Arith  analysis.Arith  `json:"arith,omitzero"`
	Method analysis.Method `json:"method,omitzero"`
	Eps    float64         `json:"eps,omitzero"`
	H      float64         `json:"h,omitzero"`
	Curve  bool            `json:"curve,omitzero"`
	// Coverage changes the meaning of no other field, so it needs no format of its own.
	Coverage bool `json:"coverage,omitzero"`
	// Quantiles are those that were asked for, each above 0 and below 1.
	Quantiles []float64 `json:"quantiles,omitempty"`

	Sampler analysis.Sampler `json:"sampler,omitzero"`
	Runs    int              `json:"runs,omitzero"`
	Seed    uint64           `json:"seed,omitzero"`

	// [New] sets these text copies of Seed and N if a value is 2^53 or more.
	SeedText string   `json:"seed_text,omitzero"`
	NText    []string `json:"n_text,omitzero"`
}

// Cells returns the parameters for each variant of the settings, each R and each n,
// in the order of the results. A job that names no protocol is about reversing.
func (j *Job) Cells() (cells []model.Params) {
	for _, p := range j.variants() {
		p.Protocol = cmp.Or(j.Protocol, model.Reversing)
		for _, r := range orZero(j.R) {
			p.R = r
			for _, n := range j.N {
				cells = append(cells, withoutCompleteGraph(j.atSize(p, n)))
			}
		}
	}
	return cells
}

// orZero returns the list, or just the zero value if it is empty.
func orZero[T any](list []T) []T {
	if len(list) == 0 {
		return make([]T, 1)
	}
	return list
}

// Contenders returns the rows of compare: for each n and variant of the settings,
// the job's protocols or else the usual ones. Each takes the settings that it has
// a use for, and stands once if the variants differ only in others.
func (j *Job) Contenders() (all []model.Params) {
	variants := j.variants()
	for _, n := range j.N {
		seen := map[model.Params]bool{}
		for _, like := range variants {
			for _, p := range analysis.Contenders(j.atSize(like, n), j.Protocols, j.R) {
				p = withoutCompleteGraph(p)
				if !seen[p] {
					seen[p] = true
					all = append(all, p)
				}
			}
		}
	}
	return all
}

// NeedsTime reports whether the job asks for figures that go by rounds.
func (j *Job) NeedsTime() bool { return j.Curve || len(j.Quantiles) > 0 }

// FanoutOnlyHastens reports whether the job tries several fanouts that all have the same
// coverage. In push-limited they only space the same R independent calls differently.
func (j *Job) FanoutOnlyHastens() bool {
	return j.Protocol == model.PushLimited && j.Protocol.BuiltIn() && len(j.Fanout) > 1 && !j.Distinct
}

// FormulaArgs returns the arguments of the formulas for a cell.
func (j *Job) FormulaArgs(p model.Params) analysis.FormulaArgs {
	return analysis.FormulaArgs{N: int64(p.N), R: max(p.R, 1), Eps: j.Eps, H: j.H}
}

// Validate finds the errors in a job that [model.Params.Validate] cannot see in
// its cells. Call it first, as it also bounds their number.
func (j *Job) Validate() error {
	if err := cmp.Or(j.boundCells(), j.validateGraphFile()); err != nil {
		return err
	}
	if j.Until != (Amount{}) && j.Until.of(1, roundUp) == 0 {
		return fmt.Errorf("the goal is %v, but must be at least 1 node, as node 0 is informed from the start", j.Until)
	}
	if len(j.Quantiles) > maxQuantiles {
		return fmt.Errorf("there are %d quantiles, but the most is %d", len(j.Quantiles), maxQuantiles)
	}
	for _, q := range j.Quantiles {
		if !(q > 0 && q < 1) {
			return fmt.Errorf("a quantile is %g, but must be above 0 and below 1", q)
		}
	}
	repeats := []error{once("n", j.N), once("R", j.R)}
	for _, d := range ListSettings() {
		repeats = append(repeats, once("the "+string(d.Setting), j.values(d)))
	}
	repeats = append(repeats, once("the protocol", j.Protocols), once("the claim", j.Claims), once("the quantile", j.Quantiles))
	return cmp.Or(repeats...)
}

// boundCells fails if the job has too many cells, or any list that is too long.
func (j *Job) boundCells() error {
	names := []string{"n", "R"}
	count := len(j.N) * max(len(j.R), 1)
	longest := max(len(j.N), len(j.R))
	for _, d := range ListSettings() {
		length := j.field(d).Len()
		names = append(names, "the "+string(d.Setting))
		count *= max(length, 1)
		longest = max(longest, length)
	}
	if max(count, longest) > sizes.MaxLen {
		return fmt.Errorf("the values of %s make %d combinations, but the most is %d", InWords(names), count, sizes.MaxLen)
	}
	return nil
}

// once fails if the list has a value twice.
func once[T comparable](name string, list []T) error {
	seen := map[T]bool{}
	for _, x := range list {
		if seen[x] {
			return fmt.Errorf("%s %v is listed twice", name, x)
		}
		seen[x] = true
	}
	return nil
}
