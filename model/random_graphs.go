package model

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A seed must keep its graph in every release, so none of these may change its draws.

func graphRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// drawRegular pairs the ends of edges at random, and skips a pair that would give a loop
// or a repeat, as Steger and Wormald do. Where they would start again, it switches an
// edge. That is close to uniform, but not exactly so. A dense graph is the complement
// of a sparse one.
func drawRegular(n int, degree float64, seed uint64) *Adjacency {
	d := int(degree)
	if 2*d >= n {
		return complement(drawRegular(n, float64(n-1-d), seed))
	}
	p := pairing{degree: d, entries: slices.Repeat([]int32{free}, n*d)}
	p.pairStubs(graphRand(seed))
	starts := make([]int32, n+1)
	for v := range starts {
		starts[v] = int32(v * d)
	}
	return &Adjacency{starts: starts, entries: p.entries, maxDegree: d}
}

func complement(a *Adjacency) *Adjacency {
	return adjacencyOf(a.Len(), false, func(add func(from, to int)) {
		lastListedBy := slices.Repeat([]int{-1}, a.Len())
		for v := range a.Len() {
			for _, u := range a.List(v) {
				lastListedBy[u] = v
			}
			for u := range v {
				if lastListedBy[u] != v {
					add(u, v)
				}
			}
		}
	})
}

// free marks the places of a list that are yet to be filled.
const free = -1

// A pairing is a regular graph in the making.
type pairing struct {
	degree  int
	entries []int32
}

func (p *pairing) list(v int32) []int32 { return p.entries[int(v)*p.degree:][:p.degree] }

func (p *pairing) canJoin(u, v int32) bool { return u != v && !slices.Contains(p.list(u), v) }

func (p *pairing) add(v, u int32) {
	p.replace(v, free, u)
}

// replace puts node u in the first place on the list of node v that holds old.
func (p *pairing) replace(v, old, u int32) {
	list := p.list(v)
	list[slices.Index(list, old)] = u
}

// warm brings the nodes' lists into the cache, with misses that overlap. The result serves
// only to keep the loads from being optimised away.
//
//go:noinline
func (p *pairing) warm(nodes []int32) (sum int32) {
	for _, v := range nodes {
		sum += p.entries[int(v)*p.degree]
	}
	return sum
}

// pairStubs keeps the free ends of edges in random order, so that the last two are a uniform pair.
func (p *pairing) pairStubs(r *rand.Rand) {
	const mostMisses, warmStubs = 100, 128
	stubs := make([]int32, len(p.entries))
	for i := range stubs {
		stubs[i] = int32(i) / int32(p.degree)
	}
	shuffleIn(stubs, 0, r)
	for misses := 0; len(stubs) > 0; {
		if len(stubs)%warmStubs == 0 {
			p.warm(stubs[len(stubs)-warmStubs:])
		}
		rest := len(stubs) - 2
		u, v := stubs[rest], stubs[rest+1]
		if p.canJoin(u, v) {
			p.add(u, v)
			p.add(v, u)
		} else if misses < mostMisses || !p.switchEdge(u, v, r) {
			misses++
			shuffleIn(stubs, rest, r)
			continue
		}
		misses = 0
		stubs = stubs[:rest]
	}
}

// shuffleIn puts the stubs in random order, given that so many at the start already are.
// It draws ahead of its swaps, so that their cache misses overlap.
func shuffleIn(stubs []int32, shuffled int, r *rand.Rand) {
	var ahead [256]int32
	for ; shuffled < len(stubs); shuffled += len(ahead) {
		places := ahead[:min(len(ahead), len(stubs)-shuffled)]
		for k := range places {
			places[k] = int32(r.IntN(shuffled + k + 1))
		}
		for k, j := range places {
			stubs[shuffled+k], stubs[j] = stubs[j], stubs[shuffled+k]
		}
	}
}

// switchEdge tries to replace a random edge xy by ux and vy.
//
// If no two stubs can be joined, some edge will do, so the pairing always ends. Node u
// has a free stub, and so there is an x that it could join, which therefore has a full
// list. That list lacks u, and v and its neighbours are at most D nodes with u among
// them. So one of the D on the list is a y that v can join.
func (p *pairing) switchEdge(u, v int32, r *rand.Rand) bool {
	place := r.IntN(len(p.entries))
	x, y := int32(place/p.degree), p.entries[place]
	if y == free || !p.canJoin(u, x) || !p.canJoin(v, y) {
		return false
	}
	p.entries[place] = u
	p.replace(y, x, v)
	p.add(u, x)
	p.add(v, y)
	return true
}

// drawGnp skips from each edge to the next by a geometric number of pairs.
func drawGnp(n int, degree float64, seed uint64) *Adjacency {
	logAbsent := math.Log1p(-degree / float64(n-1))
	return adjacencyOf(n, false, func(add func(from, to int)) {
		r := graphRand(seed)
		for v := range n {
			for u := float64(v); ; {
				absent := math.Floor(math.Log1p(-r.Float64()) / logAbsent)
				u += 1 + absent
				if u >= float64(n) {
					break
				}
				add(v, int(u))
			}
		}
	})
}

func drawOut(n int, degree float64, seed uint64) *Adjacency {
	return adjacencyOf(n, true, func(add func(from, to int)) {
		r := graphRand(seed)
		for v := range n {
			listed := map[int]bool{v: true}
			for len(listed) <= int(degree) {
				if u := r.IntN(n); !listed[u] {
					listed[u] = true
					add(v, u)
				}
			}
		}
	})
}
