package counts_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rumorcheck/rumorcheck/analysis/internal/counts"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// On two nodes a push succeeds with probability 1/2, so T is geometric.
func ExampleLaw() {
	job := solve.NewJob(context.Background(), 0, 0, nil)
	law, err := counts.Law(job, model.Params{Protocol: model.Push, N: 2}, true)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(law.PMF[1:4], law.Mean, law.Variance)
	// Output: [1/2 1/4 1/8] 2/1 2/1
}
