package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/sizes"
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
	for _, c := range document.Claims() {
		all = append(all, c.Name())
		cmd.Long += fmt.Sprintf("\n  %s\n      %s", c.Name(), c.Statement())
	}
	checked := slices.DeleteFunc(model.Protocols(), func(p model.Protocol) bool { return p.BuiltIn() && !p.Uses(model.SettingR) })
	sizeFlags(&j, cmd, "2..12", "1..2")
	protocolFlag(&j, cmd, checked)
	for _, s := range []model.Setting{model.SettingDelay, model.SettingTiming, model.SettingTies, model.SettingLists, model.SettingSelfCalls} {
		if len(using(checked, s)) > 0 {
			settingFlags(&j, cmd, model.ByID, s)
		}
	}
	flags := cmd.Flags()
	flags.Lookup("n").Usage += "; for a user's protocol, or if 12 is out of reach, the default is " + unreducedSizes
	flags.Lookup("ties").Usage = "tie rule of the two forms of corollary8: forward-first, backward-first, id"
	flags.Lookup("delay").Usage += "; for corollary8, 0 is endless"
	flags.StringSliceVar(&names, "claim", nil, "`names` of the claims, or all (default observation2 to termination)")
	if len(usersClaims()) > 0 {
		flags.Lookup("claim").Usage = "`names` of the claims, or all (default observation2 to termination, and this program's own)"
	}
	complete(cmd, "claim", append(all, "all"))
	flags.Var(countValue(&j.Tighten, 0, math.MaxInt), "tighten", "tighten each bound by this much, to see a run that meets it")
	switchFlag(cmd, &j.Unreduced, "unreduced", "explore the reference model itself, up to n=10 at R=1")
	flags.Var(countValue(&j.Samples, 1, math.MaxInt), "samples", "pairs of runs to try where there are too many to try all")
	seedFlag(cmd, &j.Seed, "seed of those samples")
	flags.StringVar(&dir, "save", "", "save the counterexamples in `DIR`, for replay")
	a.outputFlags(&out, cmd)
	out.allRowsFlag(cmd)
	out.shardFlag(cmd)
	lim.flags(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		cells, err := settle(&j, cmd)
		if err != nil {
			return err
		}
		claims, err := chooseClaims(&j, names, cells[0])
		if err != nil {
			return err
		}
		if flags.Changed("ties") && j.Ties != model.AnyTies && !slices.ContainsFunc(j.Claims, document.UsesTies) {
			return errors.New("these claims are checked under every call order, so they have no use for --ties")
		}
		opts := exhaustive.Options{Unreduced: j.Unreduced, Workers: lim.cores(), MaxMemory: lim.budget(), Samples: j.Samples, Seed: j.Seed}
		if !flags.Changed("n") && (!j.Protocol.BuiltIn() || exhaustive.Feasible(cells[len(cells)-1], claims, opts) != nil) {
			j.N, _ = sizes.List(unreducedSizes)
			cells = j.Cells()
		}
		results, tasks := document.CheckReport{}, make([]task, len(cells))
		for i, p := range cells {
			if tasks[i], err = checkTask(p, claims, opts, &results); err != nil {
				return err
			}
		}
		if dir == "-" {
			return errors.New("--save takes a folder: to print the counterexamples as JSON, use --format json")
		} else if dir != "" {
			if err := os.MkdirAll(dir, 0o777); err != nil {
				return fmt.Errorf("cannot save counterexamples: %w", err)
			}
		}
		d, err := a.work(cmd, &lim, document.ShareOf(out.shard, tasks), &j, &results)
		if err != nil {
			return err
		}
		return errors.Join(saveCounterexamples(results, dir), a.deliver(d, &out))
	}
	return cmd
}

// unreducedSizes take seconds on the reference.
const unreducedSizes = "2..6"

// checkTask returns the task that decides the claims at p, and adds to the results.
func checkTask(p model.Params, claims []exhaustive.Claim, opts exhaustive.Options, results *document.CheckReport) (task, error) {
	cost, err := exhaustive.Estimate(p, claims, opts)
	if p.Protocol.BuiltIn() && !opts.Unreduced && p.Delay == 0 { // the search without reductions has one worker
		cost.Seconds /= float64(opts.Workers)
	}
	return task{document.CellName(p).String(), knownSeconds(p, cost), cost.Bytes, func(ctx context.Context, bar *progress) error {
		opts.Share = bar.setShare
		decided, err := exhaustive.Check(ctx, p, claims, opts)
		*results = append(*results, decided...)
		return err
	}}, err
}

// chooseClaims returns the named claims in the order of the help, and notes them in j.
// The cell is any of the job's.
func chooseClaims(j *document.Job, names []string, cell model.Params) (claims []exhaustive.Claim, err error) {
	chosen := map[string]bool{}
	// A group leaves out what does not apply, where a name is an error.
	group := func(claims []exhaustive.Claim) {
		for _, c := range claims {
			chosen[c.Name()] = chosen[c.Name()] || c.AppliesTo(j.Protocol)
		}
	}
	if len(names) == 0 {
		group(exhaustive.DefaultClaims())
		group(usersClaims())
	}
	for _, name := range names {
		c, unknown := exhaustive.ClaimAmong(document.Claims(), name)
		_, notAll := model.ParseName("claim", name, []string{"all"})
		switch {
		case unknown == nil:
			chosen[c.Name()] = true
		case notAll == nil:
			group(document.Claims())
		default:
			return nil, fmt.Errorf("%w, or all", unknown)
		}
	}
	for _, c := range document.Claims() {
		if chosen[c.Name()] {
			claims, j.Claims = append(claims, c.Tightened(j.Tighten)), append(j.Claims, c.Name())
		}
	}
	if len(claims) == 0 { // the checker does not take the protocol, and says so
		return nil, exhaustive.Feasible(cell, exhaustive.DefaultClaims(), exhaustive.Options{})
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
	add(true, "n%d", p.N)
	add(p.R != 0, "r%d", p.R)
	add(p.Delay != 0, "delay%d", p.Delay)
	add(p.Timing != model.RandomLast, "timing-%s", p.Timing)
	add(p.Ties != model.ForwardFirst && p.Ties != model.AnyTies, "%s", p.Ties)
	add(p.Lists != model.Identical, "%s", p.Lists)
	add(p.NoSelfCalls, "no-self-calls")
	return strings.Join(parts, "-") + ".json"
}
