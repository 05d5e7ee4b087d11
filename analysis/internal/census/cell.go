package census

import (
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
)

// A cell is nodes that nothing drawn so far in the round tells apart. None is empty.
type cell struct {
	nodes int
	state *model.MachineState
	// These are how far it has come in its trees. The second may have no decision.
	next, messages place
	// heard is the index of its latest fact.
	heard int
	// Each node has open calls that no fact accounts for. They go to so many options,
	// the nodes outside the classes whose answers are known.
	open, options int
	// lossy says that some of the open calls may yet be lost.
	lossy bool
}

// A place is a decision, with the calls that the answers on the way to it leave.
type place struct {
	*model.Decision
	unanswered int
}

func (at place) asks() bool { return at.Decision != nil && at.Kind != model.AskNothing }

// A fact is how often each node of a cell has heard a message, in answers or else from
// callers. Facts form lists, which end at index 0.
type fact struct {
	kind           model.QuestionKind // AskAnswers or AskCalled
	message, times int
	earlier        int
}

// learn returns the cell with one more fact.
func (r *Round) learn(c cell, kind model.QuestionKind, message, times int) cell {
	r.facts = append(r.facts, fact{kind, message, times, c.heard})
	c.heard = len(r.facts) - 1
	return c
}

// recall looks a fact up.
func (r *Round) recall(c *cell, kind model.QuestionKind, message int) (times int, known bool) {
	for i := c.heard; i != 0; i = r.facts[i].earlier {
		if f := &r.facts[i]; f.kind == kind && f.message == message {
			return f.times, true
		}
	}
	return 0, false
}

// split replaces cell i with a part for each entry of a histogram of its nodes. One
// takes its place, and the others go last.
func (r *Round) split(i int, histogram []int, part func(c cell, j int) cell) {
	whole := r.cells[i]
	first := true
	for j, nodes := range histogram {
		if nodes == 0 {
			continue
		}
		c := part(whole, j)
		c.nodes = nodes
		if first {
			r.cells[i] = c
		} else {
			r.cells = append(r.cells, c)
		}
		first = false
	}
}

// advanceAll takes each cell as far as it gets before more calls are delivered. It
// returns the message that the first one waits for, if any does.
func (r *Round) advanceAll() (message int, waits bool) {
	for i := 0; i < len(r.cells); i++ {
		if d := r.advance(i); d != nil && !waits {
			message, waits = d.Message, true
		}
	}
	return message, waits
}

// advance takes cell i down its trees, and splits it where its nodes part ways. It
// returns the decision at which it waits for calls, or nil at the leaves.
func (r *Round) advance(i int) *model.Decision {
	for {
		c := &r.cells[i]
		at := &c.next
		if !c.next.asks() && c.messages.asks() {
			at = &c.messages
		}
		switch d := at.Decision; d.Kind {
		case model.AskNothing:
			return nil
		case model.AskCoin:
			r.toss(i)
		case model.AskAnswers:
			if times, known := r.answers(c, d.Message); known {
				*at = place{d.After(times), at.unanswered - times}
			} else {
				r.drawAnswers(i, d.Message)
			}
		default:
			if r.class(d.Message).underWay {
				return d
			}
			times, _ := r.recall(c, model.AskCalled, d.Message)
			if d.Kind == model.AskCalled {
				times = min(times, 1)
			}
			at.Decision = d.After(times)
		}
	}
}

// toss splits cell i by the coin that it asks for.
func (r *Round) toss(i int) {
	nodes := r.cells[i].nodes
	coin := r.cells[i].next.Decision
	r.tosses = r.tosses.Plus(sampling.CountOf(nodes))
	heads := r.draws.Binomial(nodes, coin.Heads, coin.OutOf-coin.Heads)
	r.split(i, []int{nodes - heads, heads}, func(c cell, answer int) cell {
		c.next.Decision = coin.After(answer)
		return c
	})
}

// answers returns how many of each node's calls the message has answered, if that
// takes no draw.
func (r *Round) answers(c *cell, message int) (times int, known bool) {
	times, known = r.recall(c, model.AskAnswers, message)
	return times, known || c.open == 0 || r.partners(c.state, message) == 0
}

// partners returns how many nodes that say the message a node in the state can call.
func (r *Round) partners(caller *model.MachineState, message int) int {
	nodes := r.class(message).nodes
	if caller.Says == message {
		return nodes - r.barred
	}
	return nodes
}

// settleAnswers splits cell i until the part in its place knows the message's answers.
func (r *Round) settleAnswers(i, message int) {
	for {
		if _, known := r.answers(&r.cells[i], message); known {
			return
		}
		r.drawAnswers(i, message)
	}
}

// drawAnswers splits cell i by its losses if those are open, and else by the answers
// with the message.
func (r *Round) drawAnswers(i, message int) {
	c := &r.cells[i]
	if c.lossy {
		r.drawLosses(i)
		return
	}
	sayers := r.partners(c.state, message)
	answered := r.tally(c.nodes, c.open, sayers, c.options-sayers, r.p.Distinct)
	r.split(i, answered, func(c cell, times int) cell {
		c.open -= times
		c.options -= sayers
		return r.learn(c, model.AskAnswers, message, times)
	})
}

// drawLosses splits cell i by how many of its calls are not lost.
func (r *Round) drawLosses(i int) {
	c := &r.cells[i]
	r.split(i, r.tally(c.nodes, c.open, r.arrives, r.lost, false), func(c cell, arrived int) cell {
		c.open = arrived
		c.lossy = false
		return c
	})
}

// tally is [Histograms.Tally] for hit > 0. Its result lasts until the next call.
func (r *Round) tally(nodes, trials, hit, miss int, distinct bool) []int {
	if trials > 1 && miss > 0 {
		return r.histograms.Tally(nodes, trials, hit, miss, distinct)
	}
	// Each node has all its trials hit, or none.
	all := r.draws.Binomial(nodes, hit, miss)
	r.tallied = append(r.tallied[:0], make([]int, trials+1)...)
	r.tallied[0] = nodes - all
	r.tallied[trials] += all
	return r.tallied
}
