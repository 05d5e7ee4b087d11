package symmetric

import "math/bits"

// A nodes is a set of nodes, with a bit for each.
type nodes uint32

func node(v int) nodes { return 1 << v }

func (set nodes) has(v int) bool { return set>>v&1 != 0 }

func (set nodes) count() int { return bits.OnesCount32(uint32(set)) }

// A ring does the arithmetic of n nodes.
type ring struct {
	n   int
	all nodes
}

func newRing(n int) ring { return ring{n, ^nodes(0) >> (MaxNodes - n)} }

// plus returns the node k places after v. Both are from 0 to n, but not both n.
func (r ring) plus(v, k int) int {
	if v+k >= r.n {
		return v + k - r.n
	}
	return v + k
}

// minus returns the node k places before v.
func (r ring) minus(v, k int) int { return r.plus(v, r.n-k) }

// turned moves each node of the set k places on.
func (r ring) turned(set nodes, k int) nodes { return (set<<k | set>>(r.n-k)) & r.all }

// next returns the first node of the set from v on. The set is not empty.
func (r ring) next(set nodes, v int) int {
	fromV := r.turned(set, r.n-v)
	return r.plus(v, bits.TrailingZeros32(uint32(fromV)))
}

// previous returns the last node of the set before v. The set is not empty.
func (r ring) previous(set nodes, v int) int {
	fromV := r.turned(set, r.n-v)
	return r.plus(v, bits.Len32(uint32(fromV))-1)
}

// borders returns the nodes of the set that have a neighbour outside it.
func (r ring) borders(set nodes) nodes {
	inner := r.turned(set, 1) & r.turned(set, r.n-1)
	return set &^ inner
}
