package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

func (a *app) traceCommand() *cobra.Command {
	var (
		j     document.Job
		out   output
		given model.Trace
		path  string
	)
	cmd := &cobra.Command{
		Use:   "trace",
		Short: "Draw one run, a line for each round",
		Long: `Trace plays one run on the reference model, and draws the ring after each round
with that round's calls beside it. The picks come from a seed or from a list.`,
		Example: `  rumorcheck trace --n 14 --seed 3
  rumorcheck trace --n 7 --picks 0,2,5,1,1,1
  rumorcheck trace --n 64 --r 2 --save run.json --plot run.svg`,
	}
	sizeFlags(&j, cmd, "", "1")
	protocolFlags(&j, cmd)
	out.flags(cmd)
	out.plotFlag(cmd)
	cmd.Flags().Uint64Var(&j.Seed, "seed", 1, "seed of the picks")
	cmd.Flags().Var(numbersValue(&given.Picks), "picks", "the targets of the random calls, in call order")
	cmd.Flags().Var(numbersValue(&given.Order), "order", "with --picks and --ties random or any, the winner of each tie")
	cmd.Flags().StringVar(&path, "save", "", "save the run in `FILE`, for replay")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		cells, err := settle(&j, cmd)
		switch {
		case err != nil:
			return err
		case len(cells) > 1:
			return errors.New("a trace is one run: give one n and one R")
		case given.Picks != nil && cmd.Flags().Changed("seed"):
			return errors.New("give --seed or --picks, not both")
		case given.Picks == nil && given.Order != nil:
			return errors.New("--order goes with --picks")
		}
		var result document.TraceResult
		if given.Params = cells[0]; given.Picks == nil {
			result.Seed = &j.Seed
			err = result.Record(given.Params, func() (*model.Run, error) { return model.Play(given.Params, model.Seeded(j.Seed, 0)) })
		} else {
			j.Seed = 0
			err = result.Record(given.Params, given.Replay)
		}
		if err != nil {
			return err
		}
		if spare := len(given.Picks) - len(result.Picks); spare > 0 {
			fmt.Fprintf(a.stderr, "rumorcheck: the run ended with %d of the picks unused\n", spare)
		}
		d := document.New("trace", j, &document.TraceReport{result})
		if path != "" {
			err = d.Save(path)
		}
		return errors.Join(err, a.deliver(d, &out))
	}
	return cmd
}
