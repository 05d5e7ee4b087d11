package slots

import (
	"slices"
	"sync"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// A state of the general chain is a configuration and a pool. The pool holds the random
// calls to come from callers that touch no gap. What a call does to the configuration
// does not depend on the pool, so it is worked out once for all pools.
type (
	configID = int32
	poolID   = int32
)

// The first configuration has everyone informed, and the first pool is empty.
const (
	finished  configID = 0
	emptyPool poolID   = 0
)

// names numbers keys. The numbers depend on the workers' timing, so nothing may
// be ordered by them.
type names[K ~string] struct {
	mu   sync.Mutex
	ids  map[K]int32
	keys []K
}

// nameBytes is about what a name takes beside its key, with the workers' notes on it.
const nameBytes = 200

func (n *names[K]) id(job *solve.Job, key []byte) int32 {
	n.mu.Lock()
	defer n.mu.Unlock()
	id, ok := n.ids[K(key)]
	if !ok {
		id = int32(len(n.keys))
		n.keys = append(n.keys, K(key))
		n.ids[n.keys[id]] = id
		job.Note(nameBytes + len(key))
	}
	return id
}

func (n *names[K]) key(id int32) K {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.keys[id]
}

// An automaton holds the states and transitions found so far, for all fields.
type automaton struct {
	job *solve.Job
	model.Params
	configs names[configKey]
	pools   names[poolKey]
	memos   []*memo // one for each worker

	mu       sync.Mutex
	horizons horizons
}

func newAutomaton(job *solve.Job, p model.Params) *automaton {
	a := &automaton{
		job:      job,
		Params:   p,
		configs:  names[configKey]{ids: map[configKey]int32{}},
		pools:    names[poolKey]{ids: map[poolKey]int32{}},
		horizons: horizons{job: job, rules: newRules(p), known: map[configKey]int{}},
	}
	a.configs.id(job, config{}.appendKey(nil)) // finished
	a.pools.id(job, nil)                       // emptyPool
	for range job.Workers() {
		a.memos = append(a.memos, &memo{
			automaton: a,
			rules:     newRules(p),
			effects:   map[failingKey]*effect{},
			ends:      map[endKey]*effect{},
			adders:    map[restart]*poolMap{},
			tickers:   map[int]*poolMap{},
		})
	}
	return a
}

func (a *automaton) horizon(w config) int {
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

// restart returns the random call that follows a failing caller's trial, if there is one.
func (a *automaton) restart(d failingCaller) (r restart, ok bool) {
	afterTrial := d.Rounds + 1
	if d.Class == fresh {
		wait := uint8(min(a.Delay, a.N))
		second := class(min(a.R-2, a.N))
		return restart{afterTrial + wait, second}, true
	}
	return restart{afterTrial, d.Class - 1}, d.Class > 0
}

// An edge is a transition between configurations.
type edge struct {
	to configID
	// Its probability is ways/(targets·neighbours).
	ways       uint16
	targets    uint8 // the nodes that the call may go to
	neighbours uint8 // the slots that may lie beyond a node that it informs
	effect     *effect
}

// sureEdge returns an edge with probability 1.
func sureEdge(to configID, e *effect) edge {
	return edge{to: to, ways: 1, targets: 1, neighbours: 1, effect: e}
}

const edgeBytes = 16

// An effect is what an edge does beside changing the configuration.
type effect struct {
	maps []*poolMap // applied to the pool in turn
	// failures are the calls that newly failing callers make in the next round
	// and in the one after.
	failures [2]int
}

// A memo is one worker's view of the automaton, which it reads without locks.
type memo struct {
	*automaton
	rules    rules
	key      []byte
	byConfig []*configNotes
	byPool   []poolNotes
	effects  map[failingKey]*effect
	ends     map[endKey]*effect
	adders   map[restart]*poolMap
	tickers  map[int]*poolMap
}

type configNotes struct {
	m, callers int    // callers are those of the runs, at the start of a round
	walk       []edge // empty once only random calls are left
	stay       [1]edge
	picks      []classEdges
	// The configuration at the start of the next round, and the rounds that can follow.
	next    configID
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

func (m *memo) configID(w config) configID {
	m.key = w.appendKey(m.key[:0])
	return m.configs.id(m.job, m.key)
}

func (m *memo) config(id configID) *configNotes {
	notes := at(&m.byConfig, id)
	if *notes == nil {
		w := m.configs.key(id).config()
		n := &configNotes{m: w.m, callers: w.callers()}
		n.stay[0] = sureEdge(id, m.effect(nil))
		m.rules.walk(w, func(o outcome) { n.walk = append(n.walk, m.edge(w, o, 1)) })
		*notes = n
	}
	return *notes
}

// pickEdges returns the edges of a random call by a caller of class c.
func (m *memo) pickEdges(id configID, c class) []edge {
	notes := m.config(id)
	for _, known := range notes.picks {
		if known.class == c {
			return known.edges
		}
	}
	var edges []edge
	w := m.configs.key(id).config()
	m.rules.pick(w, c, func(o outcome) {
		e := m.edge(w, o, m.N)
		parallel := func(x edge) bool { return x.to == e.to && x.effect == e.effect }
		if i := slices.IndexFunc(edges, parallel); i >= 0 {
			edges[i].ways += e.ways
		} else {
			edges = append(edges, e)
		}
	})
	notes.picks = append(notes.picks, classEdges{c, slices.Clone(edges)})
	return edges
}

func (m *memo) edge(from config, o outcome, targets int) edge {
	m.job.Note(edgeBytes)
	neighbours := 1
	if o.m < from.m {
		neighbours = max(1, o.m)
	}
	return edge{
		to:         m.configID(o.config),
		ways:       uint16(o.ways),
		targets:    uint8(targets),
		neighbours: uint8(neighbours),
		effect:     m.effect(o.failing),
	}
}

// effect returns the effect of a call that leaves these callers failing. Equal effects
// are one pointer.
func (m *memo) effect(failing []failingCaller) *effect {
	m.key = appendFailingKey(m.key[:0], failing)
	if e := m.effects[failingKey(m.key)]; e != nil {
		return e
	}
	e := new(effect)
	m.effects[failingKey(m.key)] = e
	for _, d := range failing {
		for i := range d.Rounds {
			e.failures[i]++
		}
		if r, ok := m.restart(d); ok {
			e.maps = append(e.maps, m.adder(r))
		}
	}
	return e
}

// endEdge returns the edge from the end of a round that began with before
// uninformed nodes to the start of the next. It forgets what cannot matter in
// the rounds that are left, and lets the newly informed nodes pick.
func (m *memo) endEdge(id configID, before int) edge {
	notes := m.config(id)
	if notes.next == finished { // which stands for not known, as this edge informs nobody
		w := m.configs.key(id).config()
		notes.horizon = m.horizon(w)
		m.limitRuns(w, notes.horizon)
		w.begin()
		notes.next = m.configID(w)
	}
	key := endKey{horizon: notes.horizon, newcomers: before - notes.m}
	return sureEdge(notes.next, m.endEffect(key))
}

// endEffect takes the pool into the next round, and adds each newcomer's first pick.
func (m *memo) endEffect(key endKey) *effect {
	if e := m.ends[key]; e != nil {
		return e
	}
	first := m.limit(m.firstClass(), key.horizon-m.rules.TrialRounds)
	addNewcomer := m.adder(restart{rounds: 0, class: first})
	e := &effect{maps: []*poolMap{m.ticker(key.horizon)}}
	for range key.newcomers {
		e.maps = append(e.maps, addNewcomer)
	}
	m.ends[key] = e
	return e
}

// limitRuns lowers the classes of w's callers to what matters within the horizon.
func (m *memo) limitRuns(w config, horizon int) {
	for i := range w.runs {
		x := &w.runs[i]
		x.Walker = m.limit(x.Walker, horizon-m.rules.TrialRounds)
		if x.HasBack() {
			x.Back = m.limit(x.Back, horizon-int(x.Left))
		}
	}
}

// limit returns the lowest class that does as c does, for a caller that has at
// most so many rounds left after its trial.
func (m *memo) limit(c class, rounds int) class {
	if rounds <= 0 {
		return 0
	}
	if c != fresh {
		trialsInTime := class((rounds-1)/m.rules.TrialRounds + 1)
		return min(c, trialsInTime)
	}
	// The only other trial would begin too late.
	if m.R == 2 && rounds <= m.Delay {
		return 0
	}
	return fresh
}
