package analysis_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// The exact mean is 9.6348.
func ExampleSimulate() {
	p := model.Params{Protocol: model.Reversing, N: 64, R: 1}
	sample, err := analysis.Simulate(context.Background(), p, analysis.SimulateOptions{Seed: 1, Runs: 10_000})
	if err != nil {
		log.Fatal(err)
	}
	low, high, _ := sample.ConfidenceInterval(0.95)
	fmt.Printf("%d runs on the %s: mean %.3f, from %.3f to %.3f\n", sample.Runs, sample.Sampler, sample.Mean(), low, high)
	// Output: 10000 runs on the engine: mean 9.637, from 9.619 to 9.656
}
