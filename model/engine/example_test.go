package engine_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

func Example() {
	e, err := engine.New(model.Params{Protocol: model.Reversing, N: 1_000_000, R: 1})
	if err != nil {
		log.Fatal(err)
	}
	var picks engine.Stream
	for run := range uint64(2) {
		picks.Seed(42, run)
		counts, err := e.Run(context.Background(), &picks)
		if err != nil {
			log.Fatal(err)
		}
		messages, _ := e.Messages()
		fmt.Println(counts.Rounds, "rounds,", messages, "messages")
	}
	// Output:
	// 29 rounds, 2999999 messages
	// 29 rounds, 2999999 messages
}
