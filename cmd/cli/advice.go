package cli

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sort"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

// Package analysis advises on one cell, whose crashed nodes and goal are counts. A user
// changes a whole job, where they may be shares of n. So the advice of a refusal is
// tried on the job before it is given.

// A cellCheck returns why a command refuses a cell, or nil.
type cellCheck func(model.Params) error

// largestN returns the largest n up to most at which check passes for all the cells,
// or 0 if it finds none that leaves a node to inform.
func largestN(j *document.Job, cells []model.Params, most int, check cellCheck) int {
	tooFew := func(p model.Params) bool { return p.Validate() != nil || p.Live() == 1 }
	first := cells[0].N // the cells of the other sizes would repeat its cells
	cells = slices.DeleteFunc(slices.Clone(cells), func(p model.Params) bool { return p.N != first })
	if cells[0].Overlay() != "" { // a larger graph than those asked for may not be valid
		most = min(most, slices.Max(j.N))
	}
	for most > 0 {
		i := slices.IndexFunc(cells, func(p model.Params) bool { return check(j.Resized(p, most)) != nil })
		if i < 0 {
			return most
		}
		most = sort.Search(most-1, func(fewer int) bool {
			p := resizedUpTo(j, cells[i], fewer+1)
			return !tooFew(p) && check(p) != nil
		})
		largest := resizedUpTo(j, cells[i], most)
		if tooFew(largest) {
			return 0
		}
		most = largest.N
	}
	return 0
}

// resizedUpTo returns p for n nodes, or for the next fewer on which its family has a
// graph. A family may need an even number, a square or a power of two.
func resizedUpTo(j *document.Job, p model.Params, n int) model.Params {
	if p.Graph.IsFamily() && n > 1 {
		side := int(math.Sqrt(float64(n)))
		powerOfTwo := 1 << (bits.Len(uint(n)) - 1)
		for _, size := range []int{n, n - 1, side * side, powerOfTwo} {
			if resized := j.Resized(p, size); resized.Validate() == nil {
				return resized
			}
		}
	}
	return j.Resized(p, n)
}

// withLargestN has a sampler's refusal name the largest n that works for all the cells.
func withLargestN(err error, j *document.Job, cells []model.Params, check cellCheck) error {
	if size, ok := errors.AsType[*analysis.SizeError](err); ok {
		size.MaxN = largestN(j, cells, size.Params.N, check)
	}
	return err
}

// checkReach fails if exact refuses one of the cells. If n is the cause, the error
// names the largest that works for them all, and what can be sampled.
func checkReach(j *document.Job, cells []model.Params, opts analysis.Options) error {
	reachIn := func(arith analysis.Arith) cellCheck {
		opts := opts
		opts.Arith = arith
		return func(p model.Params) error { return analysis.CheckReach(p, opts) }
	}
	for _, p := range cells {
		err := analysis.CheckReach(p, opts)
		if reach, ok := errors.AsType[*analysis.ReachError](err); ok {
			reach.MaxN = largestN(j, cells, p.N, reachIn(opts.Arith))
			reach.MaxFloatN = reach.MaxN
			if opts.Arith == analysis.Fraction {
				reach.MaxFloatN = largestN(j, cells, math.MaxInt, reachIn(analysis.Float))
			}
			scope := ""
			if reach.MaxFloatN > 0 && len(cells) > len(j.N) {
				scope = ", for all the listed settings"
			}
			return fmt.Errorf("%w%s%s", reach, scope, samplingInstead(*j, reach.MaxFloatN))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// samplingInstead ends a refusal with the command that samples the job, or as much
// of it as simulate takes. It is empty if that gets no further than n=reached.
func samplingInstead(j document.Job, reached int) string {
	opts := analysis.SimulateOptions{Runs: 1, MaxMemory: new(limits).budget()}
	check := func(p model.Params) error { return analysis.CheckSimulate(p, opts) }
	asked := slices.Max(j.N)
	most := largestN(&j, j.Cells(), asked, check)
	words := "; for larger n, use rumorcheck simulate"
	switch {
	case most == asked:
	case most <= reached:
		return ""
	default:
		words = fmt.Sprintf("; simulate goes up to n=%d", most)
		tooLarge := func(n int) bool { return n >= most }
		j.N = append(slices.DeleteFunc(slices.Clone(j.N), tooLarge), most)
	}
	return strings.Join(j.SamplingAdvice(words), "\n")
}

// adviseOnContenders ends a refusal of compare with the protocols that it would take.
func adviseOnContenders(cmd *cobra.Command, plan *sampling, refusal error) error {
	j := plan.job
	check := func(p model.Params) error {
		if _, cheap := cheapLaw(j, p); cheap {
			return nil
		}
		return plan.check(p)
	}
	contenders := j.Contenders()
	refusal = withLargestN(refusal, j, contenders, check)
	taken := slices.DeleteFunc(slices.Clone(comparedProtocols(j)), func(protocol model.Protocol) bool {
		return slices.ContainsFunc(contenders, func(p model.Params) bool { return p.Protocol == protocol && check(p) != nil })
	})
	if len(taken) == 0 || refuseUseless(cmd, taken) != nil {
		return refusal
	}
	return fmt.Errorf("%w; or keep to --protocol %s", refusal, strings.Join(names(taken), ","))
}
