package search

import (
	"encoding/binary"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// Trace returns the run that takes the branches, one for each step, and then the
// first branch of each step up to the end of the round. It is cut there, unless
// all nodes have stopped, or that round has informed the last.
func Trace(p model.Params, taken []model.Branch) (model.Trace, error) {
	s, err := model.New(p)
	if err != nil {
		return model.Trace{}, err
	}
	f, goesOn := follower{trace: model.Trace{Params: p, Picks: []int{}}}, false
	for i := 0; i < len(taken) || !s.RoundOver(); i++ {
		if f.Branch = (model.Branch{}); i < len(taken) {
			f.Branch = taken[i]
		}
		goesOn = goesOn || s.Uninformed == 0 && s.RoundOver()
		s.Step(&f)
	}
	if (s.Uninformed > 0 || goesOn) && !s.Stopped() {
		f.trace.Cut = s.Round
	}
	return f.trace, s.Err()
}

// A follower takes a branch and notes its choices in a trace.
type follower struct {
	model.Branch
	trace model.Trace
}

func (f *follower) Pick(_, _ int) int {
	f.trace.Picks = append(f.trace.Picks, f.PickIndex)
	return f.PickIndex
}

func (f *follower) Tie(callers []int) int {
	f.trace.Order = append(f.trace.Order, callers[f.TieIndex])
	return f.TieIndex
}

// AppendAnonymousKey appends to key the informed nodes of s and its callers
// without their ids. If blur is not nil, it may first erase more of each caller,
// or all of it.
// The ring must have fewer than 256 nodes.
func AppendAnonymousKey(key []byte, s *model.State, blur func(model.Node) model.Node) []byte {
	callers := make([]uint64, 0, 32)
	var informed, erased byte
	for v, node := range s.Nodes {
		if informed <<= 1; node.Informer >= 0 {
			informed++
		}
		if v%8 == 7 || v == s.N-1 {
			key = append(key, informed)
		}
		if node.Mode == model.Idle || node.Mode == model.Stopped {
			continue
		}
		pending := s.Pending(v)
		if blur != nil {
			node = blur(node)
		}
		if node.Mode == model.Idle {
			if pending { // or its call would lead to a state with the same key
				erased++
			}
			continue
		}
		caller := uint64(node.Wait)<<41 | uint64(node.Trial)<<20 | uint64(node.Anchor)<<12 | uint64(node.Target)<<4 | uint64(node.Mode)<<1
		if pending {
			caller++
		}
		callers = append(callers, caller)
	}
	slices.Sort(callers)
	key = append(key, erased, byte(len(callers)))
	for _, caller := range callers {
		key = binary.AppendUvarint(key, caller)
	}
	return key
}
