package exhaustive

import (
	"context"
	"errors"
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/laws"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/pairs"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/reduced"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/unreduced"
	"github.com/rumorcheck/rumorcheck/model"
)

var searches = map[Method]func(context.Context, search.Task) ([]search.Finding, error){
	Reduced: reduced.Run, Unreduced: unreduced.Run, Coupled: pairs.TryAll, Sampled: pairs.TrySamples, Distributions: laws.Run,
}

const (
	// maxSampledN keeps the default number of samples to a few minutes.
	maxSampledN = 1024
	// maxUnreducedRounds bounds R and the delay where all rounds up to the last
	// call are explored one by one.
	maxUnreducedRounds = 1000
)

// Feasible returns at once the error that [Check] would: for invalid
// arguments, or for an n beyond the reach of even a large machine.
func Feasible(p model.Params, claims []Claim, opts Options) error {
	if err := p.Validate(); err != nil {
		return err
	}
	if opts.Workers < 0 || opts.MaxMemory < 0 || opts.Samples < 0 {
		return errors.New("workers, memory and samples must not be negative")
	}
	for _, c := range claims {
		if err := c.validate(p.Protocol); err != nil {
			return err
		}
		if err := c.reaches(p, opts); err != nil {
			return err
		}
	}
	return nil
}

func (c Claim) validate(p model.Protocol) error {
	if c.onView == nil && c.onState == nil && c.onEnding == nil && !c.compares() {
		return fmt.Errorf("the claim %q has no rule", c.name)
	}
	if c.margin < -search.Never/4 || c.margin > search.Never/4 {
		return fmt.Errorf("%s is tightened by %d, but the most either way is %d", c.name, c.margin, search.Never/4)
	}
	if !c.AppliesTo(p) {
		about := "reversing"
		if c.AppliesTo(model.Hybrid) {
			about = "reversing and hybrid"
		}
		return fmt.Errorf("%s is a claim about %s, not %s", c.name, about, p)
	}
	return nil
}

// method returns the way to check c.
func (c Claim) method(p model.Params, opts Options) Method {
	switch {
	case c.subject == search.Laws:
		return Distributions
	case c.subject == search.Pairs && p.N <= pairs.Reach(c.task(p, opts)):
		return Coupled
	case c.subject == search.Pairs:
		return Sampled
	case opts.Unreduced || c.onState != nil || p.Delay != 0:
		return Unreduced
	}
	return Reduced
}

func (c Claim) reaches(p model.Params, opts Options) error {
	if c.compares() && !c.rivalry.EveryNode && (p.Ties == model.RandomTies || p.Ties == model.AnyTies) {
		return fmt.Errorf("%s needs one fixed tie rule, not %s: choose from forward-first, backward-first, id", c.name, p.Ties)
	}
	most, how := maxSampledN, "by sampling"
	switch c.method(p, opts) {
	case Distributions:
		plain, delayed := c.rivalry.Sides(p)
		for _, side := range []model.Params{plain, delayed} {
			if err := analysis.CheckReach(side, laws.ExactOptions(search.Options(opts))); err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
		}
		return nil
	case Unreduced:
		if max(p.R, p.Delay) > maxUnreducedRounds {
			return fmt.Errorf("without reductions, R and the delay can be at most %d", maxUnreducedRounds)
		}
		most, how = byR(p, 10, 8, 7), "without reductions"
	case Reduced:
		most, how = byR(p, 28, 26, 25), "for "+string(p.Protocol)
		for q := p; ; most-- {
			if q.N = most; reduced.Supports(q) {
				break
			}
		}
	}
	if p.N > most {
		return fmt.Errorf("n=%d is out of reach: at R=%d, %s can be checked %s up to n=%d", p.N, p.R, c.name, how, most)
	}
	return nil
}

// byR returns the limit for p.R. The last one stands for all larger R.
func byR(p model.Params, limits ...int) int { return limits[min(p.R, len(limits))-1] }
