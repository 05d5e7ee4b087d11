package engine

import "math/bits"

// A sorter groups picks by the region of the ring they fall in, so that a region
// is fetched from memory once for many picks. That reorders them, which a dense
// layer cannot tell: it sees only which nodes were picked, and which twice.
//
// It pays only on rings that outgrow the caches. It runs on all that have more
// than a batch of picks in a round, so that fuzzing reaches it.
type sorter struct {
	// A pick's region is pick>>shift. Region i keeps its picks in the part of
	// buffer that starts at i·room, and has held[i] of them.
	shift  uint
	room   int
	buffer []uint32
	held   []int
}

// sorterShape makes about 64 regions, or more where they would outgrow a core's
// cache, with room for about one pick for each word.
func sorterShape(n int) (shift uint, regions, room int) {
	const (
		regionsShift = 6 // for 64 regions
		leastShift   = 10
		mostShift    = 22 // for what fits in the cache
		leastRoom    = 256
		// An extra cache line keeps the regions' ends in different cache sets.
		stagger = lineWords * wordBytes / positionBytes
	)
	wanted := bits.Len(uint(n-1)) - regionsShift
	shift = uint(min(max(wanted, leastShift), mostShift))
	regions = (n-1)>>shift + 1
	room = max(words(1<<shift), leastRoom) + stagger
	return shift, regions, room
}

func sorterBytes(n int) int {
	const heldBytes = 8
	_, regions, room := sorterShape(n)
	return regions * (room*positionBytes + heldBytes)
}

func newSorter(n int) sorter {
	shift, regions, room := sorterShape(n)
	return sorter{shift, room, make([]uint32, regions*room), make([]int, regions)}
}

const noRegion = -1

// deal stores picks until a region is full. It returns that region, or noRegion,
// and the picks that are left.
func (s *sorter) deal(picks []uint32) (full int, rest []uint32) {
	shift := s.shift % 32 // which spares the loop a test for an overlong shift
	room, buffer, held := s.room, s.buffer, s.held
	for i, v := range picks {
		region := int(v >> shift)
		k := held[region]
		buffer[region*room+k] = v
		held[region] = k + 1
		if k+1 == room {
			return region, picks[i+1:]
		}
	}
	return noRegion, nil
}

// empty removes the picks of a region. They last until the next deal.
func (s *sorter) empty(region int) []uint32 {
	picks := s.buffer[region*s.room:][:s.held[region]]
	s.held[region] = 0
	return picks
}
