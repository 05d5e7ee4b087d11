package parallel_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rumorcheck/rumorcheck/analysis/parallel"
)

// Each call writes to a place of its own, so any number of workers gives the same result.
func Example() {
	const workers = 3
	squares := make([]int, 6)
	err := parallel.Each(context.Background(), workers, len(squares), func(_, i int) error {
		squares[i] = i * i
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(squares)
	// Output:
	// [0 1 4 9 16 25]
}
