package slots

import "unsafe"

// An entry is a state's pool and probability.
type entry[T scalar] struct {
	pool poolID
	p    T
	// These are p times the expected calls of failing callers, in the next round
	// and in the one after. Carrying them keeps those callers out of the state.
	next, after T
}

// A row is the states of one configuration.
type row[T scalar] struct {
	config  configID
	entries []entry[T]
}

// A table is a list of rows. A configuration may have more than one.
type table[T scalar] []row[T]

func (r row[T]) mass(f field[T]) T {
	var mass total[T]
	for i := range r.entries {
		mass.add(f, r.entries[i].p)
	}
	return mass.sum
}

func (r row[T]) bytes() int {
	return int(unsafe.Sizeof(r)) + len(r.entries)*int(unsafe.Sizeof(entry[T]{}))
}

func (t table[T]) bytes() (size int) {
	for _, r := range t {
		size += r.bytes()
	}
	return size
}
