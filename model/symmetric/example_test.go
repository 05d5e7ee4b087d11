package symmetric_test

import (
	"fmt"
	"log"
	"maps"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
)

// A search for every broadcast time that reversing can have on six nodes.
func Example() {
	p := model.Params{Protocol: model.Reversing, N: 6, R: 1}
	space, err := symmetric.New(p, symmetric.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ref, err := model.New(p)
	if err != nil {
		log.Fatal(err)
	}
	_, start, err := space.Start(ref)
	if err != nil {
		log.Fatal(err)
	}

	times := map[int]bool{}
	open := []*symmetric.State{start}
	for len(open) > 0 {
		s := open[0]
		open = open[1:]
		if s.Uninformed == 0 {
			times[s.Round] = true
			continue
		}
		err := space.Moves(s, func(_ symmetric.Move, next *symmetric.State) error {
			open = append(open, next.Clone())
			return nil
		})
		if err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println(slices.Sorted(maps.Keys(times)))
	// Output:
	// [3 4 5]
}
