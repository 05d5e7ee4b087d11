package enumerate

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"unsafe"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// A ledger declares the memory of one table to the job, and gives it back in one go.
type ledger struct {
	job   *solve.Job
	bytes int
}

func (l *ledger) note(bytes int) {
	l.bytes += bytes
	l.job.Note(bytes)
}

func (l *ledger) close() { l.note(-l.bytes) }

// allocate makes a slice, if the job can afford it.
func allocate[T any](l *ledger, n int) ([]T, error) {
	bytes := n * int(unsafe.Sizeof(*new(T)))
	l.bytes += bytes
	if err := l.job.Use(bytes); err != nil {
		return nil, err
	}
	return make([]T, n), nil
}

// A paged is a slice that grows without being copied, and so has no peaks of memory.
type paged[T any] struct {
	pages []*[pageLen]T
	len   uint32
}

const pageLen = 1 << 10

func (p *paged[T]) at(i uint32) *T { return &p.pages[i/pageLen][i%pageLen] }

func (p *paged[T]) push(l *ledger, x T) {
	if int(p.len/pageLen) == len(p.pages) {
		l.note(pageLen * int(unsafe.Sizeof(x)))
		p.pages = append(p.pages, new([pageLen]T))
	}
	*p.at(p.len) = x
	p.len++
}

func (p *paged[T]) pop() (x T) {
	p.len--
	x, *p.at(p.len) = *p.at(p.len), x
	return x
}

// An index gives each key a number. Unlike a map of strings it holds next to no
// pointers, so the collector, which the reference keeps busy, need not scan it.
type index struct {
	ledger
	seed maphash.Seed
	// The pages hold entries: the number, the length of the key, and the key.
	pages [][]byte
	// A slot is 0, or the top bits of a hash above the place of an entry plus 1.
	slots []uint64
	count int
}

const (
	placeMask  = 1<<40 - 1
	entryPage  = 1 << 14
	entryFront = 8
)

// number returns the number of the key, which becomes fresh if it has none.
func (x *index) number(key []byte, fresh uint32) (uint32, error) {
	if 4*x.count >= 3*len(x.slots) {
		if err := x.grow(); err != nil {
			return 0, err
		}
	}
	slot, tag := x.find(key)
	if *slot != 0 {
		number, _ := x.entry(*slot&placeMask - 1)
		return number, nil
	}
	if len(x.pages) == 0 || len(x.pages[len(x.pages)-1])+entryFront+len(key) > entryPage {
		page, err := allocate[byte](&x.ledger, max(entryPage, entryFront+len(key)))
		if err != nil {
			return 0, err
		}
		x.pages = append(x.pages, page[:0])
	}
	page := &x.pages[len(x.pages)-1]
	*slot = tag | uint64((len(x.pages)-1)*entryPage+len(*page)+1)
	*page = append(binary.LittleEndian.AppendUint64(*page, uint64(len(key))<<32|uint64(fresh)), key...)
	x.count++
	return fresh, nil
}

func (x *index) entry(place uint64) (number uint32, key []byte) {
	entry := x.pages[place/entryPage][place%entryPage:]
	front := binary.LittleEndian.Uint64(entry)
	return uint32(front), entry[entryFront:][:front>>32]
}

// find returns the key's slot, or the empty one in which it belongs.
func (x *index) find(key []byte) (slot *uint64, tag uint64) {
	hash := maphash.Bytes(x.seed, key)
	for tag = hash &^ placeMask; ; hash++ {
		if slot = &x.slots[hash&uint64(len(x.slots)-1)]; *slot == 0 {
			return slot, tag
		}
		if *slot&^placeMask == tag {
			if _, other := x.entry(*slot&placeMask - 1); bytes.Equal(key, other) {
				return slot, tag
			}
		}
	}
}

func (x *index) grow() (err error) {
	size := len(x.slots)
	x.slots, x.seed = nil, maphash.MakeSeed()
	x.note(-8 * size)
	if x.slots, err = allocate[uint64](&x.ledger, max(2*size, 1<<8)); err != nil {
		return err
	}
	for i, page := range x.pages {
		for at := 0; at < len(page); {
			place := uint64(i*entryPage + at)
			_, key := x.entry(place)
			slot, tag := x.find(key)
			*slot, at = tag|(place+1), at+entryFront+len(key)
		}
	}
	return nil
}
