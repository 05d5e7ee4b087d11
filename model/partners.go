package model

import "slices"

// A partnerList is the nodes that a pick chooses among: those on a graph's list, or else
// all n in order of id, but for the barred places, which ascend.
type partnerList struct {
	n      int
	listed []int32
	barred []int
}

// partners returns whom node v may call, other than the exceptions. Every pick of a
// definition or a machine goes by it.
func (s *State) partners(v int, except []int) partnerList {
	l := partnerList{n: s.N}
	if s.adjacency != nil {
		l.listed = s.adjacency.List(v)
		l.n = len(l.listed)
	} else if s.Partners() < s.N {
		l.barred = append(l.barred, v)
	}
	for _, u := range except {
		if place, ok := l.placeOf(u); ok {
			l.barred = append(l.barred, place)
		}
	}
	slices.Sort(l.barred)
	l.barred = slices.Compact(l.barred)
	return l
}

func (l partnerList) len() int { return l.n - len(l.barred) }

// placeOf returns where node u is on the whole list, if it is.
func (l partnerList) placeOf(u int) (place int, ok bool) {
	place = u
	if l.listed != nil {
		place = slices.IndexFunc(l.listed, func(listed int32) bool { return int(listed) == u })
	}
	return place, place >= 0 && place < l.n
}

// at returns the node at a place among those that are not barred.
func (l partnerList) at(place int) int {
	for _, b := range l.barred {
		if b <= place {
			place++
		}
	}
	if l.listed != nil {
		return int(l.listed[place])
	}
	return place
}

// hasPartner is false for a node with an empty list, which makes no call.
func (s *State) hasPartner(v int) bool { return s.adjacency == nil || len(s.adjacency.List(v)) > 0 }

// countInformable counts the live nodes that a definition's calls can ever inform.
func (s *State) countInformable() int {
	var ways []*Adjacency
	if !s.rules.has(onlyPulls) {
		ways = append(ways, s.adjacency)
	}
	if !s.rules.has(onlyPushes) {
		ways = append(ways, s.adjacency.Reversed())
	}
	return countReachable(ways, func(v int) bool { return s.Nodes[v].Mode != Crashed })
}

// lists reports whether the graph, if there is one, lets node v call node u.
func (s *State) lists(v, u int) bool {
	return s.adjacency == nil || slices.Contains(s.adjacency.List(v), int32(u))
}
