package reduced_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/reduced"
	"github.com/rumorcheck/rumorcheck/model"
)

// At worst, node 0 informs everyone by itself.
func ExampleGraph_Sweep() {
	ctx, p := context.Background(), model.Params{Protocol: model.Reversing, N: 9, R: 1}
	g, err := reduced.Explore(ctx, p, reduced.Options{Workers: 1, MaxBytes: 1 << 30, Progress: func(int) {}})
	if err != nil {
		log.Fatal(err)
	}
	err = g.Sweep(ctx, func(_ int, s *reduced.Snapshot) {
		if s.Round == 0 {
			fmt.Println("T is at most", slices.Max(s.Latest[:]))
		}
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: T is at most 8
}
