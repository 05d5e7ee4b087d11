package slots

// A restart is a random call, so many rounds after this one.
type restart struct {
	rounds uint8
	class  class
}

// A poolMap is a function on pools that remembers its values.
type poolMap struct {
	images []poolID // each plus 1, so that 0 is not known
	find   func(poolID) poolID
}

const poolIDBytes = 4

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
		m.tickers[horizon] = m.newPoolMap(func(pool []restart) []restart { return m.tick(pool, horizon) })
	}
	return m.tickers[horizon]
}

// tick brings each restart a round nearer, and drops those beyond the horizon.
func (m *memo) tick(pool []restart, horizon int) (next []restart) {
	for _, r := range pool {
		if left := horizon - int(r.rounds); left >= 0 {
			afterTrial := left + 1 - m.rules.TrialRounds
			next = append(next, restart{r.rounds - 1, m.limit(r.class, afterTrial)})
		}
	}
	return next
}

func (m *memo) poolID(pool []restart) poolID {
	m.key = appendPoolKey(m.key[:0], pool)
	return m.pools.id(m.job, m.key)
}

func (m *memo) newPoolMap(change func([]restart) []restart) *poolMap {
	p := new(poolMap)
	p.find = func(id poolID) poolID {
		pool := m.pools.key(id).restarts()
		image := m.poolID(change(pool))
		had := cap(p.images)
		*at(&p.images, id) = image + 1
		m.job.Note(poolIDBytes * (cap(p.images) - had))
		return image
	}
	return p
}

func (m *memo) pool(id poolID) poolNotes {
	notes := at(&m.byPool, id)
	if !notes.known {
		*notes = m.describePool(m.pools.key(id).restarts())
	}
	return *notes
}

func (m *memo) describePool(pool []restart) poolNotes {
	notes := poolNotes{known: true}
	for _, r := range pool {
		if r.rounds > 0 {
			break
		}
		notes.due++
		if r.class == pool[0].class {
			notes.first = r.class
			notes.count++
		}
	}
	notes.rest = m.poolID(pool[notes.count:])
	return notes
}
