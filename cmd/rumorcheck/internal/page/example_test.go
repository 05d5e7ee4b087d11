package page_test

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/page"
)

func ExamplePage_Text() {
	var p page.Page
	table := p.Table("Rounds", "<protocol", "T")
	table.Add("doubling", 4)
	table.Add("push", 10)
	fmt.Printf("%s", p.Text())
	// Output:
	// Rounds
	// protocol   T
	// doubling   4
	// push      10
}
