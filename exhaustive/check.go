package exhaustive

import (
	"context"
	"math"
	"runtime"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// DefaultSamples is the number of samples if [Options] names none.
const DefaultSamples = 200_000

// Options say how to check. The zero value is ready for use.
type Options struct {
	// Unreduced explores the reference itself, with no reduction.
	Unreduced bool
	// Workers is the number of goroutines; 0 means one for each core. It has no
	// effect on the results.
	Workers int
	// MaxMemory is the budget in bytes for stored states; 0 means no limit.
	MaxMemory int64
	// Samples and Seed steer the search that stands in for a claim on pairs of
	// runs where n is too large to try them all.
	Samples int
	Seed    uint64
	// Progress, if not nil, is told of each batch of states that is done. It may
	// be called concurrently.
	Progress func(states int)
}

// Check decides the claims for the protocol, n, R, timing and delay in p, and
// returns one result for each. It tries every call order that the timing
// allows; only the two forms of Corollary 8 look at p.Ties.
//
// If ctx ends or the memory budget runs out, the undecided claims are
// [Incomplete]. That is no error: errors are for what [Feasible] refuses.
func Check(ctx context.Context, p model.Params, claims []Claim, opts Options) ([]Result, error) {
	if err := Feasible(p, claims, opts); err != nil {
		return nil, err
	}
	results := make([]Result, len(claims))
	// Claims about single runs share one exploration for each method.
	groups := map[Method][]int{}
	decide := func(method Method, indices ...int) error {
		t := claims[indices[0]].task(p, opts)
		for _, i := range indices[1:] {
			t.Claims = append(t.Claims, claims[i].task(p, opts).Claims...)
		}
		findings, err := searches[method](ctx, t)
		for k := 0; k < len(indices) && err == nil; k++ {
			results[indices[k]], err = claims[indices[k]].result(t.Params, method, findings[k])
		}
		return err
	}
	for i, c := range claims {
		if method := c.method(p, opts); !c.compares() {
			groups[method] = append(groups[method], i)
		} else if err := decide(method, i); err != nil {
			return nil, err
		}
	}
	for method, indices := range groups {
		if err := decide(method, indices...); err != nil {
			return nil, err
		}
	}
	p.Ties = model.AnyTies
	for i, c := range claims {
		if c.chance != nil && results[i].Verdict != Incomplete {
			results[i].Probability = c.chance(p)
		}
	}
	return results, nil
}

func (o Options) withDefaults() Options {
	if o.Workers == 0 {
		o.Workers = runtime.GOMAXPROCS(0)
	}
	if o.MaxMemory == 0 {
		o.MaxMemory = math.MaxInt64
	}
	if o.Samples == 0 {
		o.Samples = DefaultSamples
	}
	if o.Progress == nil {
		o.Progress = func(int) {}
	}
	return o
}

// task returns the task of deciding c alone.
func (c Claim) task(p model.Params, opts Options) search.Task {
	if !c.compares() || c.rivalry.EveryNode {
		p.Ties = model.AnyTies
	}
	claim := search.Claim{Subject: c.subject, NewJudge: c.newJudge, Rivalry: c.rivalry}
	return search.Task{Params: p, Claims: []search.Claim{claim}, Options: search.Options(opts.withDefaults())}
}
