package picture_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/picture"
)

func ExampleBars() {
	points := []picture.Point{{X: 2, Y: 0.25}, {X: 3, Y: 0.75}}
	bars, err := picture.Bars("Four nodes", "P(T=t)", "exact", points, nil)
	if err != nil {
		log.Fatal(err)
	}
	svg, err := bars.Encode("svg")
	fmt.Println(bytes.Contains(svg, []byte(">Four nodes</text>")), err)
	// Output: true <nil>
}
