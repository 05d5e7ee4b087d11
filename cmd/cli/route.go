package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
)

// routeCommand serves cmd/slurm/submit.sh, so that the script reads no flag itself.
func (a *app) routeCommand() *cobra.Command {
	return &cobra.Command{
		Use: "__route SHARDS COMMAND [FLAG...]",
		Long: `Route refuses a line that the command would refuse, and else deals its words out.
Each ends in a zero byte, and begins with "task:" or "merge:". Last comes "job:" with
the words that decide the results, and so tell one job from another.`,
		Hidden:             true,
		DisableFlagParsing: true,
		Args:               cobra.MinimumNArgs(2),
		RunE: func(cmd *cobra.Command, words []string) error {
			return a.route(cmd.Context(), cmd.Root(), words[0], words[1:])
		},
	}
}

func (a *app) route(ctx context.Context, root *cobra.Command, shards string, line []string) error {
	cmd, _, err := root.Find(line[:1])
	if err != nil || cmd.Flags().Lookup("shard") == nil {
		return fmt.Errorf("%q is not check, exact or simulate, which alone have shards", line[0])
	}
	args, err := a.readArguments(root, line)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(args, func(arg argument) bool { return arg.flag == cmd.Flags().Lookup("shard") }) {
		return errors.New("leave out --shard: each task gets its own")
	}
	if slices.ContainsFunc(args, isPipedGraph) {
		return errors.New("each task reads the graph for itself, so --graph needs a file, and not standard input or a pipe")
	}
	if err := dryRun(ctx, spelledOut(args), a.stderr); err != nil {
		return err
	}
	r, err := splitArguments(cmd, args)
	if err != nil {
		return err
	}
	if err := dryRun(ctx, slices.Concat(r.task, []string{"--shard=0/" + shards}), io.Discard); err != nil {
		return err
	}
	for _, word := range r.task {
		fmt.Fprintf(a.stdout, "task:%s\x00", word)
	}
	for _, word := range r.merge {
		fmt.Fprintf(a.stdout, "merge:%s\x00", word)
	}
	fmt.Fprintf(a.stdout, "job:%s\x00", strings.Join(r.job, " "))
	return nil
}

// dryRun fails if the line is refused before its work begins. Unless the line gives
// a budget, memory is no cause, as the work is for other machines.
func dryRun(ctx context.Context, line []string, stderr io.Writer) error {
	const budgetFlag = "--max-memory="
	if !slices.ContainsFunc(line, func(word string) bool { return strings.HasPrefix(word, budgetFlag) }) {
		line = slices.Concat(line[:1], []string{budgetFlag + "1PB"}, line[1:])
	}
	dry := &app{stdout: &checkedWriter{Writer: io.Discard}, stderr: stderr, dryRun: true}
	cmd, err := dry.execute(ctx, line)
	switch {
	case errors.Is(err, errDryRun):
		return nil
	case err == nil:
		return errors.New("that line asks for help, and has no work to share")
	}
	return errors.New(asTyped(cmd, err.Error()))
}

// routes are the words of a line, by where they go.
type routes struct{ task, merge, job []string }

// splitArguments sorts the arguments of a line that the command accepts.
func splitArguments(cmd *cobra.Command, args []argument) (routes, error) {
	merge, _, _ := cmd.Root().Find([]string{"merge"})
	limiting := &cobra.Command{}
	new(limits).flags(limiting)
	here, err := os.Getwd()
	if err != nil {
		return routes{}, err
	}
	r := routes{task: []string{cmd.Name()}, job: []string{cmd.Name()}}
	for _, arg := range args {
		if arg.flag == nil { // the command, or --
			continue
		}
		if (takesPath(arg.flag) || namesGraphFile(arg)) && !isStdout(arg.value) && !filepath.IsAbs(arg.value) {
			arg.value = here + string(filepath.Separator) + arg.value // Join would drop a link before ".."
		}
		switch name := arg.flag.Name; {
		case name == "log-tail": // the tasks must take a method that gives T
			r.task = append(r.task, arg.String())
			r.merge = append(r.merge, arg.String())
		case merge.Flags().Lookup(name) != nil:
			r.merge = append(r.merge, arg.String())
		case name == "save" || limiting.Flags().Lookup(name) != nil:
			r.task = append(r.task, arg.String())
		default:
			r.task = append(r.task, arg.String())
			r.job = append(r.job, arg.typed...)
		}
	}
	return r, nil
}

func namesGraphFile(arg argument) bool {
	_, isFamily := familyNamed(arg.value)
	return arg.flag != nil && arg.flag.Name == "graph" && !isFamily
}

// isPipedGraph reports whether arg names a graph that only this process can read.
func isPipedGraph(arg argument) bool {
	if !namesGraphFile(arg) {
		return false
	}
	if arg.value == document.StandardInput || arg.value == os.Stdin.Name() {
		return true
	}
	info, err := os.Stat(arg.value)
	return err == nil && info.Mode()&fs.ModeNamedPipe != 0
}

// takesPath relies on all other flags having a [value], or a list.
func takesPath(flag *pflag.Flag) bool { return flag.Value.Type() == "string" }
