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
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
)

// An exitCode is how the program ends.
type exitCode int

const (
	exitDone exitCode = iota
	exitViolated
	exitError
	exitIncomplete
	// exitClosedPipe is what a shell reports of a program that SIGPIPE has ended.
	exitClosedPipe exitCode = 141
)

// exitCodes says how the program ends once it has delivered a document.
var exitCodes = map[document.Status]exitCode{document.Done: exitDone, document.Violated: exitViolated, document.Incomplete: exitIncomplete}

// program is the name under which the help and the shell's completion know the binary.
var program = "rumorcheck"

// plainName matches what can stand in a script for completion without quotes.
var plainName = regexp.MustCompile(`^[\pL\pN_][\pL\pN_.+-]*$`)

// Main runs the command that os.Args names, and exits. Every command offers the
// extension's protocols and claims beside the built-in ones.
func Main(ext Extension) {
	if err := ext.register(); err != nil {
		fmt.Fprintln(os.Stderr, "rumorcheck:", err)
		os.Exit(int(exitError))
	}
	if name := strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe"); plainName.MatchString(name) {
		program = name
	}
	if os.Getenv("GOGC") == "" { // the searches make much short-lived garbage, and the memory limit still binds
		debug.SetGCPercent(300)
	}
	signal.Ignore(syscall.SIGPIPE) // a reader that has gone must not cost the files
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		signal.Stop(signals) // a second one ends the program at once
		cancel(errors.New("interrupted"))
	}()
	os.Exit(int(run(ctx, os.Args[1:], os.Stdout, os.Stderr)))
}

// An app is one invocation of the program.
type app struct {
	stdout *checkedWriter
	stderr io.Writer
	code   exitCode
	// dryRun stops a command where its work would begin.
	dryRun bool
}

// errDryRun ends a dry run that has got as far as the work.
var errDryRun = errors.New("a dry run does no work")

func run(ctx context.Context, args []string, stdout, stderr io.Writer) exitCode {
	a := &app{stdout: &checkedWriter{Writer: stdout}, stderr: stderr}
	cmd, err := a.execute(ctx, args)
	if errors.Is(a.stdout.err, syscall.EPIPE) && (err == nil || errors.Is(err, syscall.EPIPE)) {
		return exitClosedPipe
	}
	if err == nil && a.stdout.err != nil {
		err = fmt.Errorf("cannot write the output: %w", a.stdout.err)
	}
	if err != nil {
		a.note("%s", asTyped(cmd, err.Error()))
		return exitError
	}
	return a.code
}

// execute runs the command that the words name, and returns it.
func (a *app) execute(ctx context.Context, words []string) (*cobra.Command, error) {
	root := a.rootCommand()
	args, err := a.readArguments(root, words)
	if err != nil {
		return root, err
	}
	root.SetArgs(spelledOut(args))
	return root.ExecuteContextC(ctx)
}

// note writes a line to standard error.
func (a *app) note(format string, args ...any) {
	fmt.Fprintf(a.stderr, "rumorcheck: "+format+"\n", args...)
}

func init() { cobra.EnableCaseInsensitive, cobra.EnableCommandSorting = true, false }

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   program,
		Short: "Check and analyse randomized rumor spreading",
		Long: aboutExtension() + `Rumorcheck checks the lemmas of Winzen's direction-reversing protocol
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
	root.SetVersionTemplate("rumorcheck version {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlagError)
	root.AddCommand(a.checkCommand(), a.exactCommand(), a.simulateCommand(), a.limitCommand(), a.boundsCommand(),
		a.compareCommand(), a.traceCommand(), a.replayCommand(), a.mergeCommand(), a.routeCommand())
	for _, cmd := range root.Commands() {
		cmd.Flags().SortFlags = false // they are added from the question to its limits
	}
	for _, cmd := range append([]*cobra.Command{root}, root.Commands()...) {
		cmd.Example = strings.ReplaceAll(cmd.Example, "  rumorcheck ", "  "+program+" ")
	}
	refuseUnknownTopics(root)
	readFlagsAsNames(root)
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
