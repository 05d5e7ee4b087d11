package counts

import (
	"errors"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/censuskey"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

var errNoWitness = errors.New("no calls fit a round that was found on counts: this is a bug in rumorcheck")

// witness returns a shortest run to a census. In it, the last nodes are the crashed ones.
func (x *explorer) witness(last int) (*search.Witness, error) {
	var path []string
	for i := last; i != none; i = x.found[i].parent {
		path = append(path, x.found[i].key)
	}
	slices.Reverse(path)
	deadline := len(path) - 1
	if deadline == 0 {
		// A trace cannot be cut before round 1, and any round will do.
		path = append(path, anyCensus)
	}

	w := newWriter(&x.router, x.chart)
	for i, key := range path[1:] {
		split, err := x.splitBetween(path[i], key)
		if err != nil {
			return nil, err
		}
		if err := w.writeRound(split); err != nil {
			return nil, err
		}
	}
	return &search.Witness{Trace: w.trace, Deadline: deadline}, nil
}

// anyCensus stands for the key of whichever census comes first.
const anyCensus = ""

// splitBetween returns a split that leads from one census to another. It leaves the
// router with the messages of that round.
func (x *explorer) splitBetween(from, to string) ([]subgroup, error) {
	r, err := newRound(&x.router, x.coder.Census(from))
	if err != nil {
		return nil, err
	}
	s := seeker{coder: &x.coder, key: to}
	r.visit(&s)
	if !s.done() {
		return nil, errNoWitness
	}
	return s.split, nil
}

// A seeker keeps the first split that leads to the census of its key.
type seeker struct {
	coder *censuskey.Coder
	key   string
	split []subgroup
}

func (s *seeker) wants(split []subgroup) bool {
	return s.key == anyCensus || string(keyAfter(s.coder, split)) == s.key
}

func (s *seeker) take(split []subgroup) { s.split = slices.Clone(split) }

func (s *seeker) done() bool { return s.split != nil }

// A writer turns splits into the picks, losses and coins of a trace.
type writer struct {
	router *router
	trace  model.Trace
	// states are those of the live nodes.
	states []*model.MachineState
}

func newWriter(router *router, chart *model.Chart) *writer {
	w := &writer{router: router, trace: model.Trace{Params: router.Params}}
	w.states = slices.Repeat([]*model.MachineState{chart.Others}, router.Live())
	w.states[0] = chart.Source
	for v := router.Live(); v < router.N; v++ {
		w.trace.Dead = append(w.trace.Dead, v)
	}
	return w
}

func (w *writer) writeRound(split []subgroup) error {
	nodes := singles(w.states, split)
	answerers := make([][]int, len(nodes))
	for m := range w.router.messages {
		if !w.router.connectsMessage(nodes, m) {
			return errNoWitness
		}
		for _, l := range w.router.callEdges {
			for range w.router.net.flow(l.edge) {
				answerers[l.from] = append(answerers[l.from], l.to)
			}
		}
	}
	for v, node := range nodes {
		w.writeCalls(v, answerers[v])
		w.trace.Coins = append(w.trace.Coins, node.way.coins...)
		w.states[v] = node.way.leaf.To
	}
	w.trace.Cut++
	return nil
}

// writeCalls has node v call the nodes that answer it. Its other calls go to the last
// node that it may call, and are lost unless that has crashed.
func (w *writer) writeCalls(v int, answerers []int) {
	p := w.trace.Params
	options := make([]int, p.N)
	for u := range options {
		options[u] = u
	}
	if p.Partners() < p.N {
		options = slices.Delete(options, v, v+1)
	}
	for call := range w.states[v].Calls {
		pick := len(options) - 1
		if call < len(answerers) {
			pick = slices.Index(options, answerers[call])
		} else if options[pick] < p.Live() {
			w.trace.Lost = append(w.trace.Lost, len(w.trace.Picks)+1)
		}
		w.trace.Picks = append(w.trace.Picks, pick)
		if p.Distinct {
			options = slices.Delete(options, pick, pick+1)
		}
	}
}
