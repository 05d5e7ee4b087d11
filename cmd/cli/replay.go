package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
)

func (a *app) replayCommand() *cobra.Command {
	out := output{pages: true}
	cmd := &cobra.Command{
		Use:   "replay FILE",
		Short: "Play a saved trace or counterexample again",
		Long: `Replay plays a saved run on the reference model and shows it. It judges a
counterexample afresh, and exits with 1 if the violation recurs. It also takes
the JSON of check, and replays the counterexamples in it.`,
		Example: `  rumorcheck replay testdata/counterexamples/lemma3-n7-r1-timing-any.json
  rumorcheck replay run.json --plot run.html`,
		Args: files(1),
	}
	a.outputFlags(&out, cmd)
	out.plotFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		d, err := document.Read(args[0])
		if err != nil {
			return err
		}
		found := document.CounterexampleReport{}
		switch results := d.Results.(type) {
		case *document.TraceReport:
			return a.deliver(d, &out)
		case *document.CounterexampleReport:
			found = *results
		case *document.CheckReport:
			found = results.Counterexamples()
		}
		if len(found) == 0 {
			return fmt.Errorf("%s: it holds no run to replay, but merge can print it", args[0])
		}
		replayed := document.New("counterexample", document.Job{}, &found)
		replayed.Warnings = d.Warnings
		return a.deliver(replayed, &out)
	}
	return cmd
}
