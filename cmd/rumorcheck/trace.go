package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/page"
	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/picture"
	"github.com/rumorcheck/rumorcheck/model"
)

// maxTraceN bounds a trace, whose slowest runs have about n²/2 calls.
const maxTraceN = 8192

func (a *app) traceCommand() *cobra.Command {
	var (
		j     job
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
	j.sizeFlags(cmd, "", "1")
	j.protocolFlags(cmd)
	out.flags(cmd)
	out.plotFlag(cmd)
	cmd.Flags().Uint64Var(&j.Seed, "seed", 1, "seed of the picks")
	cmd.Flags().Var(numbersValue(&given.Picks), "picks", "the targets of the random calls, in call order")
	cmd.Flags().Var(numbersValue(&given.Order), "order", "with --picks and --ties random or any, the winner of each tie")
	cmd.Flags().StringVar(&path, "save", "", "save the run in `FILE`, for replay")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		cells, err := j.settle(cmd)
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
		var result traceResult
		if given.Params = cells[0]; given.Picks == nil {
			result.Seed = &j.Seed
			err = result.record(given.Params, func() (*model.Run, error) { return model.Play(given.Params, model.Seeded(j.Seed, 0)) })
		} else {
			j.Seed = 0
			err = result.record(given.Params, given.Replay)
		}
		if err != nil {
			return err
		}
		if spare := len(given.Picks) - len(result.Picks); spare > 0 {
			fmt.Fprintf(a.stderr, "rumorcheck: the run ended with %d of the picks unused\n", spare)
		}
		d := newDocument("trace", j, &traceReport{result})
		if path != "" {
			err = d.save(path)
		}
		return errors.Join(err, a.deliver(d, &out))
	}
	return cmd
}

// A traceResult is one run. Its Trace decides all the rest.
type traceResult struct {
	model.Trace
	Seed *uint64 `json:"seed,omitempty"`
	Time int     `json:"time"`
	// Messages is nil if the protocol never stops, or takes too long to.
	Messages *int         `json:"messages,omitempty"`
	Calls    []model.Call `json:"calls"`
}

// stepsToStop is about the work, in calls, that the reference has until every
// node has stopped.
func stepsToStop(p model.Params) int { return p.N * (2*p.R + p.Delay/16) }

// record fills in the result from the run that play returns.
func (r *traceResult) record(p model.Params, play func() (*model.Run, error)) error {
	if p.N > maxTraceN {
		return fmt.Errorf("n is %d, but a trace has at most %d nodes: simulate takes more", p.N, maxTraceN)
	}
	run, err := play()
	if err != nil {
		return err
	}
	r.Trace, r.Time, r.Calls, r.Messages = run.Trace, run.Time(), append([]model.Call{}, slices.Concat(run.Rounds...)...), nil
	if stepsToStop(p) <= 1<<22 {
		if messages, ok := run.Messages(); ok {
			r.Messages = &messages
		}
	}
	return nil
}

type traceReport []traceResult

// validate plays each run again, and keeps what the reference shows.
func (r *traceReport) validate() error {
	if len(*r) != 1 {
		return fmt.Errorf("a trace has one run, not %d", len(*r))
	}
	result := &(*r)[0]
	return result.record(result.Params, result.Replay)
}

func (r *traceReport) code() exitCode { return exitDone }

func (r *traceReport) layOut(p *page.Page, _ *job) {
	x := (*r)[0]
	layOutTrace(p, x.Trace, ringMarks{})
	summary := fmt.Sprintf("T = %d, with %d calls up to round T", x.Time, len(x.Calls))
	if x.Messages != nil {
		summary += fmt.Sprintf(" and %d messages in all", *x.Messages)
	}
	if x.Seed != nil {
		summary += fmt.Sprintf("; seed %d", *x.Seed)
	}
	p.Paragraph(ringLegend(ringMarks{}), summary+".")
}

func (r *traceReport) records() *page.Table {
	t := &page.Table{Headings: []string{"round", "caller", "mode", "trial", "target", "success"}}
	for _, c := range (*r)[0].Calls {
		t.Add(c.Round, c.Caller, c.Mode, c.Trial, c.Target, c.Success)
	}
	return t
}

func (r *traceReport) draw(*job) (*picture.Picture, error) {
	run, err := (*r)[0].Replay()
	if err != nil {
		return nil, err
	}
	return picture.Run(run.Params.String(), run, nil)
}
