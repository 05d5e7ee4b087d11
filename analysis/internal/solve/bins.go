package solve

import "math/bits"

const (
	// Up to so many live nodes, each count has a bin of its own.
	mostUnbinned = 100
	// With more, a bin holds the counts whose distances from the nearer end agree in
	// so many leading bits.
	binBits = 4
)

// BinOf returns the first and last count of the bin of a coverage that holds a number
// of informed nodes. Saved samples have these bins, so do not change them.
func BinOf(informed, live int) (from, to int) {
	if live <= mostUnbinned {
		return informed, informed
	}
	half := live / 2
	if informed <= half {
		least, most := alikeDistances(informed - 1)
		return least + 1, min(most+1, half)
	}
	least, most := alikeDistances(live - informed)
	return max(live-most, half+1), live - least
}

// alikeDistances returns the range of the numbers that share the leading bits of distance.
func alikeDistances(distance int) (least, most int) {
	lowBits := max(bits.Len(uint(distance))-binBits, 0)
	mask := 1<<lowBits - 1
	return distance &^ mask, distance | mask
}
