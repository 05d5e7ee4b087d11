package enumerate

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
)

// An index gives each key a number. Unlike a map of strings it holds next to no
// pointers, so the collector, which the reference keeps busy, need not scan it.
type index struct {
	memoryAccount
	seed maphash.Seed
	// The pages hold entries: the number, the length of the key, and the key.
	pages [][]byte
	// slots is a hash table with linear probing. Its length is a power of 2.
	slots []slot
	count int
}

const (
	// entryPage is the size of a page. A longer entry gets a page to itself.
	entryPage = 1 << 14
	// An entry has two fields of fieldBytes in front of its key.
	fieldBytes = 4
	entryFront = 2 * fieldBytes
	leastSlots = 1 << 8
)

// A slot is 0 if it is empty. Otherwise its low bits hold the place of an entry
// plus 1, and the others are those of the key's hash.
type slot uint64

const (
	slotBytes = 8
	placeMask = 1<<40 - 1
)

func newSlot(hash uint64, place int) slot { return slot(hash&^placeMask | uint64(place+1)) }

// place counts the bytes before the entry, as if each page had entryPage of them.
func (s slot) place() uint64 { return uint64(s&placeMask) - 1 }

// mayHold rules out most other keys without a look at their entries.
func (s slot) mayHold(hash uint64) bool { return uint64(s)&^placeMask == hash&^placeMask }

// number returns the number of the key, which becomes fresh if it has none.
func (x *index) number(key []byte, fresh uint32) (uint32, error) {
	if x.crowded() {
		if err := x.grow(); err != nil {
			return 0, err
		}
	}
	s, hash := x.find(key)
	if *s != 0 {
		number, _ := x.entry(s.place())
		return number, nil
	}
	place, err := x.appendEntry(fresh, key)
	if err != nil {
		return 0, err
	}
	*s = newSlot(hash, place)
	x.count++
	return fresh, nil
}

// crowded reports whether three quarters of the slots are taken.
func (x *index) crowded() bool { return 4*x.count >= 3*len(x.slots) }

func (x *index) appendEntry(number uint32, key []byte) (place int, err error) {
	size := entryFront + len(key)
	last := len(x.pages) - 1
	if last < 0 || len(x.pages[last])+size > entryPage {
		page, err := allocate[byte](&x.memoryAccount, max(entryPage, size))
		if err != nil {
			return 0, err
		}
		x.pages = append(x.pages, page[:0])
		last++
	}
	page := x.pages[last]
	place = last*entryPage + len(page)
	page = binary.LittleEndian.AppendUint32(page, number)
	page = binary.LittleEndian.AppendUint32(page, uint32(len(key)))
	x.pages[last] = append(page, key...)
	return place, nil
}

func (x *index) entry(place uint64) (number uint32, key []byte) {
	entry := x.pages[place/entryPage][place%entryPage:]
	number = binary.LittleEndian.Uint32(entry)
	length := binary.LittleEndian.Uint32(entry[fieldBytes:])
	return number, entry[entryFront:][:length]
}

// find returns the key's slot, or the empty one in which it belongs.
func (x *index) find(key []byte) (_ *slot, hash uint64) {
	hash = maphash.Bytes(x.seed, key)
	for probe := hash; ; probe++ {
		s := &x.slots[probe&uint64(len(x.slots)-1)]
		if *s == 0 {
			return s, hash
		}
		if s.mayHold(hash) {
			if _, other := x.entry(s.place()); bytes.Equal(key, other) {
				return s, hash
			}
		}
	}
}

// grow doubles the slots. It fills them from the pages, so that the old and the
// new table are never held together.
func (x *index) grow() (err error) {
	size := len(x.slots)
	x.slots = nil
	x.note(-slotBytes * size)
	x.seed = maphash.MakeSeed()
	x.slots, err = allocate[slot](&x.memoryAccount, max(2*size, leastSlots))
	if err != nil {
		return err
	}
	for i, page := range x.pages {
		for at := 0; at < len(page); {
			place := i*entryPage + at
			_, key := x.entry(uint64(place))
			s, hash := x.find(key)
			*s = newSlot(hash, place)
			at += entryFront + len(key)
		}
	}
	return nil
}
