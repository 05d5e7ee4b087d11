package reduced

import (
	"context"
	"iter"
	"sync/atomic"

	"github.com/rumorcheck/rumorcheck/analysis/parallel"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Graph holds every reachable state, up to the round that informs the last node.
type Graph struct {
	*machine
	layout
	opts search.Options
	// layers are by the round, and then by the random calls due.
	layers        [][]layer
	states, bytes atomic.Int64
}

// Explore finds all states of a p within reach, under every call order that its
// timing allows. On an error the graph is good only for [Graph.States].
func Explore(ctx context.Context, p model.Params, opts search.Options) (*Graph, error) {
	g := &Graph{machine: newMachine(p), opts: opts}
	g.layout = newLayout(g.machine)
	g.layers = [][]layer{make([]layer, p.N)}
	sinks := make([]*sink, opts.Workers)
	for i := range sinks {
		sinks[i] = newSink(g)
	}
	start := g.initial()
	sinks[0].emit(&start, move{})
	for round := range p.N {
		// Even empty layers take memory, so a round gets its own only when it is next.
		g.layers = append(g.layers, make([]layer, p.N))
		for due := p.N - 1; due >= 0; due-- {
			for _, sink := range sinks {
				sink.flush()
				sink.round = nextRound(round, due)
			}
			err := g.each(ctx, &g.layers[round][due], func(worker int, s *state, _ []uint32) {
				if s.informed != g.all {
					sinks[worker].step(s)
				}
			})
			if err != nil {
				return g, err
			}
		}
	}
	return g, nil
}

// States returns the number of states, those within a round included.
func (g *Graph) States() int64 { return g.states.Load() }

// nextRound returns the round of the states that follow a layer.
func nextRound(round, due int) int {
	if due == 0 {
		return round + 1
	}
	return round
}

// each calls f on every state of the layer, from several goroutines.
func (g *Graph) each(ctx context.Context, l *layer, f func(worker int, s *state, record []uint32)) error {
	// It is check that watches ctx, so that the error is the cause of its end.
	return parallel.Each(context.WithoutCancel(ctx), g.opts.Workers, len(l), func(worker, i int) error {
		shard := &l[i]
		if shard.len == 0 {
			return nil
		}
		var s state
		for j := range shard.len {
			if j%statesPerCheck == 0 {
				if err := g.check(ctx); err != nil {
					return err
				}
				g.opts.Progress(min(statesPerCheck, shard.len-j))
			}
			record := shard.at(g.layout, j)
			g.load(record, &s)
			f(worker, &s, record)
		}
		return nil
	})
}

// statesPerCheck is how often a worker looks at the limits and tells its progress.
const statesPerCheck = 1024

func (g *Graph) check(ctx context.Context) error {
	if g.bytes.Load() > search.Packed.Allowance(g.opts.MaxMemory) {
		return search.ErrMemory
	}
	return context.Cause(ctx)
}

func (g *Graph) load(record []uint32, s *state) {
	g.unpack(record, s)
	s.roles = Roles(record[g.key:])
}

// lookUp returns the record of a successor, and the node that it puts at 0.
func (g *Graph) lookUp(round int, s *state) (record []uint32, shift int) {
	var k packedKey
	shift = g.pack(s, &k)
	h := hash(k[:g.key])
	l := &g.layers[round][g.due(s)]
	record, _ = l[shardOf(h)].find(g.layout, k[:g.key], h)
	return record, shift
}

// records yields the records of a layer, in no fixed order.
func (g *Graph) records(l *layer) iter.Seq[[]uint32] {
	return func(yield func([]uint32) bool) {
		for i := range l {
			for j := range l[i].len {
				if !yield(l[i].at(g.layout, j)) {
					return
				}
			}
		}
	}
}
