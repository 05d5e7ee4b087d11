package cli

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
)

func (a *app) mergeCommand() *cobra.Command {
	out := output{pages: true}
	cmd := &cobra.Command{
		Use:   "merge FILE...",
		Short: "Join the shards of a job, or print saved results again",
		Long: `Merge joins the JSON files that check, exact or simulate wrote with --shard, and
prints exactly what one machine would have, with the same exit code. It refuses
repeated parts and parts of different jobs, and names the missing ones.

Given one file that is not a shard, it prints that file in any format.`,
		Example: `  rumorcheck merge part-*.json
  rumorcheck merge results.json --format latex`,
		Args: files(math.MaxInt),
	}
	a.outputFlags(&out, cmd)
	out.allRowsFlag(cmd)
	out.plotFlag(cmd)
	out.logTailFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, paths []string) error {
		parts := make([]document.Part, len(paths))
		for i, path := range paths {
			d, err := document.Read(path)
			if err != nil {
				return err
			}
			parts[i] = document.Part{Path: path, Document: d}
		}
		d, err := document.Merge(parts)
		if err != nil {
			return err
		}
		if extension(out.plot) == ".html" && d.Command != "trace" && d.Command != "counterexample" {
			return errNoPage
		}
		return a.deliver(d, &out)
	}
	return cmd
}
