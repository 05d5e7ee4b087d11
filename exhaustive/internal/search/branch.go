package search

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/model"
)

// Start returns the state at the end of round 0 in which just the nodes in dead
// have crashed. They must ascend.
func Start(p model.Params, dead []int) (*model.State, error) {
	if len(dead) != p.Crashed {
		return nil, fmt.Errorf("%d nodes are to crash, but %d are named as dead", p.Crashed, len(dead))
	}
	// The reference draws the crashed nodes with one pick each, from ranges that
	// grow by one. Picks that ascend never collide, so each names its node.
	var draw model.Trace
	draw.Params = p
	for _, v := range dead {
		draw.Picks = append(draw.Picks, v-1)
	}
	picks, _ := model.Playback(draw)
	return model.Start(p, picks)
}

// Dead returns the crashed nodes of s, in ascending order.
func Dead(s *model.State) []int {
	var dead []int
	for v, node := range s.Nodes {
		if node.Mode == model.Crashed {
			dead = append(dead, v)
		}
	}
	return dead
}

// Trace returns the run with those dead nodes that takes the branches, one for each
// step, and then the first branch of each step up to the end of the round. It is cut
// there, unless all nodes have stopped, or that round has informed the last.
func Trace(p model.Params, dead []int, taken []model.Branch) (model.Trace, error) {
	s, err := Start(p, dead)
	if err != nil {
		return model.Trace{}, err
	}
	trace := model.Trace{Params: p, Picks: []int{}, Dead: Dead(s)}
	pastBroadcast := false
	for i := 0; i < len(taken) || !s.RoundOver(); i++ {
		var branch model.Branch
		if i < len(taken) {
			branch = taken[i]
		}
		if s.Uninformed == 0 && s.RoundOver() {
			pastBroadcast = true
		}
		s.Step(model.Recording(branch, &trace))
	}
	endsAtBroadcast := s.Uninformed == 0 && !pastBroadcast
	if !endsAtBroadcast && !s.Stopped() {
		trace.Cut = s.Round
	}
	return trace, s.Err()
}
