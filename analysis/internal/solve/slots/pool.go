package slots

import (
	"cmp"
	"slices"
)

// A restart is a random call, so many rounds after this one. A pool's key holds
// these two bytes for each, the earliest first and then by falling class.
type restart struct {
	rounds uint8
	class  class
}

// A poolMap is a function on pools that remembers its values.
type poolMap struct {
	images []poolID // each plus 1, so that 0 is not known
	find   func(poolID) poolID
}

func (p *poolMap) of(pool poolID) poolID {
	if int(pool) < len(p.images) && p.images[pool] != 0 {
		return p.images[pool] - 1
	}
	return p.find(pool)
}

type poolNotes struct {
	known bool
	// Of the due random calls of this round, count are of the class that goes
	// first, and rest is the pool without those.
	due, count uint8
	first      class
	rest       poolID
}

// adder returns the map that adds r to a pool.
func (m *memo) adder(r restart) *poolMap {
	if m.adders[r] == nil {
		m.adders[r] = m.newPoolMap(func(pool []restart) []restart { return append(pool, r) })
	}
	return m.adders[r]
}

// ticker returns the map that takes a pool into the next round, when at most
// horizon rounds follow.
func (m *memo) ticker(horizon int) *poolMap {
	if m.tickers[horizon] == nil {
		m.tickers[horizon] = m.newPoolMap(func(pool []restart) (next []restart) {
			for _, r := range pool {
				if left := horizon - int(r.rounds); left >= 0 {
					next = append(next, restart{r.rounds - 1, m.limit(r.class, left+1-m.rules.TrialRounds)})
				}
			}
			return next
		})
	}
	return m.tickers[horizon]
}

func (m *memo) newPoolMap(change func([]restart) []restart) *poolMap {
	p := new(poolMap)
	p.find = func(id poolID) poolID {
		var pool []restart
		for key := m.pools.key(id); key != ""; key = key[2:] {
			pool = append(pool, restart{key[0], class(key[1])})
		}
		pool = change(pool)
		slices.SortFunc(pool, func(a, b restart) int { return cmp.Or(cmp.Compare(a.rounds, b.rounds), cmp.Compare(b.class, a.class)) })
		m.key = m.key[:0]
		for _, r := range pool {
			m.key = append(m.key, r.rounds, byte(r.class))
		}
		image, had := m.pools.id(m.job, m.key), cap(p.images)
		*at(&p.images, id) = image + 1
		m.job.Note(4 * (cap(p.images) - had))
		return image
	}
	return p
}

func (m *memo) pool(id poolID) poolNotes {
	notes := at(&m.byPool, id)
	if !notes.known {
		key := m.pools.key(id)
		for rest := key; rest != "" && rest[0] == 0; rest = rest[2:] {
			if notes.due++; rest[1] == key[1] {
				notes.count, notes.first = notes.count+1, class(key[1])
			}
		}
		notes.known, notes.rest = true, m.pools.id(m.job, []byte(key[2*int(notes.count):]))
	}
	return *notes
}
