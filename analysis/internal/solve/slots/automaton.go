package slots

import (
	"cmp"
	"slices"
	"sync"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// A state of the general chain is a word and a pool. The pool holds the random
// calls to come from callers that touch no gap. What a call does to the word
// does not depend on the pool, so it is worked out once for all pools.
type (
	wordID = int32
	poolID = int32
)

// The first word has everyone informed, and the first pool is empty.
const (
	finished  wordID = 0
	emptyPool poolID = 0
)

// names numbers keys. The numbers depend on the workers' timing, so nothing may
// be ordered by them.
type names struct {
	mu   sync.Mutex
	ids  map[string]int32
	keys []string
}

// nameBytes is about what a name takes beside its key, with the workers' notes on it.
const nameBytes = 200

func (n *names) id(job *solve.Job, key []byte) int32 {
	n.mu.Lock()
	defer n.mu.Unlock()
	id, ok := n.ids[string(key)]
	if !ok {
		id = int32(len(n.keys))
		n.keys = append(n.keys, string(key))
		n.ids[n.keys[id]] = id
		job.Note(nameBytes + len(key))
	}
	return id
}

func (n *names) key(id int32) string {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.keys[id]
}

// An automaton holds the states and transitions found so far, for all fields.
type automaton struct {
	job *solve.Job
	model.Params
	words, pools names
	memos        []*memo // one for each worker

	mu       sync.Mutex
	horizons horizons
}

func newAutomaton(job *solve.Job, p model.Params) *automaton {
	a := &automaton{job: job, Params: p, horizons: horizons{job, newRules(p), map[string]int{}}}
	a.words.ids, a.pools.ids = map[string]int32{}, map[string]int32{}
	a.words.id(job, word{}.appendKey(nil))
	a.pools.id(job, nil)
	for range job.Workers() {
		a.memos = append(a.memos, &memo{
			automaton: a, rules: newRules(p),
			effects: map[string]*effect{}, adders: map[restart]*poolMap{}, tickers: map[int]*poolMap{},
		})
	}
	return a
}

func (a *automaton) horizon(w word) int {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.horizons.after(w)
}

// firstClass returns the class of a first trial. Nobody has time for n more.
func (a *automaton) firstClass() class {
	if a.Delay > 0 && a.R > 1 {
		return fresh
	}
	return class(min(a.R-1, a.N))
}

// restart returns the random call that follows a doom, if there is one.
func (a *automaton) restart(d doom) (r restart, ok bool) {
	if d.Class == fresh {
		return restart{d.Rounds + 1 + uint8(min(a.Delay, a.N)), class(min(a.R-2, a.N))}, true
	}
	return restart{d.Rounds + 1, d.Class - 1}, d.Class > 0
}

// An edge is a transition between words.
type edge struct {
	to wordID
	// Its probability is ways/(over[0]·over[1]).
	ways   uint16
	over   [2]uint8
	effect *effect
}

const edgeBytes = 16

// An effect is what an edge does beside changing the word.
type effect struct {
	maps []*poolMap // applied to the pool in turn
	// failures are the calls that newly doomed callers make in the next round
	// and in the one after.
	failures [2]int
}

// A memo is one worker's view of the automaton, which it reads without locks.
type memo struct {
	*automaton
	rules   rules
	key     []byte
	byWord  []*wordNotes
	byPool  []poolNotes
	effects map[string]*effect
	adders  map[restart]*poolMap
	tickers map[int]*poolMap
}

type wordNotes struct {
	m, callers int    // callers are those of the runs, at the start of a round
	walk       []edge // empty once only random calls are left
	stay       [1]edge
	picks      []classEdges
	// The word at the start of the next round, and the rounds that can follow.
	next    wordID
	horizon int
}

type classEdges struct {
	class class
	edges []edge
}

// at returns the element of a table, which grows as needed.
func at[E any](table *[]E, i int32) *E {
	if more := int(i) + 1 - len(*table); more > 0 {
		*table = append(*table, make([]E, more)...)
	}
	return &(*table)[i]
}

func (m *memo) wordID(w word) wordID {
	m.key = w.appendKey(m.key[:0])
	return m.words.id(m.job, m.key)
}

func (m *memo) word(id wordID) *wordNotes {
	notes := at(&m.byWord, id)
	if *notes == nil {
		w := parseWord(m.words.key(id))
		n := &wordNotes{m: w.m, callers: len(w.runs), stay: [1]edge{{id, 1, [2]uint8{1, 1}, m.effect(nil)}}}
		for _, x := range w.runs {
			if x.HasBack() {
				n.callers++
			}
		}
		m.rules.walk(w, func(o outcome) { n.walk = append(n.walk, m.edge(w, o, 1)) })
		*notes = n
	}
	return *notes
}

// pickEdges returns the edges of a random call by a caller of class c.
func (m *memo) pickEdges(id wordID, c class) []edge {
	notes := m.word(id)
	for _, known := range notes.picks {
		if known.class == c {
			return known.edges
		}
	}
	var edges []edge
	w := parseWord(m.words.key(id))
	m.rules.pick(w, c, func(o outcome) {
		e := m.edge(w, o, m.N)
		if i := slices.IndexFunc(edges, func(x edge) bool { return x.to == e.to && x.effect == e.effect }); i >= 0 {
			edges[i].ways += e.ways
		} else {
			edges = append(edges, e)
		}
	})
	notes.picks = append(notes.picks, classEdges{c, slices.Clone(edges)})
	return edges
}

func (m *memo) edge(from word, o outcome, targets int) edge {
	m.job.Note(edgeBytes)
	e := edge{m.wordID(o.word), uint16(o.ways), [2]uint8{uint8(targets), 1}, m.effect(o.dooms)}
	if o.m < from.m {
		e.over[1] = uint8(max(1, o.m))
	}
	return e
}

func (m *memo) effect(dooms []doom) *effect {
	slices.SortFunc(dooms, func(a, b doom) int { return cmp.Or(cmp.Compare(a.Class, b.Class), cmp.Compare(a.Rounds, b.Rounds)) })
	m.key = m.key[:0]
	for _, d := range dooms {
		m.key = append(m.key, byte(d.Class), d.Rounds)
	}
	e := m.effects[string(m.key)]
	if e == nil {
		e = new(effect)
		m.effects[string(m.key)] = e
		for _, d := range dooms {
			for i := range d.Rounds {
				e.failures[i]++
			}
			if r, ok := m.restart(d); ok {
				e.maps = append(e.maps, m.adder(r))
			}
		}
	}
	return e
}

// endEdge returns the edge from the end of a round that began with before
// uninformed nodes to the start of the next. It forgets what cannot matter in
// the rounds that are left, and lets the newly informed nodes pick.
func (m *memo) endEdge(id wordID, before int) edge {
	notes := m.word(id)
	if notes.next == finished {
		w := parseWord(m.words.key(id))
		notes.horizon = m.horizon(w)
		for i := range w.runs {
			x := &w.runs[i]
			x.Walker = m.limit(x.Walker, notes.horizon-m.rules.TrialRounds)
			if x.HasBack() {
				x.Back = m.limit(x.Back, notes.horizon-int(x.Left))
			}
		}
		w.begin()
		notes.next = m.wordID(w)
	}
	// No key of dooms has an odd length.
	key := string([]byte{0, byte(notes.horizon), byte(before - notes.m)})
	e := m.effects[key]
	if e == nil {
		newcomer := m.adder(restart{0, m.limit(m.firstClass(), notes.horizon-m.rules.TrialRounds)})
		e = &effect{maps: append([]*poolMap{m.ticker(notes.horizon)}, slices.Repeat([]*poolMap{newcomer}, before-notes.m)...)}
		m.effects[key] = e
	}
	return edge{notes.next, 1, [2]uint8{1, 1}, e}
}

// limit returns the lowest class that does as c does, for a caller that has at
// most so many rounds left after its trial.
func (m *memo) limit(c class, rounds int) class {
	switch {
	case rounds <= 0, c == fresh && m.R == 2 && rounds <= m.Delay:
		return 0
	case c == fresh:
		return c
	}
	return min(c, class((rounds-1)/m.rules.TrialRounds+1))
}
