package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

func (a *app) checkCommand() *cobra.Command {
	var (
		j     = document.Job{Samples: exhaustive.DefaultSamples}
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
	sizeFlags(&j, cmd, "2..12", "1..2")
	protocolFlags(&j, cmd)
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
		cells, err := settle(&j, cmd)
		if err != nil {
			return err
		}
		claims, err := chooseClaims(&j, names)
		if err != nil {
			return err
		}
		if flags.Changed("ties") && j.Ties != model.AnyTies && !slices.ContainsFunc(j.Claims, document.UsesTies) {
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
		results := document.CheckReport{}
		for _, p := range document.ShareOf(out.shard, cells) {
			bar.begin(document.CellName(p))
			decided, err := exhaustive.Check(ctx, p, claims, opts)
			if err != nil {
				return err
			}
			results = append(results, decided...)
		}
		return errors.Join(saveCounterexamples(results, dir), a.deliver(conclude(ctx, bar, "check", j, &results), &out))
	}
	return cmd
}

// chooseClaims returns the named claims in the paper's order, and notes them in j.
func chooseClaims(j *document.Job, names []string) (claims []exhaustive.Claim, err error) {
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

// saveCounterexamples writes each counterexample that the report shows to a file in dir.
func saveCounterexamples(r document.CheckReport, dir string) error {
	if dir == "" {
		return nil
	}
	for _, x := range r.Counterexamples() {
		if err := document.New("counterexample", document.Job{}, &document.CounterexampleReport{x}).Save(filepath.Join(dir, fileName(x))); err != nil {
			return err
		}
	}
	return nil
}

// fileName tells the counterexample from those of any other check.
func fileName(x document.Counterexample) string {
	p := x.Trace.Params
	parts := []string{x.Claim}
	add := func(when bool, format string, args ...any) {
		if when {
			parts = append(parts, fmt.Sprintf(format, args...))
		}
	}
	if x.Rival != nil && x.Rival.Delay != p.N {
		p.Delay = max(p.Delay, x.Rival.Delay)
	}
	add(x.TightenedBy != 0, "tightened%d", x.TightenedBy)
	add(p.Protocol != model.Reversing, "%s", p.Protocol)
	add(true, "n%d-r%d", p.N, p.R)
	add(p.Delay != 0, "delay%d", p.Delay)
	add(p.Timing != model.RandomLast, "timing-%s", p.Timing)
	add(p.Ties != model.ForwardFirst && p.Ties != model.AnyTies, "%s", p.Ties)
	return strings.Join(parts, "-") + ".json"
}
