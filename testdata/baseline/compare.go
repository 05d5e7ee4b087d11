//go:build linux

// Compare times the engine beside the C baseline, each in a process of its own
// on one core. It needs gcc. From the root of the repository:
//
//	go run testdata/baseline/compare.go [-baseline FILE.c] [LOG2N:R:RUNS ...]
//
// The times are CPU time, start-up included. The baseline is left out from
// n=2^29 on, where it would take too much memory.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

var defaultRows = []string{"6:1:1000000", "6:2:1000000", "20:1:100", "24:1:8", "24:2:8", "28:1:1"}

func main() {
	source := flag.String("baseline", "testdata/baseline/baseline.c", "the baseline's source `file`")
	child := flag.Bool("engine", false, "only run the engine on one row, and print the mean of T")
	flag.Parse()
	rows := flag.Args()
	if len(rows) == 0 {
		rows = defaultRows
	}
	var err error
	if *child {
		err = simulate(rows[0])
	} else {
		err = compare(*source, rows)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func parseRow(row string) (log2n, r, runs int, err error) {
	if _, err := fmt.Sscanf(row, "%d:%d:%d", &log2n, &r, &runs); err != nil || log2n < 1 || log2n > 32 {
		return 0, 0, 0, fmt.Errorf("%q is not LOG2N:R:RUNS with LOG2N from 1 to 32", row)
	}
	return log2n, r, runs, nil
}

func simulate(row string) error {
	log2n, r, runs, err := parseRow(row)
	if err != nil {
		return err
	}
	p := model.Params{Protocol: model.Reversing, N: 1 << log2n, R: r}
	sample, err := analysis.Simulate(context.Background(), p, analysis.SimulateOptions{Seed: 1, Runs: runs, Workers: 1})
	if err == nil {
		fmt.Printf("%.4f\n", sample.Mean())
	}
	return err
}

func compare(source string, rows []string) error {
	dir, err := os.MkdirTemp("", "baseline")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	baseline := filepath.Join(dir, "baseline")
	if out, err := exec.Command("gcc", "-O2", "-o", baseline, source).CombinedOutput(); err != nil {
		return fmt.Errorf("gcc: %w\n%s", err, out)
	}

	const columns = "%10s %8s %9s"
	fmt.Printf("%-12s   %-29s   %-29s\n", "", "engine", "baseline")
	fmt.Printf("%-5s %6s   "+columns+"   "+columns+"   speed-up\n", "n", "R", "ns/node", "peak MiB", "mean T", "ns/node", "peak MiB", "mean T")
	for _, row := range rows {
		log2n, r, runs, err := parseRow(row)
		if err != nil {
			return err
		}
		fmt.Printf("2^%-3d %6d", log2n, r)
		commands := [][]string{{os.Args[0], "-engine", row}, {baseline, strconv.Itoa(1 << log2n), strconv.Itoa(r), strconv.Itoa(runs)}}
		if log2n > 28 {
			commands = commands[:1]
		}
		var times []float64
		for _, command := range commands {
			cmd := exec.Command(command[0], command[1:]...)
			cmd.Stderr = os.Stderr
			out, err := cmd.Output()
			if err != nil {
				return err
			}
			state := cmd.ProcessState
			perNode := float64(state.UserTime()+state.SystemTime()) / float64(runs) / float64(int(1)<<log2n)
			peakMiB := int(state.SysUsage().(*syscall.Rusage).Maxrss >> 10)
			fmt.Printf("   "+columns, fmt.Sprintf("%.1f", perNode), strconv.Itoa(peakMiB), strings.TrimSpace(string(out)))
			times = append(times, perNode)
		}
		if len(times) == 2 {
			fmt.Printf("   %8.1f", times[1]/times[0])
		}
		fmt.Println()
	}
	return nil
}
