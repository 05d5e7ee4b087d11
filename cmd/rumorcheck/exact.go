package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

func (a *app) exactCommand() *cobra.Command {
	var (
		j   job
		lim limits
		out output
	)
	cmd := &cobra.Command{
		Use:   "exact",
		Short: "Compute the exact distribution of the broadcast time",
		Long: `Exact computes the distribution of the broadcast time T, dropping no probability,
and prints it beside the asymptotic formulas. One n and R give the whole
distribution, and several give a compact table. With --ties any it gives the
least and the greatest values over all schedulers.`,
		Example: `  rumorcheck exact --n 16
  rumorcheck exact --n 4..16 --r 1..2 --format latex
  rumorcheck exact --n 128 --plot n128.svg
  rumorcheck exact --n 1024 --protocol push --self-calls=false`,
	}
	j.sizeFlags(cmd, "", "1")
	j.protocolFlags(cmd)
	j.formulaFlags(cmd)
	lim.flags(cmd)
	out.flags(cmd)
	out.plotFlag(cmd)
	out.shardFlag(cmd)
	nameFlag(cmd, &j.Arith, "arith", "arithmetic", "auto", "fraction", "float")
	nameFlag(cmd, &j.Method, "method", "method", "auto", "enumeration", "reduced-enumeration", "slot-chain", "count-chain")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		cells, err := j.settle(cmd)
		if err != nil {
			return err
		}
		ctx, bar, end := a.begin(cmd.Context(), &lim)
		defer end()
		opts := analysis.Options{Arith: j.Arith, Method: j.Method, Workers: lim.workers, MaxMemory: lim.memory, Progress: bar.set}
		for _, p := range cells {
			err := analysis.CheckReach(p, opts)
			if _, ok := errors.AsType[*analysis.ReachError](err); ok {
				return fmt.Errorf("%w; for larger n, use rumorcheck simulate", err)
			} else if err != nil {
				return err
			}
		}
		results := exactReport{}
		for _, p := range shareOf(out.shard, cells) {
			bar.begin(p)
			result, err := j.exactAt(ctx, p, opts)
			if err != nil {
				return err
			}
			results = append(results, result)
		}
		return a.deliver(conclude(ctx, bar, "exact", j, &results), &out)
	}
	return cmd
}

// An exactResult is the law of T for one n and R. The fields that end in
// Fraction are set only if the arithmetic was exact.
type exactResult struct {
	model.Params
	// Incomplete says why there is no result, if there is none.
	Incomplete string `json:"incomplete,omitzero"`

	Method           analysis.Method `json:"method,omitzero"`
	Arith            analysis.Arith  `json:"arith,omitzero"`
	Mean             number          `json:"mean,omitzero"`
	MeanFraction     string          `json:"mean_fraction,omitzero"`
	Variance         number          `json:"variance,omitzero"`
	VarianceFraction string          `json:"variance_fraction,omitzero"`
	StdDev           number          `json:"std_dev,omitzero"`
	PMF              []exactRow      `json:"pmf,omitzero"`
	Tail             number          `json:"tail,omitzero"`
	TailFraction     string          `json:"tail_fraction,omitzero"`
	Quantiles        []quantile      `json:"quantiles,omitzero"`
	Calls            number          `json:"mean_calls,omitzero"`
	CallsFraction    string          `json:"mean_calls_fraction,omitzero"`
	Picks            number          `json:"mean_picks,omitzero"`
	PicksFraction    string          `json:"mean_picks_fraction,omitzero"`
	// Under --ties any, these two stand in place of all from Mean on.
	MeanRange *extent     `json:"mean_range,omitempty"`
	CDFRange  []extentRow `json:"cdf_range,omitzero"`

	Formulas []formula `json:"formulas,omitzero"`
}

type exactRow struct {
	T           int    `json:"t"`
	P           number `json:"p"`
	Fraction    string `json:"fraction,omitzero"`
	CDF         number `json:"cdf"`
	CDFFraction string `json:"cdf_fraction,omitzero"`
	Survival    number `json:"survival"`
}

// An extent is the least and the greatest value over all schedulers.
type extent struct {
	Least            number `json:"least"`
	LeastFraction    string `json:"least_fraction,omitzero"`
	Greatest         number `json:"greatest"`
	GreatestFraction string `json:"greatest_fraction,omitzero"`
}

type extentRow struct {
	T int `json:"t"`
	extent
}

func extentOf(least, greatest analysis.Number) extent {
	return extent{numberOf(least), fractionOf(least), numberOf(greatest), fractionOf(greatest)}
}

func (j *job) exactAt(ctx context.Context, p model.Params, opts analysis.Options) (exactResult, error) {
	exact, err := analysis.Exact(ctx, p, opts)
	if why := limitReached(ctx, err); why != "" {
		return exactResult{Params: p, Incomplete: why}, nil
	} else if err != nil {
		return exactResult{}, err
	}
	x := exactResult{Params: p, Method: exact.Method, Arith: exact.Arith}
	if x.Formulas, err = j.formulasFor(p); err != nil {
		return x, err
	}
	if e := exact.Extremes; e != nil {
		x.MeanRange = new(extentOf(e.Mean()))
		for t, last := e.Range(); t <= last; t++ {
			x.CDFRange = append(x.CDFRange, extentRow{t, extentOf(e.CDF(t))})
		}
		return x, nil
	}
	both := func(x analysis.Number) (number, string) { return numberOf(x), fractionOf(x) }
	d := exact.Distribution
	x.Mean, x.MeanFraction = both(d.Mean())
	x.Variance, x.VarianceFraction = both(d.Variance())
	x.Tail, x.TailFraction = both(d.Tail())
	x.Calls, x.CallsFraction = both(exact.Calls)
	x.Picks, x.PicksFraction = both(exact.Picks)
	x.StdDev, x.Quantiles = floatNumber(d.StdDev()), quantilesOf(d.Quantile)
	for t, last := d.Range(); t <= last; t++ {
		row := exactRow{T: t, Survival: numberOf(d.Survival(t))}
		row.P, row.Fraction = both(d.PMF(t))
		row.CDF, row.CDFFraction = both(d.CDF(t))
		x.PMF = append(x.PMF, row)
	}
	for i, f := range x.Formulas {
		if f.Quantity == analysis.Rounds {
			x.Formulas[i].Within, x.Formulas[i].WithinFraction = both(d.CDF(f.lastRound()))
		}
	}
	return x, nil
}
