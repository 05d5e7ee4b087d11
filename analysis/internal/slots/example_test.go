package slots_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rumorcheck/rumorcheck/analysis/internal/slots"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

func ExampleLaw() {
	job := solve.NewJob(context.Background(), 0, 0, nil)
	law, err := slots.Law(job, model.Params{Protocol: model.Reversing, N: 5, R: 1}, true)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(law.PMF[3], law.PMF[4])
	// Output: 17/25 8/25
}
