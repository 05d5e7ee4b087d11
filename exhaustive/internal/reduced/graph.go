package reduced

import (
	"context"
	"iter"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Graph holds every reachable state, up to the round that informs the last node.
type Graph struct {
	*machine
	layout
	opts search.Options
	// layers[round][due] is nil if it has no states.
	layers        [][]*layer
	states, bytes atomic.Int64
}

// Explore finds all states of a p within reach, under every call order that its
// timing allows. On an error the graph is good only for [Graph.States].
func Explore(ctx context.Context, p model.Params, opts search.Options) (*Graph, error) {
	g := &Graph{machine: newMachine(p), opts: opts}
	g.layout = newLayout(g.machine)
	g.layers = make([][]*layer, p.N)
	for round := range g.layers {
		g.layers[round] = make([]*layer, p.N)
	}
	// Layers are made on demand, by whichever worker gets there first.
	made := make([]atomic.Pointer[layer], p.N*p.N)
	sinks := make([]*sink, opts.Workers)
	for i := range sinks {
		sinks[i] = newSink(g, made)
	}
	start := g.initial()
	sinks[0].emit(&start, move{})
	for round := range g.layers {
		for due := p.N - 1; due >= 0; due-- {
			for _, sink := range sinks {
				sink.flush()
				sink.round = nextRound(round, due)
			}
			g.layers[round][due] = made[round*p.N+due].Load()
			err := g.each(ctx, g.layers[round][due], func(worker int, s *state, _ []uint32) {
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
	if l == nil {
		return nil
	}
	var next atomic.Int64
	var group errgroup.Group
	for worker := range g.opts.Workers {
		group.Go(func() error {
			var s state
			for i := next.Add(1); i <= int64(len(l)); i = next.Add(1) {
				shard := &l[i-1]
				for j := range shard.len {
					if j%1024 == 0 {
						if err := g.check(ctx); err != nil {
							return err
						}
						g.opts.Progress(min(1024, shard.len-j))
					}
					record := shard.at(g.layout, j)
					g.load(record, &s)
					f(worker, &s, record)
				}
			}
			return nil
		})
	}
	return group.Wait()
}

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
	var k key
	shift = g.pack(s, &k)
	h := hash(k[:g.key])
	record, _ = g.layers[round][g.due(s)][shardOf(h)].find(g.layout, k[:g.key], h)
	return record, shift
}

// records yields the records of a layer, in no fixed order.
func (g *Graph) records(l *layer) iter.Seq[[]uint32] {
	return func(yield func([]uint32) bool) {
		for i := 0; l != nil && i < len(l); i++ {
			for j := range l[i].len {
				if !yield(l[i].at(g.layout, j)) {
					return
				}
			}
		}
	}
}

// A sink is one worker's way into the layers of a round. It gathers states by
// shard, so that one lock and a few cache lines serve a whole batch.
type sink struct {
	stepper
	g       *Graph
	made    []atomic.Pointer[layer]
	round   int
	batches [][1 << shardBits][]uint32
	// dirty has a bit for each number of due calls with a state in its batches.
	dirty uint32
}

const batchLen = 128

func newSink(g *Graph, made []atomic.Pointer[layer]) *sink {
	w := &sink{g: g, made: made, batches: make([][1 << shardBits][]uint32, g.n)}
	w.stepper = stepper{machine: g.machine, emit: w.put}
	return w
}

func (w *sink) put(s *state, _ move) {
	var k key
	shift, due := w.pack(s, &k), w.due(s)
	i := shardOf(hash(k[:w.g.key]))
	batch := append(w.batches[due][i], k[:w.g.key]...)
	batch = append(batch, w.rotate(s.roles[0], shift), w.rotate(s.roles[1], shift),
		w.rotate(s.roles[2], shift), w.rotate(s.roles[3], shift))
	if grown := cap(batch) - cap(w.batches[due][i]); grown > 0 {
		w.g.bytes.Add(int64(4 * grown))
	}
	w.batches[due][i] = batch
	w.dirty |= 1 << due
	if len(batch) >= batchLen*(w.g.key+roleWords) {
		w.send(due, i)
	}
}

func (w *sink) send(due, i int) {
	made := &w.made[w.round*w.n+due]
	if made.Load() == nil {
		made.CompareAndSwap(nil, new(layer))
	}
	states, bytes := made.Load()[i].add(w.g.layout, w.batches[due][i])
	w.g.states.Add(int64(states))
	w.g.bytes.Add(int64(bytes))
	w.batches[due][i] = w.batches[due][i][:0]
}

func (w *sink) flush() {
	for due := range w.batches {
		for i := 0; w.dirty>>due&1 != 0 && i < len(w.batches[due]); i++ {
			if len(w.batches[due][i]) > 0 {
				w.send(due, i)
			}
		}
	}
	w.dirty = 0
}
