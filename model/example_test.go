package model_test

import (
	"fmt"
	"log"

	"github.com/rumorcheck/rumorcheck/model"
)

func ExampleTrace_Replay() {
	p := model.Params{Protocol: model.Reversing, N: 5, R: 1}
	run, err := model.Trace{Params: p, Picks: []int{0, 2}}.Replay()
	if err != nil {
		log.Fatal(err)
	}
	for u, node := range run.Final.Nodes[1:] {
		fmt.Printf("node %d informs node %d in round %d\n", node.Informer, u+1, node.InformedAt)
	}
	// Output:
	// node 0 informs node 1 in round 1
	// node 0 informs node 2 in round 2
	// node 0 informs node 3 in round 3
	// node 1 informs node 4 in round 3
}
