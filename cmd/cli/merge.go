package cli

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
)

func (a *app) mergeCommand() *cobra.Command {
	out := output{pages: true}
	var list string
	cmd := &cobra.Command{
		Use:   "merge FILE...",
		Short: "Join the shards of a job, or print saved results again",
		Long: `Merge joins the JSON files that check, exact or simulate wrote with --shard, and
prints exactly what one machine would have, with the same exit code. It refuses
repeated parts and parts of different jobs, and names the missing ones.

Given one file that is not a shard, it prints that file in any format.`,
		Example: `  rumorcheck merge part-*.json
  rumorcheck merge results.json --format latex`,
	}
	cmd.Flags().StringVar(&list, "files-from", "", "also take the files that `LIST` names, one a line, or for - standard input")
	a.outputFlags(&out, cmd)
	out.allRowsFlag(cmd)
	out.plotFlag(cmd)
	out.logTailFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		listed, err := listedPaths(list, cmd.InOrStdin())
		if err != nil {
			return fmt.Errorf("--files-from: %w", err)
		}
		paths = append(paths, listed...)
		if err := files(math.MaxInt)(cmd, paths); err != nil {
			return err
		}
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

// listedPaths reads the lines of the list, if there is one. A command line is too
// short for the names of as many parts as a job may have.
func listedPaths(list string, stdin io.Reader) ([]string, error) {
	var data []byte
	var err error
	if list == "-" {
		data, err = io.ReadAll(stdin)
	} else if list != "" {
		data, err = os.ReadFile(list)
	}
	endsLine := func(r rune) bool { return r == '\n' || r == '\r' }
	return strings.FieldsFunc(string(data), endsLine), err
}
