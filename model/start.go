package model

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"
)

// New returns the state at the end of round 0. With crashed nodes there are
// several, so it fails: use [Start] or [Starts].
func New(p Params) (*State, error) {
	if err := fits(p); err != nil {
		return nil, err
	}
	if p.Crashed > 0 {
		return nil, errors.New("the crashed nodes have to be drawn first, which model.Start does")
	}
	if p.Graph.IsRandom() {
		return nil, errRandomGraph
	}
	return Start(p, nil)
}

var errRandomGraph = errors.New("a random graph has to be drawn first, which only model.Start does")

// Start returns the state at the end of round 0. It asks ch for one pick for the
// seed of a random graph, and then for one for each crashed node.
func Start(p Params, ch Chooser) (*State, error) {
	if err := fits(p); err != nil {
		return nil, err
	}
	graphSeed := drawGraphSeed(p, ch)
	s := blankState(p, graphSeed, drawDead(p, ch))
	s.playRoundZero()
	if s.err != nil {
		return nil, s.err
	}
	return s, nil
}

// drawDead returns a uniform subset of p.Crashed nodes other than node 0, in
// ascending order. It follows Floyd's algorithm.
func drawDead(p Params, ch Chooser) []int {
	dead := map[int]bool{}
	for last := p.N - p.Crashed; last < p.N; last++ {
		v := 1 + ch.Pick(0, last)
		if dead[v] {
			v = last
		}
		dead[v] = true
	}
	return slices.Sorted(maps.Keys(dead))
}

// Starts yields the state at the end of round 0 for each set of crashed nodes.
// They are equally likely. Each has to be checked with [State.Err]. For authors of methods.
func Starts(p Params) (iter.Seq[*State], error) {
	if err := fits(p); err != nil {
		return nil, err
	}
	if p.Graph.IsRandom() {
		return nil, errRandomGraph
	}
	return func(yield func(*State) bool) {
		var extend func(dead []int, from int) bool
		extend = func(dead []int, from int) bool {
			if len(dead) == p.Crashed {
				s := blankState(p, 0, dead)
				s.unsampledCalls = math.MaxInt
				s.playRoundZero()
				return yield(s)
			}
			for v := from; v <= p.N-p.Crashed+len(dead); v++ {
				if !extend(append(dead, v), v+1) {
					return false
				}
			}
			return true
		}
		extend(nil, 1)
	}, nil
}

// fits reports why the reference does not take p.
func fits(p Params) error {
	if err := p.Validate(); err != nil {
		return err
	}
	if p.N > MaxNodes {
		return fmt.Errorf("n is %d, but the reference model takes at most %d nodes", p.N, MaxNodes)
	}
	if p.Graph != "" && !p.Graph.IsFamily() {
		_, err := p.Graph.Adjacency(p.N, 0)
		return err
	}
	return nil
}

// blankState returns the state that the definition's Start finds.
func blankState(p Params, graphSeed uint64, dead []int) *State {
	s := &State{Params: p, Nodes: make([]Node, p.N), Uninformed: p.Live() - 1, rules: p.Protocol.rules()}
	for v := range s.Nodes {
		s.Nodes[v] = Node{Informer: -1, InformedAt: -1, InformerTrial: -1}
		s.setOwn(v, s.rules.Own)
	}
	s.Nodes[0] = Node{InformerTrial: 1, Mode: Random, Trial: 1}
	for _, v := range dead {
		s.Nodes[v].Mode = Crashed
	}
	if graph := p.Overlay(); graph != "" {
		s.graphSeed = graphSeed
		s.adjacency, _ = graph.Adjacency(p.N, graphSeed) // p fits
		s.informable = s.countInformable()
	}
	return s
}

func (s *State) playRoundZero() {
	defer s.halt()
	if s.rules.machine != nil {
		s.startMachine()
		return
	}
	for v := range s.Nodes {
		if s.rules.Start != nil && s.Nodes[v].Mode != Crashed {
			s.giveTurn(v, s.rules.Start, nil, Call{})
		}
	}
}
