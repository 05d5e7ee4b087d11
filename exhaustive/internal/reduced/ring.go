package reduced

import "math/bits"

// MaxN is the largest ring that fits a mask.
const MaxN = 32

// A ring does cyclic arithmetic on masks, which have one bit for each node.
type ring struct {
	n   int
	all uint32
}

func newRing(n int) ring { return ring{n, uint32(uint64(1)<<n - 1)} }

// up moves every node of the mask to its successor.
func (r ring) up(mask uint32) uint32 { return (mask<<1 | mask>>((r.n-1)&31)) & r.all }

// down moves every node of the mask to its predecessor.
func (r ring) down(mask uint32) uint32 { return mask>>1 | mask&1<<((r.n-1)&31) }

// rotate turns the mask so that node k becomes node 0.
func (r ring) rotate(mask uint32, k int) uint32 {
	return uint32((uint64(mask)|uint64(mask)<<(r.n&63))>>(k&63)) & r.all
}

// runBefore returns the maximal run of informed nodes that ends just before
// the uninformed node x.
func (r ring) runBefore(informed, x uint32) uint32 {
	k := bits.TrailingZeros32(x)
	gaps := r.rotate(^informed&r.all, k)
	run := r.all &^ uint32(uint64(1)<<bits.Len32(gaps)-1)
	return r.rotate(run, r.n-k)
}

// longestGap returns the length of the longest run of uninformed nodes.
func (r ring) longestGap(informed uint32) int {
	length := 0
	for gaps := ^informed & r.all; gaps != 0; gaps &= r.down(gaps) {
		length++
	}
	return length
}

// lowest returns the lowest node of the mask, as a mask.
func lowest(mask uint32) uint32 { return mask & -mask }
