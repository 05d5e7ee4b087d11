package sizes_test

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/sizes"
)

func ExampleList() {
	fmt.Println(sizes.List("1e3,4..6,2^4..2^6"))
	// Output: [4 5 6 16 32 64 1000] <nil>
}
