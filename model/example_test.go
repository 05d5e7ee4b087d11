package model_test

import (
	"fmt"
	"log"

	"github.com/rumorcheck/rumorcheck/model"
)

// A run is played from a seed, and its trace is all it takes to play it again.
func Example() {
	p := model.Params{Protocol: model.Reversing, N: 100, R: 1}
	run, err := model.Play(p, model.Seeded(42, 0))
	if err != nil {
		log.Fatal(err)
	}
	again, err := run.Trace.Replay()
	if err != nil {
		log.Fatal(err)
	}
	messages, _ := run.Messages()
	fmt.Println(messages, "messages")
	fmt.Println("the same time again:", again.Time() == run.Time())
	// Output:
	// 299 messages
	// the same time again: true
}

// A node tells two random partners in the round after it is informed, and is then done.
func ExampleMachine() {
	type node struct{ informed, done bool }
	informed := func(s node) bool { return s.informed }
	tellTwo := model.Machine[node, bool]{
		Name:     "tell-two",
		Stops:    true,
		Source:   node{informed: true},
		Informed: informed,
		Says:     informed,
		Calls: func(_ model.Params, s node) int {
			if s.informed && !s.done {
				return 2
			}
			return 0
		},
		Next: func(r *model.Round[bool], s node) node {
			if s.informed {
				return node{informed: true, done: true}
			}
			return node{informed: r.CalledWith(true)}
		},
	}
	if err := tellTwo.Register(); err != nil {
		log.Fatal(err)
	}

	// Node 0 calls nodes 1 and 2. Then node 1 calls 3 and 0, and node 2 calls 0 and 1.
	p := model.Params{Protocol: tellTwo.Name, N: 4}
	run, err := model.Trace{Params: p, Picks: []int{1, 2, 3, 0, 0, 1}}.Replay()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("all are informed after round", run.Time())
	// Output:
	// all are informed after round 2
}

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
