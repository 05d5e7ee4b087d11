package branch_test

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/branch"
	"github.com/rumorcheck/rumorcheck/model"
)

// Node 0 makes the first two calls, and node 1 the third, with the pick 3.
func ExampleTrace() {
	forced := model.Branch{Ties: 1, Picks: 1}
	taken := []model.Branch{forced, forced, {Ties: 1, PickIndex: 3, Picks: 4}}
	trace, err := branch.Trace(model.Params{Protocol: model.Reversing, N: 4, R: 1}, taken)
	fmt.Println(trace.Picks, err)
	// Output: [3] <nil>
}
