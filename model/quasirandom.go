package model

import "slices"

// Quasirandom is the classical quasi-random protocol. A node picks one anchor
// on its cyclic list and follows the list for ever. Node 0 starts at the head
// of its list, which for [Identical] lists is node 1.
const Quasirandom Protocol = "quasirandom"

func init() {
	registry[Quasirandom] = &rules{
		uses: []Setting{SettingLists, SettingSelfCalls},
		start: func(s *State) {
			if s.Lists == Shuffled {
				s.lists = make([][]int, s.N)
				return
			}
			startForward(s)
		},
		call: func(s *State, v int, ch Chooser) (int, bool) {
			next := followRing
			if s.Lists == Shuffled {
				next = followOwnList
			}
			j := next(s, v, ch)
			return j, s.push(v, j)
		},
	}
}

func followRing(s *State, v int, ch Chooser) int {
	node := &s.Nodes[v]
	j := node.Target
	if node.Mode == Random {
		j = s.pickPartner(v, nil, ch)
	}
	next := s.mod(j + 1)
	if s.NoSelfCalls && next == v {
		next = s.mod(next + 1)
	}
	node.walk(Forward, 0, next)
	return j
}

// followOwnList draws v's list one entry at a time, as it is needed. Once the
// list is whole it is rotated, so that its first entry is the next target.
func followOwnList(s *State, v int, ch Chooser) int {
	node, list := &s.Nodes[v], s.lists[v]
	j := node.Target
	if node.Mode == Random {
		j = s.pickPartner(v, list, ch)
	} else {
		list = list[1:]
	}
	list = append(slices.Clip(list), j) // a new array, as clones share the old one
	s.lists[v] = list
	if len(list) == s.N || s.NoSelfCalls && len(list) == s.N-1 {
		node.walk(Forward, 0, list[0])
	}
	return j
}
