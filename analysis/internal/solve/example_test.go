package solve_test

import (
	"context"
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

func ExampleJob_Use() {
	job := solve.NewJob(context.Background(), 1, 1000, nil)
	fmt.Println(job.Use(600))
	fmt.Println(job.Use(600))
	// Output:
	// <nil>
	// the memory budget is used up
}
