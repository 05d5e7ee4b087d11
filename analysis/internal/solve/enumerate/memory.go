package enumerate

import (
	"unsafe"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// A memoryAccount declares the memory of one table to the job, and gives it back in one go.
type memoryAccount struct {
	job   *solve.Job
	bytes int
}

func (l *memoryAccount) note(bytes int) {
	l.bytes += bytes
	l.job.Note(bytes)
}

func (l *memoryAccount) close() { l.note(-l.bytes) }

// allocate makes a slice, if the job can afford it.
func allocate[T any](l *memoryAccount, n int) ([]T, error) {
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

func (p *paged[T]) push(l *memoryAccount, x T) {
	if int(p.len/pageLen) == len(p.pages) {
		l.note(pageLen * int(unsafe.Sizeof(x)))
		p.pages = append(p.pages, new([pageLen]T))
	}
	*p.at(p.len) = x
	p.len++
}

// pop clears the element's place, so that what it points to can be collected.
func (p *paged[T]) pop() T {
	p.len--
	last := p.at(p.len)
	x := *last
	*last = *new(T)
	return x
}
