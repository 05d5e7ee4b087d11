package exhaustive

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/counts"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/laws"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/pairs"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/reduced"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/symmetric"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/unreduced"
	"github.com/rumorcheck/rumorcheck/model"
)

// searches is where a search plugs in. A claim goes to the first that supports
// it and does not decline.
var searches = []*search.Method{
	&reduced.Method, &symmetric.Method, &unreduced.Method, &pairs.All, &pairs.Sampled, &laws.Method, &counts.Method,
}

// A step is one run of a search.
type step struct {
	method *search.Method
	task   search.Task
	// claims holds the numbers of the task's claims among those given to Check.
	claims []int
}

// Feasible returns at once the error that [Check] would for its arguments: if
// they are invalid, if no search supports them, or if n is beyond the reach of
// even a large machine. What a user's protocol takes is not known, so it is tried
// up to n=128, or 1024 for a machine, and [Options.MaxMemory] decides.
func Feasible(p model.Params, claims []Claim, opts Options) error {
	_, err := plan(p, claims, opts)
	return err
}

// Estimate forecasts the work and the memory of [Check] from the growth of its states,
// and gives a coarse time from the work. For a user's protocol or a machine it can only
// guess. It fails as [Feasible] does.
func Estimate(p model.Params, claims []Claim, opts Options) (model.Cost, error) {
	steps, err := plan(p, claims, opts)
	var total model.Cost
	for _, s := range steps {
		cost := s.method.Cost(s.task)
		seconds := cost.Work / model.WorkPerSecond
		total.Work += cost.Work
		total.Seconds += seconds
		if !s.method.Parallel {
			total.Serial += seconds
		}
		total.Bytes = max(total.Bytes, cost.Bytes)
	}
	return total, err
}

func plan(p model.Params, claims []Claim, opts Options) ([]step, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if opts.Workers < 0 || opts.MaxMemory < 0 || opts.Samples < 0 {
		return nil, errors.New("workers, memory and samples must not be negative")
	}
	var steps []step
	for i, c := range claims {
		if err := cmp.Or(c.validate(p.Protocol), c.validateSettings(p)); err != nil {
			return nil, err
		}
		t := c.task(p, opts)
		method, err := searchFor(t)
		if err == nil {
			err = method.Reach(t)
		}
		if err != nil {
			return nil, err
		}
		k := slices.IndexFunc(steps, func(s step) bool {
			return s.method == method && (method.Mixes || c.goesWith(claims[s.claims[0]], p))
		})
		if k < 0 {
			steps = append(steps, step{method, t, []int{i}})
			continue
		}
		steps[k].task.Claims = append(steps[k].task.Claims, t.Claims...)
		steps[k].claims = append(steps[k].claims, i)
	}
	return steps, nil
}

// goesWith reports whether two claims can share an exploration. Neither's cases
// may then depend on the other being there.
func (c Claim) goesWith(other Claim, p model.Params) bool {
	switch {
	case c.compares(), c.memory != nil, other.memory != nil:
		return false
	case c.subject == other.subject:
		return true
	}
	// With roles, the states are the same for views and for endings.
	seesWholeStates := c.subject == search.States || other.subject == search.States
	return search.HasRoles(p) && !seesWholeStates
}

// task returns the task of deciding c alone.
func (c Claim) task(p model.Params, opts Options) search.Task {
	underEveryOrder := !c.compares() || c.rivalry.EveryNode
	if p.Protocol.Uses(model.SettingTies) && underEveryOrder {
		p.Ties = model.AnyTies
	}
	claim := search.Claim{Name: c.name, Subject: c.subject, NewJudge: c.newJudge, Memory: c.memory, Rivalry: c.rivalry}
	return search.Task{Params: p, Claims: []search.Claim{claim}, Options: opts.withDefaults()}
}

func searchFor(t search.Task) (*search.Method, error) {
	refusal := errors.New("has no search for this")
	for _, method := range searches {
		if !slices.Contains(method.Subjects, t.Claims[0].Subject) {
			continue
		}
		if err := method.Support.Check(t.Params); err != nil {
			refusal = err
		} else if method.Declines == nil || !method.Declines(t) {
			return method, nil
		}
	}
	return nil, refused(refusal)
}

// refused completes the error of a [model.Support].
func refused(err error) error {
	return fmt.Errorf("the checker %w: leave it out to check the claims, or use exact or simulate to see what it does to T", err)
}
