package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

func (a *app) traceCommand() *cobra.Command {
	var (
		j     document.Job
		out   = output{pages: true}
		typed model.Trace
		dead  []string
	)
	cmd := &cobra.Command{
		Use:   "trace",
		Short: "Draw one run, a line for each round",
		Long: `Trace plays one run on the reference model, and draws the ring after each round
with that round's calls beside it. For a machine it shows each node's state, and
the coins. The picks, the coins and the faults come from a seed or from lists. Of
a run that does not seem to end, it shows the start.`,
		Example: `  rumorcheck trace --n 14 --seed 3
  rumorcheck trace --n 7 --picks 0,2,5,1,1,1
  rumorcheck trace --n 5 --loss 0.1 --picks 3,0,1 --lost 2
  rumorcheck trace --protocol push-limited --n 12 --r 3 --fanout 2
  rumorcheck trace --n 64 --r 2 --crashed 10% --save run.json --plot run.html`,
	}
	sizeFlags(&j, cmd, "", "1")
	protocolFlag(&j, cmd, model.Protocols())
	settingFlags(&j, cmd, model.AnyTies, model.Settings()...)
	flags := cmd.Flags()
	flags.VisitAll(func(flag *pflag.Flag) { // one run has one value of each setting
		if v, ok := flag.Value.(*value); ok {
			v.isList = false
		}
	})
	flags.Lookup("loss").Usage = "`probability` that a call is lost, such as 0.1, 10% or 1/10"
	seedFlag(cmd, &j.Seed, "seed of the picks, the coins and the faults")
	flags.Var(numbersValue(&typed.Picks), "picks", "the targets of the random calls, in call order; on a graph, places on the caller's list, from 0")
	flags.Var(numbersValue(&typed.Order), "order", "with --picks and --ties random or any, the winner of each tie")
	flags.Var(numbersValue(&typed.Lost), "lost", "with --picks and --loss, the numbers of the lost calls, from 1")
	flags.Var(textsValue(&dead), "dead", "with --picks, the crashed nodes; on a file's graph, their names")
	flags.Var(coinsValue(&typed.Coins), "coins", "with --picks and a machine, H or T for each coin, by round and node")
	flags.Var(countValue(&typed.Cut, 1, math.MaxInt), "rounds", "break the run off after so many rounds")
	flags.StringVar(&out.save, "save", "", "save the run in `FILE`, for replay")
	a.outputFlags(&out, cmd)
	out.plotFlag(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := a.readGraph(&j, cmd); err != nil {
			return err
		}
		var err error
		if typed.Dead, err = deadNodes(&j, dead); err != nil {
			return err
		}
		if len(typed.Dead) > 0 && !flags.Changed("crashed") {
			_ = j.Crashed.UnmarshalText([]byte(strconv.Itoa(len(typed.Dead)))) // any count is an amount
		}
		cells, err := validCells(&j, cmd)
		if err != nil {
			return err
		}
		if len(cells) > 1 {
			return errors.New("a trace is one run: give one n, one R, one fanout and one loss")
		}
		typed.Params = cells[0]
		if err := checkChoices(cmd, typed); err != nil {
			return err
		}
		var result document.TraceResult
		if typed.Picks == nil {
			result.Seed = &j.Seed
			err = result.Record(typed.Params, func() (*model.Run, error) { return a.playSeed(typed.Params, j.Seed, typed.Cut) })
		} else {
			j.Seed = 0
			typed.StopsAtOnce = true
			slices.Sort(typed.Dead)
			slices.Sort(typed.Lost)
			typed.Lost = slices.Compact(typed.Lost)
			err = result.Record(typed.Params, typed.Replay)
		}
		if err != nil {
			return err
		}
		spare := func(what string, unused int) {
			if unused > 0 {
				a.note("the run ended with %d of the %s unused", unused, what)
			}
		}
		spare("picks", len(typed.Picks)-len(result.Picks))
		spare("entries of --order", len(typed.Order)-len(result.Order))
		spare("lost calls", len(typed.Lost)-len(result.Lost))
		spare("coins", len(typed.Coins)-len(result.Coins))
		return a.deliver(document.New("trace", j, &document.TraceReport{result}), &out)
	}
	return cmd
}

// checkChoices makes sure that all choices come from the seed, or all from lists.
func checkChoices(cmd *cobra.Command, t model.Trace) error {
	for _, name := range []string{"order", "lost", "dead", "coins"} {
		if t.Picks == nil && cmd.Flags().Changed(name) {
			return fmt.Errorf("--%s goes with --picks", name)
		}
	}
	switch {
	case t.Picks == nil:
	case cmd.Flags().Changed("seed"):
		return errors.New("give --seed or --picks, not both")
	case t.Crashed > 0 && t.Dead == nil:
		return errors.New("with --picks nothing is drawn: name the crashed nodes with --dead")
	case len(t.Lost) > 0 && t.Loss.IsZero():
		return errors.New("--lost needs a --loss above 0")
	case len(t.Coins) > 0 && !t.Protocol.IsMachine():
		return fmt.Errorf("--coins is for a machine, and %s tosses no coins", t.Protocol)
	}
	return nil
}

// coinsValue reads coins as a trace shows them, or as its JSON has them.
func coinsValue(coins *[]bool) *value {
	return &value{kind: "list", isList: true, parse: func(text string) error {
		for _, field := range listFields(text) {
			switch strings.ToLower(field) {
			case "h", "true", "1":
				*coins = append(*coins, true)
			case "t", "false", "0":
				*coins = append(*coins, false)
			default:
				return fmt.Errorf("%q is not a coin: write heads and tails like H,T,T", field)
			}
		}
		return nil
	}}
}

const (
	// endlessWork is the calls and rounds from which a run counts as endless, and
	// shownRounds how much of it is then shown.
	endlessWork = 1 << 21
	shownRounds = 40
)

// playSeed plays the seed's run up to the cut. It cuts an endless run by itself.
func (a *app) playSeed(p model.Params, seed uint64, cut int) (*model.Run, error) {
	if !p.AlwaysReachesGoal() {
		ch := model.Seeded(seed, 0)
		s, err := model.Start(p, ch)
		if err != nil {
			return nil, err
		}
		going := func() bool { return !s.Reached() && !s.Stopped() && (cut == 0 || s.Round < cut) }
		workPerRound := 1
		if p.Protocol.IsMachine() { // each node decides, even if none calls
			workPerRound = p.N
		}
		for going() && s.Calls+s.Round*workPerRound < endlessWork {
			s.PlayRound(ch)
		}
		endless := errors.Is(s.Err(), model.ErrEndless)
		if s.Err() != nil && !endless {
			return nil, s.Err()
		}
		if going() || endless {
			cut = max(min(max(cut, shownRounds), s.Round-1), 1)
			a.note("the run had not ended by round %d, so it is cut off after round %d: --rounds moves the cut", s.Round, cut)
		}
	}
	return model.PlayUpTo(p, model.Seeded(seed, 0), cut)
}
