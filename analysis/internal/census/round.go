// Package census plays a round of a machine on the number of nodes in each state,
// with the law of the model. Random [Draws] make it a sampler, and draws that go
// through all outcomes give the exact chain. README.md has the argument.
package census

import (
	"cmp"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Round plays rounds of one machine. It is not safe for concurrent use.
type Round struct {
	p     model.Params
	chart *model.Chart
	// countsMessages has it follow the trees of a machine's own count.
	countsMessages bool
	// arrives to lost are the odds of a call.
	arrives, lost int
	// barred is 1 if a node cannot call itself, and else 0.
	barred      int
	questionsAt map[*model.Decision]*questions

	// The rest belongs to the round under way.
	draws      sparing
	histograms Histograms
	census     model.Census
	// classes has the nodes by the number of their message, and said the numbers in
	// use, in the order of the census.
	classes []class
	said    []int
	cells   []cell
	facts   []fact
	tallied []int
	tosses  sampling.Count
	delivery
	// places has 1 + the index in next of a state's group, by the state's number.
	places []int32
	next   model.Census
}

// A class is the live nodes that say one message.
type class struct {
	nodes int
	// underWay says that they make calls, which have yet to be delivered.
	underWay bool
}

// New returns the round of the machine that p names, which [Supports] should accept.
// Without messages it leaves out a machine's own count, and the draws for that.
func New(p model.Params, messages bool) (*Round, error) {
	chart, err := model.ChartOf(p)
	if err != nil {
		return nil, err
	}
	arrives, lost := sampling.Odds(p.Loss)
	return &Round{
		p:              p,
		chart:          chart,
		countsMessages: messages,
		arrives:        arrives,
		lost:           lost,
		barred:         p.N - p.Partners(),
		questionsAt:    map[*model.Decision]*questions{},
	}, nil
}

// Chart returns the chart whose states the round takes and gives.
func (r *Round) Chart() *model.Chart { return r.chart }

// Start returns the census of round 0.
func (r *Round) Start() model.Census {
	census := model.Census{{State: r.chart.Source, Nodes: 1}}
	if others := r.p.Live() - 1; others > 0 {
		census = append(census, model.Group{State: r.chart.Others, Nodes: others})
	}
	return census
}

// Informed returns the informed nodes of a census.
func Informed(census model.Census) (nodes int) {
	for _, g := range census {
		if g.State.Informed {
			nodes += g.Nodes
		}
	}
	return nodes
}

// An Outcome is how a round has gone.
type Outcome struct {
	// Census has no empty group. The next Play reuses it, so pass that a copy.
	Census model.Census
	// Changed says that some node has taken another state.
	Changed bool
	// Messages are the Calls, unless the round follows a machine's own count.
	Calls, Messages sampling.Count
	// Tosses counts the coins.
	Tosses sampling.Count
}

// Play plays a round from a census that has no empty group. The draws that it asks
// for and the order of the new groups depend only on the order of the old ones and on
// earlier draws. It fails if a node comes to a bug in the machine.
func (r *Round) Play(census model.Census, draws Draws) (Outcome, error) {
	r.begin(census, draws)
	for {
		message, waits := r.advanceAll()
		if !waits {
			return r.collect()
		}
		if err := r.deliver(message); err != nil {
			return Outcome{}, err
		}
	}
}

// begin makes a cell of each group.
func (r *Round) begin(census model.Census, draws Draws) {
	r.draws = sparing{draws}
	r.histograms, _ = draws.(Histograms)
	if r.histograms == nil {
		r.histograms = callByCall{r.draws}
	}
	r.census = census
	r.tosses = sampling.Count{}
	for _, message := range r.said {
		r.classes[message] = class{}
	}
	r.said = r.said[:0]
	r.cells = r.cells[:0]
	r.facts = append(r.facts[:0], fact{})
	for _, g := range census {
		r.enrol(g)
		c := cell{
			nodes:   g.Nodes,
			state:   g.State,
			next:    place{g.State.Next(), g.State.Calls},
			open:    g.State.Calls,
			options: r.p.N - r.barred,
			lossy:   r.lost > 0,
		}
		if r.countsMessages {
			c.messages = place{g.State.Messages(), g.State.Calls}
		}
		r.cells = append(r.cells, c)
	}
}

// enrol adds a group to its class.
func (r *Round) enrol(g model.Group) {
	r.classes = reaching(r.classes, g.State.Says)
	c := &r.classes[g.State.Says]
	if c.nodes == 0 {
		r.said = append(r.said, g.State.Says)
	}
	c.nodes += g.Nodes
	c.underWay = c.underWay || g.State.Calls > 0
}

// class returns the class of a message, which may be empty.
func (r *Round) class(message int) class {
	if message < len(r.classes) {
		return r.classes[message]
	}
	return class{}
}

// reaching lengthens s with zeros until it has the index i.
func reaching[T any](s []T, i int) []T {
	if i < len(s) {
		return s
	}
	return slices.Concat(s, make([]T, i+1))
}

// collect groups the cells, which have all come to their leaves, by their next states.
func (r *Round) collect() (Outcome, error) {
	o := Outcome{Tosses: r.tosses}
	for i := range r.cells {
		c := &r.cells[i]
		if err := r.bug(c); err != nil {
			return o, err
		}
		messages := c.state.Calls
		if c.messages.Decision != nil {
			messages = c.messages.Count
		}
		o.Calls = o.Calls.Plus(sampling.Product(c.nodes, c.state.Calls))
		o.Messages = o.Messages.Plus(sampling.Product(c.nodes, messages))
		o.Changed = o.Changed || c.next.To != c.state
	}
	r.next = r.next[:0]
	for i := range r.cells {
		to := r.cells[i].next.To
		r.places = reaching(r.places, to.Number)
		if r.places[to.Number] == 0 {
			r.next = append(r.next, model.Group{State: to})
			r.places[to.Number] = int32(len(r.next))
		}
		r.next[r.places[to.Number]-1].Nodes += r.cells[i].nodes
	}
	for _, g := range r.next {
		r.places[g.State.Number] = 0
	}
	o.Census = r.next
	return o, nil
}

// bug returns the machine's bug at the leaves of a cell, if there is one.
func (r *Round) bug(c *cell) error {
	err := c.next.Err
	if c.messages.Decision != nil {
		err = cmp.Or(err, c.messages.Err)
	}
	if err != nil || c.state.Informed || !c.next.To.Informed {
		return err
	}
	return r.checkInformer(c)
}
