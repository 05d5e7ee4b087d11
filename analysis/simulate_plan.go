package analysis

import (
	"cmp"
	"fmt"
	"sort"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
)

// A SizeError says that n is too large for [Simulate].
type SizeError struct {
	Params  model.Params
	Sampler Sampler
	// MaxN is the largest n that works with all else unchanged, or 0 if none does.
	MaxN int
	// Memory is the bytes that one run needs, if more memory is all it takes. It
	// is 0 if n is past the sampler's limit.
	Memory int64
}

func (e *SizeError) Error() string {
	cause := fmt.Sprintf("%v is too large for the %s", e.Params, e.Sampler.noun())
	if e.Memory > 0 {
		cause = fmt.Sprintf("%v needs %s on the %s, which is over the memory budget", e.Params, roundUpBytes(e.Memory), e.Sampler.noun())
	}
	advice := fmt.Sprintf("the largest n that works is %d", e.MaxN)
	switch {
	case e.MaxN == 0 && e.Memory > 0:
		advice = "no n fits in the budget"
	case e.MaxN == 0:
		advice = "no smaller n works with its settings"
	}
	counts, err := CountsSampler.resolve(e.Params)
	countsWouldDo := err == nil && e.Params.N <= counts.MaxN
	if countsWouldDo && e.Sampler != CountsSampler {
		advice += "; the sampler counts needs next to no memory, at any n"
	}
	return cause + ": " + advice
}

func roundUpBytes(bytes int64) string {
	const kib, mib = 1 << 10, 1 << 20
	if bytes < 10*mib {
		return fmt.Sprintf("%d KiB", (bytes-1)/kib+1)
	}
	return fmt.Sprintf("%d MiB", (bytes-1)/mib+1)
}

// CheckSimulate says at once whether [Simulate] takes on the request. It returns
// a [*SizeError] if n is past the sampler's limit or one run does not fit in
// opts.MaxMemory, and another error if p or opts is not valid.
func CheckSimulate(p model.Params, opts SimulateOptions) error {
	_, err := planSimulation(p, opts)
	return err
}

// EstimateSimulate forecasts the work of [Simulate] for all runs of the shard and the
// memory of one worker, and gives a coarse time from the work. It takes a user's
// protocol to spread in about log n rounds, and is far too low for one that lingers:
// [SimulateOptions.Progress] tells the real pace. Its errors are those of [CheckSimulate].
func EstimateSimulate(p model.Params, opts SimulateOptions) (model.Cost, error) {
	sampler, err := planSimulation(p, opts)
	if err != nil {
		return model.Cost{}, err
	}
	cost := sampler.Cost(p)
	runs := opts.Span()
	cost.Work *= float64(runs.To - runs.From)
	cost.Seconds = cost.Work / model.WorkPerSecond
	return cost, nil
}

func planSimulation(p model.Params, opts SimulateOptions) (*sampling.Sampler, error) {
	if err := cmp.Or(p.Validate(), opts.validate()); err != nil {
		return nil, err
	}
	sampler, err := opts.Sampler.resolve(p)
	if err != nil {
		return nil, err
	}
	tooLarge := func(n int) bool {
		if n > sampler.MaxN {
			return true
		}
		return opts.MaxMemory > 0 && sampler.Cost(resized(p, n)).Bytes > opts.MaxMemory
	}
	if !tooLarge(p.N) {
		return sampler, nil
	}
	largest := sort.Search(sampler.MaxN, func(n int) bool { return tooLarge(n + 1) })
	size := &SizeError{Params: p, Sampler: Sampler(sampler.Name), MaxN: ifValidSize(p, largest)}
	if p.N <= sampler.MaxN {
		size.Memory = sampler.Cost(p).Bytes
	}
	return nil, size
}

// resized returns p on n nodes, with a goal and crashed nodes that fit them.
func resized(p model.Params, n int) model.Params {
	p.N = n
	p.Crashed = min(p.Crashed, n-1)
	p.Until = 0
	return p
}
