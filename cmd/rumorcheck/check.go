package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

func (a *app) checkCommand() *cobra.Command {
	var (
		j     = job{Samples: exhaustive.DefaultSamples}
		lim   limits
		out   output
		names []string
		dir   string
	)
	cmd := &cobra.Command{
		Use:   "check",
		Short: "Check the paper's claims over every pick and every call order",
		Long: `Check decides the paper's claims for each n and R, over every sequence of picks
and every order of calls, and shows a shortest counterexample to a false one.

The claims:`,
		Example: `  rumorcheck check
  rumorcheck check --n 2..22 --r 1 --claim lemma3,lemma7
  rumorcheck check --n 2..8 --r 1 --claim lemma3 --timing any --save found
  rumorcheck check --n 14 --r 2 --claim corollary8,corollary8-per-run`,
	}
	var all []string
	for _, c := range exhaustive.AllClaims() {
		all = append(all, c.Name())
		cmd.Long += fmt.Sprintf("\n  %s\n      %s", c.Name(), c.Statement())
	}
	j.sizeFlags(cmd, "2..12", "1..2")
	j.protocolFlags(cmd)
	lim.flags(cmd)
	out.flags(cmd)
	out.shardFlag(cmd)
	flags := cmd.Flags()
	flags.Lookup("protocol").Usage = "protocol: reversing, hybrid"
	flags.Lookup("ties").Usage = "tie rule of the two forms of corollary8: forward-first, backward-first, id"
	flags.Lookup("delay").Usage += "; for corollary8, 0 is endless"
	flags.Lookup("lists").Hidden, flags.Lookup("self-calls").Hidden = true, true
	flags.StringSliceVar(&names, "claim", nil, "`names` of the claims, or all (default observation2 to termination)")
	complete(cmd, "claim", append(all, "all"))
	flags.Var(countValue(&j.Tighten, 0), "tighten", "tighten each bound by this much, to see a run that meets it")
	flags.BoolVar(&j.Unreduced, "unreduced", false, "explore the reference model itself, up to n=8 or so")
	flags.Var(countValue(&j.Samples, 1), "samples", "pairs of runs to try where there are too many to try all")
	flags.Uint64Var(&j.Seed, "seed", 1, "seed of those samples")
	flags.StringVar(&dir, "save", "", "save the counterexamples in `DIR`, for replay")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		cells, err := j.settle(cmd)
		if err != nil {
			return err
		}
		claims, err := j.chooseClaims(names)
		if err != nil {
			return err
		}
		if flags.Changed("ties") && j.Ties != model.AnyTies && !slices.ContainsFunc(j.Claims, usesTies) {
			return errors.New("these claims are checked under every call order, so they have no use for --ties")
		}
		ctx, bar, end := a.begin(cmd.Context(), &lim)
		defer end()
		opts := exhaustive.Options{
			Unreduced: j.Unreduced, Workers: lim.workers, MaxMemory: lim.memory, Samples: j.Samples, Seed: j.Seed, Progress: bar.add,
		}
		for _, p := range cells {
			if err := exhaustive.Feasible(p, claims, opts); err != nil {
				return err
			}
		}
		if dir != "" {
			if err := os.MkdirAll(dir, 0o777); err != nil {
				return fmt.Errorf("cannot save counterexamples: %w", err)
			}
		}
		results := checkReport{}
		for _, p := range shareOf(out.shard, cells) {
			bar.begin(cellName(p))
			decided, err := exhaustive.Check(ctx, p, claims, opts)
			if err != nil {
				return err
			}
			results = append(results, decided...)
		}
		return errors.Join(results.save(dir), a.deliver(conclude(ctx, bar, "check", j, &results), &out))
	}
	return cmd
}

// A cellName names an n and an R.
type cellName model.Params

func (c cellName) String() string { return fmt.Sprintf("n=%d, R=%d", c.N, c.R) }

func usesTies(claim string) bool { return strings.HasPrefix(claim, exhaustive.Corollary8.Name()) }

// chooseClaims returns the named claims in the paper's order, and notes them in j.
func (j *job) chooseClaims(names []string) (claims []exhaustive.Claim, err error) {
	chosen := map[string]bool{}
	// A group leaves out what does not apply, where a name is an error.
	group := func(claims []exhaustive.Claim) {
		for _, c := range claims {
			chosen[c.Name()] = chosen[c.Name()] || c.AppliesTo(j.Protocol)
		}
	}
	if len(names) == 0 {
		group(exhaustive.DefaultClaims())
	}
	for _, name := range names {
		if strings.EqualFold(strings.TrimSpace(name), "all") {
			group(exhaustive.AllClaims())
			continue
		}
		c, err := exhaustive.ClaimNamed(name)
		if err != nil {
			return nil, fmt.Errorf("%w, or all", err)
		}
		chosen[c.Name()] = true
	}
	for _, c := range exhaustive.AllClaims() {
		if chosen[c.Name()] {
			claims, j.Claims = append(claims, c.Tightened(j.Tighten)), append(j.Claims, c.Name())
		}
	}
	if len(claims) == 0 {
		return nil, fmt.Errorf("the claims are about reversing and hybrid, not %s", j.Protocol)
	}
	return claims, nil
}

// save writes each counterexample that the report shows to a file in dir.
func (r *checkReport) save(dir string) error {
	if dir == "" {
		return nil
	}
	for _, x := range r.counterexamples() {
		if err := newDocument("counterexample", job{}, &counterexampleReport{x}).save(filepath.Join(dir, x.fileName())); err != nil {
			return err
		}
	}
	return nil
}
