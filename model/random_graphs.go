package model

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A seed must keep its graph in every release, so none of these may change its draws.

func graphRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// drawRegular pairs the ends of edges at random, and skips a pair that would give a loop
// or a repeat, as Steger and Wormald do. That is close to uniform, but not exactly so.
func drawRegular(n int, degree float64, seed uint64) *Adjacency {
	r := graphRand(seed)
	for {
		if edges, ok := pairStubs(n, int(degree), r); ok {
			return adjacencyOf(n, false, edges.each)
		}
	}
}

type edgeList []Edge

func (l edgeList) each(add func(from, to int)) {
	for _, e := range l {
		add(int(e.From), int(e.To))
	}
}

// pairStubs returns false if it gets stuck.
func pairStubs(n, degree int, r *rand.Rand) (edges edgeList, ok bool) {
	const mostMisses = 2000
	var stubs []int32
	for v := range int32(n) {
		stubs = append(stubs, slices.Repeat([]int32{v}, degree)...)
	}
	taken := map[Edge]bool{}
	for misses := 0; len(stubs) > 0 && misses < mostMisses; {
		i, j := r.IntN(len(stubs)), r.IntN(len(stubs))
		e := Edge{min(stubs[i], stubs[j]), max(stubs[i], stubs[j])}
		if e.From == e.To || taken[e] {
			misses++
			continue
		}
		misses = 0
		taken[e] = true
		edges = append(edges, e)
		stubs[max(i, j)] = stubs[len(stubs)-1]
		stubs[min(i, j)] = stubs[len(stubs)-2]
		stubs = stubs[:len(stubs)-2]
	}
	return edges, len(stubs) == 0
}

// drawGnp skips from each edge to the next by a geometric number of pairs.
func drawGnp(n int, degree float64, seed uint64) *Adjacency {
	logAbsent := math.Log1p(-degree / float64(n-1))
	return adjacencyOf(n, false, func(add func(from, to int)) {
		r := graphRand(seed)
		for v := range n {
			for u := float64(v); ; {
				u += 1 + math.Floor(math.Log1p(-r.Float64())/logAbsent)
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
