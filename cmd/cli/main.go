// Package cli is the rumorcheck command as a package, so that another module's
// main can offer it. docs/commands.md is the reference for the commands.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/exhaustive"
)

// An exitCode is how the program ends.
type exitCode int

const (
	exitDone exitCode = iota
	exitViolated
	exitError
	exitIncomplete
)

// exitCodes says how the program ends once it has delivered a document.
var exitCodes = map[document.Status]exitCode{document.Done: exitDone, document.Violated: exitViolated, document.Incomplete: exitIncomplete}

// Main runs the command that os.Args names, and exits. Every command offers the
// extension's protocols and claims beside the built-in ones.
func Main(ext Extension) {
	if err := ext.register(); err != nil {
		fmt.Fprintln(os.Stderr, "rumorcheck:", err)
		os.Exit(int(exitError))
	}
	if os.Getenv("GOGC") == "" { // the searches make much short-lived garbage, and the memory limit still binds
		debug.SetGCPercent(300)
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		signal.Stop(signals) // a second one ends the program at once
		cancel(errors.New("interrupted"))
	}()
	os.Exit(int(run(ctx, os.Args[1:], os.Stdout, os.Stderr, ext.Claims...)))
}

// An app is one invocation of the program.
type app struct {
	stdout *checkedWriter
	stderr io.Writer
	claims []exhaustive.Claim // the extension's
	code   exitCode
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer, claims ...exhaustive.Claim) exitCode {
	a := &app{stdout: &checkedWriter{Writer: stdout}, stderr: stderr, claims: claims}
	root := a.rootCommand()
	root.SetArgs(append([]string{}, args...))
	err := root.ExecuteContext(ctx)
	if err == nil && a.stdout.err != nil {
		err = fmt.Errorf("cannot write the output: %w", a.stdout.err)
	}
	if err != nil {
		fmt.Fprintln(stderr, "rumorcheck:", err)
		return exitError
	}
	return a.code
}

func init() { cobra.EnableCaseInsensitive, cobra.EnableCommandSorting = true, false }

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "rumorcheck",
		Short: "Check and analyse randomized rumor spreading",
		Long: `Rumorcheck checks the lemmas of Winzen's direction-reversing protocol
(arXiv 1103.2429) over every run, and computes exact and sampled broadcast
times for it and for the protocols that the paper compares it with.

Exit codes: 0 done, 1 a claim is violated, 2 bad usage, input or output,
3 incomplete.`,
		Example: `  rumorcheck exact --n 4..9
  rumorcheck check --n 2..18
  rumorcheck trace --n 14 --seed 3`,
		Version:       document.Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetGlobalNormalizationFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(strings.ToLower(name))
	})
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w\nSee '%s --help'", err, cmd.CommandPath())
	})
	root.AddCommand(a.checkCommand(), a.exactCommand(), a.boundsCommand(), a.simulateCommand(),
		a.compareCommand(), a.traceCommand(), a.replayCommand(), a.mergeCommand())
	return root
}

// A checkedWriter keeps its first error, so that none goes unnoticed.
type checkedWriter struct {
	io.Writer
	err error
}

func (w *checkedWriter) Write(data []byte) (int, error) {
	n, err := w.Writer.Write(data)
	if w.err == nil {
		w.err = err
	}
	return n, err
}
