package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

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
and every order of calls, and shows a shortest counterexample to a false one.`,
		Example: `  rumorcheck check
  rumorcheck check --n 2..22 --r 1 --claim lemma3,lemma7
  rumorcheck check --n 2..8 --r 1 --claim lemma3 --timing any --save found
  rumorcheck check --n 3..10 --r 1 --crashed 2
  rumorcheck check --n 14 --r 2 --claim corollary8,corollary8-per-run`,
	}
	var all []string
	list := func(heading string, claims []exhaustive.Claim) {
		if len(claims) > 0 {
			cmd.Long += "\n\n" + heading
		}
		for _, c := range claims {
			all = append(all, c.Name())
			cmd.Long += fmt.Sprintf("\n  %s\n      %s", c.Name(), c.Statement())
		}
	}
	list("The claims:", exhaustive.AllClaims())
	list(aboutExtraClaims, document.ExtraClaims())
	list("This program's own:", document.UsersClaims())
	notOffered := func(p model.Protocol) bool { return !isChecked(p) && !isMachineOfProgram(p) }
	checked := slices.DeleteFunc(model.Protocols(), notOffered)
	sizeFlags(&j, cmd, "2..12", "1..2")
	protocolFlag(&j, cmd, checked)
	for _, s := range checkedSettings {
		if len(using(checked, s)) > 0 {
			settingFlags(&j, cmd, model.ByID, s)
		}
	}
	if slices.ContainsFunc(model.Protocols(), isMachineOfProgram) {
		settingFlags(&j, cmd, model.ByID, machineSettings...)
		cmd.Flags().Lookup("fanout").Usage = "calls of each caller in a round of a machine (default 1)"
		cmd.Long += "\n\n" + aboutMachines
	}
	flags := cmd.Flags()
	flags.Lookup("n").Usage += "; for a user's protocol, or if 12 is out of reach, the default is " + unreducedSizes
	flags.Lookup("ties").Usage = "tie rule of the two forms of corollary8: forward-first, backward-first, id"
	flags.Lookup("delay").Usage += "; for corollary8, 0 is endless"
	flags.Lookup("crashed").Usage += "; every set of them is tried"
	flags.StringSliceVar(&names, "claim", nil, "`names` of the claims, or all (default observation2 to termination)")
	if len(document.UsersClaims()) > 0 {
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
		if j.Crashed.String() == "0" { // the default, which leaves no mark on the results
			j.Crashed = document.Amount{}
		}
		if !flags.Changed("n") {
			dropSizesWithoutSurvivor(&j)
		}
		cells, err := validCells(&j, cmd)
		if err != nil {
			return err
		}
		claims, err := a.chooseClaims(&j, names, cells[0])
		if err != nil {
			return err
		}
		if flags.Changed("ties") && j.Ties != model.AnyTies && !slices.ContainsFunc(j.Claims, document.UsesTies) {
			return errors.New("these claims are checked under every call order, so they have no use for --ties")
		}
		opts := exhaustive.Options{
			Unreduced: j.Unreduced,
			Workers:   lim.cores(),
			MaxMemory: lim.budget(),
			Samples:   j.Samples,
			Seed:      j.Seed,
		}
		if !flags.Changed("n") && !knownToReach(cells[len(cells)-1], claims, opts) {
			j.N, _ = sizes.List(unreducedSizes)
			dropSizesWithoutSurvivor(&j)
			cells, err = validCells(&j, cmd)
			if err != nil {
				return err
			}
		}
		results := document.CheckReport{}
		tasks := make([]task, len(cells))
		for i, p := range cells {
			if tasks[i], err = checkTask(p, claims, opts, &results); err != nil {
				return err
			}
		}
		if err := makeFolder(dir); err != nil {
			return err
		}
		d, err := a.work(cmd, &lim, document.ShareOf(out.shard, tasks), &j, &results)
		if err != nil {
			return err
		}
		return errors.Join(saveCounterexamples(results, dir, a.warn), a.deliver(d, &out))
	}
	return cmd
}

const aboutExtraClaims = `Steps in the proofs of the theorems, some of them false, and repairs for crashes.
"all" leaves them out, but with --crashed it takes the repairs:`

// checkedSettings have flags in check, if a protocol that it takes uses them.
var checkedSettings = []model.Setting{
	model.SettingDelay, model.SettingTiming, model.SettingTies, model.SettingLists, model.SettingSelfCalls,
	model.SettingCrashed,
}

// machineSettings have flags in check too, if the program has to do with a machine.
var machineSettings = []model.Setting{model.SettingFanout, model.SettingDistinct, model.SettingLoss}

const aboutMachines = `A machine is checked on how many nodes are in each state. Only there does check
take --fanout, --distinct and --loss.`

// isMachineOfProgram reports whether p is a machine that the program defines, or has a claim about.
func isMachineOfProgram(p model.Protocol) bool {
	return p.IsMachine() && (!p.BuiltIn() || isChecked(p))
}

// isChecked reports whether check takes the protocol, which is if any claim applies to it.
func isChecked(p model.Protocol) bool {
	return slices.ContainsFunc(document.Claims(), func(c exhaustive.Claim) bool { return c.AppliesTo(p) })
}

// knownToReach reports whether the claims are known to be decidable at p.
func knownToReach(p model.Params, claims []exhaustive.Claim, opts exhaustive.Options) bool {
	return p.Protocol.HasForecast() && exhaustive.Feasible(p, claims, opts) == nil
}

// dropSizesWithoutSurvivor takes those of the default sizes out of the job at which
// all nodes would crash. It leaves the last, so that there is one to refuse.
func dropSizesWithoutSurvivor(j *document.Job) {
	for len(j.N) > 1 && j.CrashedAt(j.N[0]) >= j.N[0] {
		j.N = j.N[1:]
	}
}

// unreducedSizes take seconds on the reference.
const unreducedSizes = "2..6"

// checkTask returns the task that decides the claims at p, and adds to the results.
func checkTask(p model.Params, claims []exhaustive.Claim, opts exhaustive.Options, results *document.CheckReport) (task, error) {
	cost, err := exhaustive.Estimate(p, claims, opts)
	do := func(ctx context.Context, bar *progress) error {
		opts.Share = bar.setShare
		decided, err := exhaustive.Check(ctx, p, claims, opts)
		*results = append(*results, decided...)
		return err
	}
	name := document.CellName(p).String()
	return task{name: name, bytes: cost.Bytes, guessed: !p.Protocol.HasForecast(), do: do}, err
}
