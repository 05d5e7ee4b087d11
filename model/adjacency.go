package model

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"slices"
	"strconv"
	"sync"
)

// An Adjacency holds the lists of a [Graph]. It never changes, so runs can share it.
type Adjacency struct {
	// The list of node v is entries[starts[v]:starts[v+1]].
	starts, entries []int32
	// names is nil if they are the nodes' numbers.
	names    []string
	directed bool
	// maxDegree is the length of the longest list.
	maxDegree int

	reversing sync.Once
	reversed  *Adjacency
}

// Len returns the number of nodes.
func (a *Adjacency) Len() int { return len(a.starts) - 1 }

// Entries returns the length of all lists together.
func (a *Adjacency) Entries() int { return len(a.entries) }

// Entries returns about the length of all lists of g on n nodes together, without making
// them. It is 0 if they are not known. For authors of methods.
func (g Graph) Entries(n int) float64 {
	if a, ok := given.Load(g); ok {
		return float64(a.(*Adjacency).Entries())
	}
	f, argument, err := g.family()
	if err != nil {
		return 0
	}
	return f.entries(float64(n), argument)
}

// List returns the nodes that node v may call. It must not be changed.
func (a *Adjacency) List(v int) []int32 { return a.entries[a.starts[v]:a.starts[v+1]] }

// Name returns the name of node v. In a family that is its number.
func (a *Adjacency) Name(v int) string {
	if a.names == nil {
		return strconv.Itoa(v)
	}
	return a.names[v]
}

// Reversed returns lists of the nodes that may call each node, in no set order.
func (a *Adjacency) Reversed() *Adjacency {
	if !a.directed {
		return a
	}
	a.reversing.Do(func() {
		a.reversed = adjacencyOf(a.Len(), true, func(add func(from, to int)) {
			for v := range a.Len() {
				for _, u := range a.List(v) {
					add(int(u), v)
				}
			}
		})
	})
	return a.reversed
}

// Reachable returns how many nodes a chain of calls from node 0 can reach, itself included.
func (a *Adjacency) Reachable() int {
	return countReachable([]*Adjacency{a}, func(int) bool { return true })
}

// countReachable counts the nodes that can be reached from node 0 over live nodes and
// the lists of any of the graphs.
func countReachable(graphs []*Adjacency, live func(v int) bool) int {
	seen := make([]bool, graphs[0].Len())
	seen[0] = true
	found := []int32{0}
	for next := 0; next < len(found); next++ {
		for _, a := range graphs {
			for _, u := range a.List(int(found[next])) {
				if !seen[u] && live(int(u)) {
					seen[u] = true
					found = append(found, u)
				}
			}
		}
	}
	return len(found)
}

// adjacencyOf returns the lists that the edges give. It goes through them twice: to
// measure the lists, and to fill them.
func adjacencyOf(n int, directed bool, edges func(add func(from, to int))) *Adjacency {
	eachEntry := func(visit func(v, u int)) {
		edges(func(from, to int) {
			visit(from, to)
			if !directed {
				visit(to, from)
			}
		})
	}
	a := &Adjacency{starts: make([]int32, n+1), directed: directed}
	eachEntry(func(v, _ int) { a.starts[v+1]++ })
	for v := range n {
		a.starts[v+1] += a.starts[v]
	}
	a.entries = make([]int32, a.starts[n])
	ends := slices.Clone(a.starts)
	eachEntry(func(v, u int) {
		a.entries[ends[v]] = int32(u)
		ends[v]++
	})
	a.dropLoopsAndRepeats()
	return a
}

func (a *Adjacency) dropLoopsAndRepeats() {
	lastListedBy := slices.Repeat([]int32{-1}, a.Len())
	kept := a.entries[:0]
	for v := range int32(a.Len()) {
		list := a.List(int(v))
		a.starts[v] = int32(len(kept))
		lastListedBy[v] = v
		for _, u := range list {
			if lastListedBy[u] != v {
				lastListedBy[u] = v
				kept = append(kept, u)
			}
		}
		a.maxDegree = max(a.maxDegree, len(kept)-int(a.starts[v]))
	}
	a.starts[a.Len()] = int32(len(kept))
	a.entries = kept
}

// digest tells graphs apart by their names and lists. Saved files have it, so it must not change.
func (a *Adjacency) digest() string {
	const digestBytes = 12
	hash := sha256.New()
	var node []byte
	for v := range a.Len() {
		node = binary.AppendUvarint(node[:0], uint64(len(a.Name(v))))
		node = append(node, a.Name(v)...)
		node = binary.AppendUvarint(node, uint64(len(a.List(v))))
		for _, u := range a.List(v) {
			node = binary.AppendUvarint(node, uint64(u))
		}
		hash.Write(node)
	}
	return hex.EncodeToString(hash.Sum(nil)[:digestBytes])
}
