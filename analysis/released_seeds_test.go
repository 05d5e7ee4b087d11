package analysis

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/definitions"
	"github.com/rumorcheck/rumorcheck/testdata/machines"
)

var recordSeeds = flag.String("record-seeds", "", "write the samples to this `file`; see testdata/release/record")

// seededJobs are the jobs of users' protocols whose samples a release has recorded,
// which no command line reaches. Never change one.
func seededJobs() (jobs []model.Params) {
	const large = 1<<14 + 1
	for seed := range uint64(24) {
		if machine := machines.Random(seed); machine.Stops() {
			jobs = append(jobs, machines.Settings(machine, 9)...)
		}
	}
	for _, of := range []model.Protocol{model.Push, model.Pull, model.PushPull} {
		jobs = append(jobs, machines.Settings(machines.Copy(of), 30)...)
	}
	return append(jobs,
		model.Params{Protocol: machines.Random(1), N: large, Fanout: 2, Loss: chance("0.1")},
		model.Params{Protocol: definitions.Copy(model.Reversing), N: large, R: 2, Loss: chance("0.1"), Crashed: 99},
		model.Params{Protocol: definitions.Copy(model.Hybrid), N: large, R: 1, Ties: model.RandomTies},
	)
}

func TestSeedsKeepTheirSamplesOnTheReference(t *testing.T) {
	t.Parallel()
	var got strings.Builder
	for _, p := range seededJobs() {
		opts := SimulateOptions{Seed: 7, Runs: max(1, 200/p.N), Sampler: ReferenceSampler}
		s, err := Simulate(t.Context(), p, opts)
		if err != nil {
			t.Fatalf("%v: %v", p, err)
		}
		totals := s.Totals()
		fmt.Fprintln(&got, p.Protocol, p.N, s.Histogram, s.Never, s.Left, totals.Calls, totals.Picks, totals.Messages)
	}
	if *recordSeeds != "" {
		if err := os.WriteFile(*recordSeeds, []byte(got.String()), 0o666); err != nil {
			t.Fatal(err)
		}
		return
	}
	want, err := os.ReadFile("../testdata/release/41ccfbd/seeds.txt")
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(strings.ReplaceAll(string(want), "\r\n", "\n"), got.String()); diff != "" {
		t.Errorf("(-released +now):\n%s", diff)
	}
}
