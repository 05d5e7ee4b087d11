package census

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/draw"
	"github.com/rumorcheck/rumorcheck/model"
)

// A delivery brings all calls with one message to the nodes that may ask about it.
type delivery struct {
	message int
	// counting says that it matters how often a node is called, and not just whether.
	counting  bool
	listeners []listener
	// listenerClasses are the messages that the listeners say.
	listenerClasses []int
	// batches[j] counts the callers that make over j calls to the class being called.
	// Batch j has one call of each of them.
	batches []int
	// pool has the listeners that the calls being thrown can fall on.
	pool []*listener
}

// A listener is a cell that may ask about the message being delivered.
type listener struct {
	cell, says int
	// calls is how many each node makes to its own class with that message, if it
	// cannot call itself.
	calls int
	// times has its nodes by how often they were called. Unless the delivery is
	// counting, it ends at 1.
	times []int
}

// everyone stands for the class of calls whose answers nobody has drawn.
const everyone = -1

// deliver splits the cells by what they have of the calls with the message.
func (r *Round) deliver(message int) error {
	r.message = message
	r.classes[message].underWay = false
	r.findListenerClasses()
	r.settleSenders()
	r.findListeners()
	if r.counting && r.p.Distinct && r.someCallTwice() {
		return fmt.Errorf("the round on counts %w", errTimesCalled)
	}
	r.callClass(everyone, r.p.Partners())
	for _, class := range r.listenerClasses {
		options := r.classes[class].nodes
		if class == message {
			options -= r.barred
			r.callEachOther(options)
		}
		r.callClass(class, options)
	}
	for i := range r.listeners {
		r.split(r.listeners[i].cell, r.listeners[i].times, func(c cell, times int) cell {
			if times == 0 {
				return c
			}
			return r.learn(c, model.AskCalled, message, times)
		})
	}
	return nil
}

// listens reports whether a cell may ask if the message has come, and how often.
func (r *Round) listens(c *cell) (whether, howOften bool) {
	next, messages := r.questionsOf(c)
	whether = next.asksIfCalled(r.message) || messages.asksIfCalled(r.message)
	howOften = next.boundless || messages.boundless
	return whether, howOften
}

func (r *Round) findListenerClasses() {
	r.listenerClasses = r.listenerClasses[:0]
	r.counting = false
	for i := range r.cells {
		c := &r.cells[i]
		whether, howOften := r.listens(c)
		r.counting = r.counting || howOften
		if whether && !slices.Contains(r.listenerClasses, c.state.Says) {
			r.listenerClasses = append(r.listenerClasses, c.state.Says)
		}
	}
}

func (r *Round) sends(c *cell) bool { return c.state.Says == r.message && c.state.Calls > 0 }

// avoidsItself reports whether the cell's calls must keep off one of the listeners.
func (r *Round) avoidsItself(c *cell) bool {
	if r.barred == 0 || !r.sends(c) {
		return false
	}
	whether, _ := r.listens(c)
	return whether
}

// noAnswersDrawn reports whether none of a cell's answers have been drawn.
func (r *Round) noAnswersDrawn(c *cell) bool { return c.options == r.p.N-r.barred }

// settleSenders draws the answers that a sender may yet ask for, as afterwards they would depend
// on the delivery. Each sender then has no answers drawn, or knows its calls to each
// class of listeners.
func (r *Round) settleSenders() {
	for i := 0; i < len(r.cells); i++ {
		if !r.sends(&r.cells[i]) {
			continue
		}
		next, messages := r.questionsOf(&r.cells[i])
		for _, class := range r.said {
			if next.asksForAnswers(class) || messages.asksForAnswers(class) {
				r.settleAnswers(i, class)
			}
		}
		if !r.noAnswersDrawn(&r.cells[i]) || r.avoidsItself(&r.cells[i]) {
			for _, class := range r.listenerClasses {
				r.settleAnswers(i, class)
			}
		} else if r.cells[i].lossy && r.p.Distinct {
			r.drawLosses(i)
		}
	}
}

func (r *Round) findListeners() {
	r.listeners = r.listeners[:0]
	for i := range r.cells {
		c := &r.cells[i]
		if whether, _ := r.listens(c); !whether {
			continue
		}
		// The entry past the end may have a histogram to reuse.
		r.listeners = slices.Grow(r.listeners, 1)[:len(r.listeners)+1]
		l := &r.listeners[len(r.listeners)-1]
		*l = listener{cell: i, says: c.state.Says, times: append(l.times[:0], c.nodes, 0)}
		if r.avoidsItself(c) {
			l.calls, _ = r.recall(c, model.AskAnswers, r.message)
		}
	}
}

func (r *Round) someCallTwice() bool {
	return slices.ContainsFunc(r.census, func(g model.Group) bool {
		return g.State.Says == r.message && g.State.Calls > 1
	})
}

// callsTo returns how many calls each node of a sender makes to a class.
func (r *Round) callsTo(c *cell, class int) int {
	switch {
	case class == everyone && r.noAnswersDrawn(c) && !r.avoidsItself(c):
		return c.open
	case class == everyone:
		return 0
	case class == r.message && r.avoidsItself(c): // those are for callEachOther
		return 0
	}
	calls, _ := r.recall(c, model.AskAnswers, class)
	return calls
}

// mostAtOnce bounds the calls of one draw.
const mostAtOnce = 1 << 62

// callClass makes the calls to a class, in which each caller has so many options. Those
// include all its listeners.
func (r *Round) callClass(class, options int) {
	r.batches = r.batches[:0]
	for i := range r.cells {
		c := &r.cells[i]
		if !r.sends(c) {
			continue
		}
		if calls := r.callsTo(c, class); calls > 0 {
			r.batches = draw.Add(r.batches, calls-1, c.nodes)
		}
	}
	if len(r.batches) == 0 {
		return
	}
	for j := len(r.batches) - 1; j > 0; j-- {
		r.batches[j-1] += r.batches[j]
	}
	r.fillPool(class)
	for j := 0; j < len(r.batches); j++ {
		calls := r.batches[j]
		if r.p.Distinct {
			r.throw(calls, options-j)
			continue
		}
		for j+1 < len(r.batches) && r.batches[j+1] <= mostAtOnce-calls {
			j++
			calls += r.batches[j]
		}
		if class == everyone { // these alone have yet to be lost
			calls = r.draws.Binomial(calls, r.arrives, r.lost)
		}
		r.throw(calls, options)
	}
}

// fillPool puts the listeners of a class in the pool.
func (r *Round) fillPool(class int) {
	r.pool = r.pool[:0]
	for i := range r.listeners {
		if l := &r.listeners[i]; class == everyone || l.says == class {
			r.pool = append(r.pool, l)
		}
	}
}

// exposed returns the nodes of a listener to which another call makes a difference.
func (r *Round) exposed(l *listener) int {
	if r.counting {
		return r.cells[l.cell].nodes
	}
	return l.times[0]
}

func (r *Round) exposedInPool() int {
	nodes := 0
	for _, l := range r.pool {
		nodes += r.exposed(l)
	}
	return nodes
}

// throw makes independent calls, each uniform among options that include the exposed
// nodes of the pool.
func (r *Round) throw(calls, options int) {
	nodes := r.exposedInPool()
	if !r.counting {
		r.reach(r.draws.Hit(calls, nodes, options), nodes)
		return
	}
	if arrived := r.draws.Binomial(calls, nodes, options-nodes); arrived > 0 {
		r.raise(r.histograms.Loads(arrived, nodes))
	}
}

// reach has so many of the pool's exposed nodes called, a uniform subset of them.
func (r *Round) reach(hit, nodes int) {
	for _, l := range r.pool {
		nodes -= l.times[0]
		share := r.draws.Hypergeometric(hit, l.times[0], nodes)
		l.times[0] -= share
		l.times[1] += share
		hit -= share
	}
}

// raise deals loads out to the nodes of the pool.
func (r *Round) raise(loads []int) {
	for _, l := range r.pool {
		l.times = draw.Raise(&r.draws, l.times, loads)
	}
}

// callEachOther makes the calls that listeners make to their own class, and that must
// keep off the caller. In each batch a node makes one.
func (r *Round) callEachOther(options int) {
	for batch := 0; ; batch++ {
		callers := 0
		r.pool = r.pool[:0]
		for i := range r.listeners {
			if l := &r.listeners[i]; l.calls > batch {
				callers += r.cells[l.cell].nodes
				r.pool = append(r.pool, l)
			}
		}
		if callers == 0 {
			return
		}
		exposed := r.exposedInPool()
		if exposed > 0 {
			beyond := exposed - r.callWithinPool(exposed, options)
			r.fillPool(r.message)
			r.pool = slices.DeleteFunc(r.pool, func(l *listener) bool { return l.calls > batch })
			r.throw(beyond, options-(exposed-1))
		}
		// It makes no difference that the other callers keep off themselves.
		r.fillPool(r.message)
		r.throw(callers-exposed, options)
		if r.p.Distinct {
			options--
		}
	}
}

// callWithinPool has each exposed node of the pool make a call, and returns how many
// of those stay among them.
func (r *Round) callWithinPool(exposed, options int) int {
	loads := r.histograms.Mutual(exposed, options)
	within := draw.Total(loads)
	if r.counting {
		r.raise(loads)
	} else {
		r.reach(exposed-loads[0], exposed)
	}
	return within
}
