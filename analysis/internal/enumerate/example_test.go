package enumerate_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rumorcheck/rumorcheck/analysis/internal/enumerate"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// Four nodes are done in round 2 just if node 1 picks node 3.
func ExampleLaw() {
	job := solve.NewJob(context.Background(), 0, 0, nil)
	law, err := enumerate.Law(job, model.Params{Protocol: model.Reversing, N: 4, R: 1}, false)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(law.PMF[2], law.PMF[3])
	// Output: 1/4 3/4
}
