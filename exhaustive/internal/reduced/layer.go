package reduced

import (
	"slices"
	"sync"
)

const (
	shardBits = 7
	// Records come in blocks, so that a shard grows without copying them.
	blockBits = 7
	roleWords = len(Roles{})

	wordBytes     = 4
	byteBits      = 8
	leastIndexLen = 16
)

// A layer is the set of states with one round and one number of random calls
// due. Every step leads to a later layer.
type layer [1 << shardBits]shard

func shardOf(hash uint64) int { return int(hash >> (64 - shardBits)) }

// A shard is a hash set of records. A record is a key, then the roles, and then
// one byte for each node: the latest round in which it can be informed.
type shard struct {
	sync.Mutex
	// index holds, by open addressing, a record's number plus one in its low
	// bits, and bits of the record's hash in those that the index size spares.
	index  []uint32
	blocks [][]uint32
	len    int
}

// A layout gives the lengths of a key and of a whole record, in words.
type layout struct{ key, record int }

func newLayout(m *machine) layout {
	latestWords := (m.n + wordBytes - 1) / wordBytes
	return layout{key: m.keyWords(), record: m.keyWords() + roleWords + latestWords}
}

func (s *shard) at(l layout, i int) []uint32 {
	offset := i & (1<<blockBits - 1) * l.record
	return s.blocks[i>>blockBits][offset : offset+l.record]
}

// find returns the record with the key or, if there is none, its index slot.
func (s *shard) find(l layout, k []uint32, hash uint64) (record []uint32, slot uint32) {
	mask := uint32(len(s.index) - 1)
	for slot = uint32(hash) & mask; s.index[slot] != 0; slot = (slot + 1) & mask {
		// The high bits cancel if they are those of the hash, and leave the number.
		entry := s.index[slot] ^ uint32(hash)&^mask
		if entry > mask {
			continue
		}
		record = s.at(l, int(entry-1))
		if slices.Equal(record[:l.key], k) {
			return record, slot
		}
	}
	return nil, slot
}

// add merges in a batch of keys, each followed by its roles. It returns the
// number of new states and of bytes allocated.
func (s *shard) add(l layout, batch []uint32) (states, bytes int) {
	s.Lock()
	defer s.Unlock()
	for entry := range slices.Chunk(batch, l.key+roleWords) {
		if s.crowded() {
			bytes += s.grow(l)
		}
		h := hash(entry[:l.key])
		record, slot := s.find(l, entry[:l.key], h)
		if record != nil {
			for i := l.key; i < len(entry); i++ {
				record[i] |= entry[i]
			}
			continue
		}
		if s.len>>blockBits == len(s.blocks) {
			block := append([]uint32(nil), make([]uint32, l.record<<blockBits)...) // its capacity is its true size
			s.blocks = append(s.blocks, block)
			bytes += wordBytes * cap(block)
		}
		copy(s.at(l, s.len), entry)
		s.len++
		s.index[slot] = uint32(h)&^uint32(len(s.index)-1) | uint32(s.len)
		states++
	}
	return states, bytes
}

// crowded reports whether the index is two thirds full, beyond which probes get long.
func (s *shard) crowded() bool { return 3*s.len >= 2*len(s.index) }

// grow doubles the index, and returns the number of bytes that adds.
func (s *shard) grow(l layout) int {
	old := len(s.index)
	s.index = make([]uint32, max(2*old, leastIndexLen))
	mask := uint32(len(s.index) - 1)
	for i := range s.len {
		h := uint32(hash(s.at(l, i)[:l.key]))
		slot := h & mask
		for s.index[slot] != 0 {
			slot = (slot + 1) & mask
		}
		s.index[slot] = h&^mask | uint32(i+1)
	}
	return wordBytes * (len(s.index) - old)
}
