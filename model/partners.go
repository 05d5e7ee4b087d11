package model

import "slices"

// A partnerList is the nodes that a pick chooses among, in order of id: all n but the
// barred ones, which ascend.
type partnerList struct {
	n      int
	barred []int
}

// partners returns whom node v may pick, other than the exceptions. Every pick of a
// definition or a machine goes by it.
func (s *State) partners(v int, except []int) partnerList {
	barred := slices.Clone(except)
	if s.Partners() < s.N {
		barred = append(barred, v)
	}
	slices.Sort(barred)
	barred = slices.Compact(barred)
	barred = slices.DeleteFunc(barred, func(u int) bool { return !s.has(u) })
	return partnerList{s.N, barred}
}

func (l partnerList) len() int { return l.n - len(l.barred) }

// at returns the node at a place on the list.
func (l partnerList) at(place int) int {
	j := place
	for _, b := range l.barred {
		if b <= j {
			j++
		}
	}
	return j
}
