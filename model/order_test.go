package model

import (
	"slices"
	"testing"
)

// The orders are worked out by hand from "Timing" and "Ties" in docs/model.md.
func TestOrderOfCalls(t *testing.T) {
	nodes := []Node{
		0: {Mode: Random, Trial: 2},
		1: {Mode: Backward, Trial: 1},
		2: {Mode: Forward, Trial: MaxR},
		3: {Mode: Random, Trial: 1},
		4: {Mode: Forward, Trial: 1},
		5: {Mode: Forward, Trial: 1},
		6: {Mode: Forward, Trial: 1, Wait: 1},
		7: {Mode: Stopped},
		8: {Mode: Idle},
		9: {Mode: Crashed},
	}
	for _, c := range []struct {
		Params
		order      []int
		firstGroup int
	}{
		{Params{}, []int{4, 5, 2, 1, 3, 0}, 4},
		{Params{Ties: BackwardFirst}, []int{1, 4, 5, 2, 3, 0}, 4},
		{Params{Ties: ByID}, []int{1, 2, 4, 5, 0, 3}, 4},
		{Params{Ties: AnyTies}, []int{1, 2, 4, 5, 0, 3}, 4},
		{Params{Timing: AnyTiming}, []int{3, 0, 4, 5, 2, 1}, 6},
		{Params{Timing: AnyTiming, Ties: BackwardFirst}, []int{3, 0, 1, 4, 5, 2}, 6},
		{Params{Timing: AnyTiming, Ties: RandomTies}, []int{0, 1, 2, 3, 4, 5}, 6},
		{Params{Fanout: 2}, []int{4, 4, 5, 5, 2, 2, 1, 1, 3, 3, 0, 0}, 8},
	} {
		s := &State{Params: c.Params, Nodes: slices.Clone(nodes), rules: new(rules)}
		s.beginRound()
		if !slices.Equal(s.pending, c.order) || s.leftInGroup != c.firstGroup {
			t.Errorf("%#v: the order is %v with %d in the first group, want %v with %d", c.Params, s.pending, s.leftInGroup, c.order, c.firstGroup)
		}
	}
}
