package model

import (
	"math"
	"slices"
	"testing"
)

// checkSimple fails at a loop or a repeat, or at an undirected edge on only one list.
func checkSimple(t *testing.T, a *Adjacency) {
	t.Helper()
	for v := range int32(a.Len()) {
		list := a.List(int(v))
		for place, u := range list {
			oneWay := !a.directed && !slices.Contains(a.List(int(u)), v)
			if u == v || slices.Index(list, u) != place || oneWay {
				t.Fatalf("node %d of %d has the list %v", v, a.Len(), list)
			}
		}
	}
}

func TestRandomGraphsHaveTheirDegrees(t *testing.T) {
	for n := 2; n <= 24; n++ {
		for degree := 1; degree < n; degree++ {
			for seed := range uint64(5) {
				graphs := []*Adjacency{drawOut(n, float64(degree), seed)}
				if n*degree%2 == 0 {
					graphs = append(graphs, drawRegular(n, float64(degree), seed))
				}
				for _, a := range graphs {
					checkSimple(t, a)
					if a.Entries() != n*degree || a.maxDegree != degree {
						t.Fatalf("n=%d, degree %d: %d entries, at most %d on a list", n, degree, a.Entries(), a.maxDegree)
					}
				}
			}
		}
	}
}

// By symmetry, each other node is on a list with the probability D/(n−1).
func TestRandomGraphsListAllNodesAlike(t *testing.T) {
	const n, degree, draws = 6, 2, 4000
	const share = float64(degree) / (n - 1)
	for name, draw := range map[string]func(int, float64, uint64) *Adjacency{"regular": drawRegular, "gnp": drawGnp, "out": drawOut} {
		var listed [n][n]float64
		for seed := range uint64(draws) {
			a := draw(n, degree, seed)
			checkSimple(t, a)
			for v := range n {
				for _, u := range a.List(v) {
					listed[v][u]++
				}
			}
		}
		for v := range n {
			for u, count := range listed[v] {
				if u != v && math.Abs(count-share*draws) > 4.5*math.Sqrt(share*(1-share)*draws) {
					t.Errorf("%s: node %d lists node %d in %v of %d graphs", name, v, u, count, draws)
				}
			}
		}
	}
}
