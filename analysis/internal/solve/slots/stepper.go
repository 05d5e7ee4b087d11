package slots

import (
	"slices"
	"unsafe"
)

// A source is a table, and the edges to take from each of its configurations.
type source[T scalar] struct {
	table table[T]
	edges func(configID) []edge
}

// A stepper plays the general chain for one worker. It adds in the order in
// which states first turn up, so its floats do not depend on their numbers.
type stepper[T scalar] struct {
	*memo
	*numbers[T]
	end total[T] // the probability that has reached the finished configuration

	// Scratch space of apply: the place of each configuration among the targets and of
	// each pool in the row under way, plus 1.
	targetOf, entryOf []int32
	targets           []target
	arrivals          []arrival[T]
	entries           []entry[T]
}

// A target is a configuration, and the last of its arrivals plus 1.
type target struct {
	config configID
	last   int32
}

type arrival[T scalar] struct {
	entries  []entry[T]
	edge     edge
	previous int32 // for the same target, plus 1
}

const arrivalBytes = int(unsafe.Sizeof(arrival[float64]{}))

// A sliceResult is what a round makes of the states with one m.
type sliceResult[T scalar] struct {
	next         table[T]
	end          T // the probability of informing everyone
	calls, picks T
}

// slice plays a round from the states with m uninformed nodes, and frees them.
func (s *stepper[T]) slice(m int, states table[T]) (r sliceResult[T], err error) {
	s.end = total[T]{}
	r.calls, r.picks = s.countCalls(states)
	if states, err = s.walk(states); err != nil {
		return r, err
	}
	for c, ok := s.nextClass(states); ok; c, ok = s.nextClass(states) {
		if states, err = s.pick(states, c); err != nil {
			return r, err
		}
	}
	endRound := func(w configID) []edge { return []edge{s.endEdge(w, m)} }
	r.next, err = s.apply(source[T]{states, endRound})
	r.end = s.end.sum
	return r, err
}

// countCalls returns the calls and picks of the round that the states begin,
// and moves the calls of their failing callers on by a round.
func (s *stepper[T]) countCalls(states table[T]) (calls, picks T) {
	var others, random total[T]
	for _, r := range states {
		callers := s.ints[s.config(r.config).callers]
		for i := range r.entries {
			e := &r.entries[i]
			due := s.ints[s.pool(e.pool).due]
			random.add(s.field, s.mul(e.p, due))
			others.add(s.field, s.add(s.mul(e.p, callers), e.next))
			e.next, e.after = e.after, 0
		}
	}
	return s.add(others.sum, random.sum), random.sum
}

func (s *stepper[T]) stay(w configID) []edge { return s.config(w).stay[:] }

// walk makes all forward and backward calls.
func (s *stepper[T]) walk(states table[T]) (done table[T], err error) {
	nextCall := func(w configID) []edge { return s.config(w).walk }
	for len(states) > 0 {
		states, err = s.apply(source[T]{states, nextCall})
		if err != nil {
			return nil, err
		}
		states = slices.DeleteFunc(states, func(r row[T]) bool {
			ready := len(s.config(r.config).walk) == 0
			if ready {
				done = append(done, r)
			}
			return ready
		})
	}
	return done, nil
}

// nextClass returns the highest class with a random call due.
func (s *stepper[T]) nextClass(states table[T]) (c class, ok bool) {
	for _, r := range states {
		for i := range r.entries {
			if notes := s.pool(r.entries[i].pool); notes.due > 0 {
				c = max(c, notes.first)
				ok = true
			}
		}
	}
	return c, ok
}

// pick makes the random calls of class c by Horner's rule: the states with the
// most due go first, and the others join them on the way.
func (s *stepper[T]) pick(states table[T], c class) (_ table[T], err error) {
	oneCall := func(w configID) []edge { return s.pickEdges(w, c) }
	byCount := s.split(states, c)
	most := len(byCount) - 1
	states = byCount[most]
	for _, joining := range slices.Backward(byCount[:most]) {
		states, err = s.apply(source[T]{states, oneCall}, source[T]{joining, s.stay})
		if err != nil {
			return nil, err
		}
	}
	return states, nil
}

// split takes the due calls of class c out of the pools, and sorts the states
// by how many those were.
func (s *stepper[T]) split(states table[T], c class) (byCount []table[T]) {
	s.job.Free(states.bytes())
	var parts [][]entry[T]
	for _, r := range states {
		for _, e := range r.entries {
			count := int32(0)
			if notes := s.pool(e.pool); notes.due > 0 && notes.first == c {
				count = int32(notes.count)
				e.pool = notes.rest
			}
			part := at(&parts, count)
			*part = append(*part, e)
		}
		// The parts move back into the row's memory, one after another.
		rest := r.entries
		for count, part := range parts {
			if len(part) == 0 {
				continue
			}
			size := copy(rest, part)
			t := at(&byCount, int32(count))
			*t = append(*t, row[T]{r.config, rest[:size]})
			rest = rest[size:]
			parts[count] = part[:0]
		}
	}
	for _, t := range byCount {
		s.job.Note(t.bytes())
	}
	return byCount
}

// apply moves all mass along the edges, merges equal states, and frees the sources.
func (s *stepper[T]) apply(sources ...source[T]) (table[T], error) {
	s.targets = s.targets[:0]
	s.arrivals = s.arrivals[:0]
	for _, from := range sources {
		defer s.job.Free(from.table.bytes())
		if err := s.depart(from); err != nil {
			return nil, err
		}
	}
	defer clear(s.arrivals) // which would keep the sources alive

	result := make(table[T], 0, len(s.targets))
	for _, t := range s.targets {
		s.gather(t)
		if t.config == finished {
			continue
		}
		r := row[T]{t.config, slices.Clone(s.entries)}
		if err := s.job.Use(r.bytes()); err != nil {
			return nil, err
		}
		result = append(result, r)
	}
	return result, nil
}

// depart notes an arrival for each edge from each row, under the configuration it leads to.
func (s *stepper[T]) depart(from source[T]) error {
	for _, r := range from.table {
		edges := from.edges(r.config)
		if err := s.makeRoom(len(edges)); err != nil {
			return err
		}
		for _, e := range edges {
			place := at(&s.targetOf, e.to)
			if *place == 0 {
				s.targets = append(s.targets, target{config: e.to})
				*place = int32(len(s.targets))
			}
			t := &s.targets[*place-1]
			s.arrivals = append(s.arrivals, arrival[T]{r.entries, e, t.last})
			t.last = int32(len(s.arrivals))
		}
	}
	return nil
}

// gather adds up a target's arrivals in s.entries, and clears the places that it took.
func (s *stepper[T]) gather(t target) {
	s.entries = s.entries[:0]
	for i := t.last; i != 0; i = s.arrivals[i-1].previous {
		s.arrive(&s.arrivals[i-1])
	}
	s.targetOf[t.config] = 0
	for i := range s.entries {
		s.entryOf[s.entries[i].pool] = 0
	}
}

// makeRoom makes room for more arrivals, which can take a good part of the budget.
func (s *stepper[T]) makeRoom(more int) error {
	if need := len(s.arrivals) + more; need > cap(s.arrivals) {
		had := cap(s.arrivals)
		need += need / 2
		if err := s.job.Use(need * arrivalBytes); err != nil {
			return err
		}
		s.arrivals = append(make([]arrival[T], 0, need), s.arrivals...)
		s.job.Free(had * arrivalBytes)
	}
	return s.job.Err()
}

// arrive adds an arrival to the row under way.
func (s *stepper[T]) arrive(a *arrival[T]) {
	f, e := s.field, a.edge
	perWay := f.mul(s.inverses[e.targets], s.inverses[e.neighbours])
	p := f.mul(perWay, s.ints[e.ways])
	if e.to == finished {
		for i := range a.entries {
			s.end.add(f, f.mul(a.entries[i].p, p))
		}
		return
	}
	maps := e.effect.maps
	next := T(e.effect.failures[0])
	after := T(e.effect.failures[1])
	for i := range a.entries {
		from := &a.entries[i]
		pool := from.pool
		for _, m := range maps {
			pool = m.of(pool)
		}
		if int(pool) >= len(s.entryOf) {
			at(&s.entryOf, pool)
		}
		place := s.entryOf[pool]
		if place == 0 {
			s.entries = append(s.entries, entry[T]{pool: pool})
			place = int32(len(s.entries))
			s.entryOf[pool] = place
		}
		to := &s.entries[place-1]
		to.p = f.add(to.p, f.mul(from.p, p))
		to.next = f.add(to.next, f.mul(from.next+next*from.p, p))
		to.after = f.add(to.after, f.mul(from.after+after*from.p, p))
	}
}
