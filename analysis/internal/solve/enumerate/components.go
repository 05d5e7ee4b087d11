package enumerate

import "math"

// condense finds the components by Tarjan's algorithm, without recursion, and
// lists each in postorder. Few of its edges then lead to a later vertex.
func (g *graph) condense() (err error) {
	g.order, err = allocate[uint32](&g.memoryAccount, int(g.vertices.len))
	if err != nil {
		return err
	}
	g.place, err = allocate[uint32](&g.memoryAccount, int(g.vertices.len))
	if err != nil {
		return err
	}
	g.order = g.order[:0]
	t := tarjan{g: g, low: g.place, scratch: memoryAccount{job: g.job}}
	defer t.scratch.close()
	for root := range g.vertices.len {
		if t.low[root] != unmet {
			continue
		}
		if err := t.search(root); err != nil {
			return err
		}
	}
	for i, v := range g.order {
		g.place[v] = uint32(i)
	}
	return nil
}

// A tarjan is a depth-first search that numbers the vertices from 1 as it meets them.
type tarjan struct {
	g   *graph
	met uint32
	// low has the least number that each vertex is known to reach. It borrows the
	// memory of the graph's places.
	low  []uint32
	path paged[frame]
	// waiting holds the vertices that the search has left, until their component is complete.
	waiting paged[uint32]
	scratch memoryAccount
}

// These values of low are no numbers.
const (
	unmet  = 0
	placed = math.MaxUint32 // its component is complete, so it lowers no other vertex
)

// A frame is a vertex on the path of the search.
type frame struct {
	v, number uint32
	edge      uint32 // the next to follow
	waiting   uint32 // how many vertices were waiting when it was met
}

func (t *tarjan) search(root uint32) error {
	g := t.g
	t.enter(root)
	for t.path.len > 0 {
		f := t.path.at(t.path.len - 1)
		if f.edge == g.vertices.at(f.v).end {
			t.leave()
			if err := g.job.Err(); err != nil {
				return err
			}
			continue
		}
		to := g.edges.at(f.edge).to
		if t.low[to] == unmet {
			t.enter(to) // the edge is looked at again on the way back
			continue
		}
		t.low[f.v] = min(t.low[f.v], t.low[to])
		f.edge++
	}
	return nil
}

func (t *tarjan) enter(v uint32) {
	t.met++
	t.low[v] = t.met
	t.path.push(&t.scratch, frame{v: v, number: t.met, edge: t.g.vertices.at(v).first, waiting: t.waiting.len})
}

// leave takes the last vertex off the path. If that reaches no earlier one, it is
// the head of a component, whose other vertices have come to wait since it was met.
func (t *tarjan) leave() {
	f := t.path.pop()
	t.waiting.push(&t.scratch, f.v)
	if t.low[f.v] != f.number {
		return
	}
	g := t.g
	first := len(g.order)
	for i := f.waiting; i < t.waiting.len; i++ {
		v := *t.waiting.at(i)
		g.order = append(g.order, v)
		t.low[v] = placed
	}
	t.waiting.len = f.waiting
	g.classify(g.order[first:])
}

// classify gives a component its traits. Those that it leads to have theirs, so
// a vertex that is neither open nor closed yet is one of its own.
func (g *graph) classify(component []uint32) {
	var common traits
	for _, v := range component {
		from := g.vertices.at(v)
		for e := from.first; e < from.end; e++ {
			to := g.vertices.at(g.edges.at(e).to)
			if !to.is(open | closed) {
				common |= cyclic
				continue
			}
			common |= open
			common |= to.traits & (canFinish | canInform)
			if to.uninformed < from.uninformed {
				common |= canInform
			}
		}
	}
	if !common.is(open) {
		common |= closed
	}
	for _, v := range component {
		g.vertices.at(v).traits |= common
	}
	g.vertices.at(component[len(component)-1]).traits |= head
	if common.is(cyclic) {
		g.looping |= common
	}
}

// A component is a stretch of the graph's order.
type component struct {
	first    int // the place at which it begins
	vertices []uint32
	kind     traits // those of its head
}

// component returns the one whose head is at place last.
func (g *graph) component(last int) component {
	first := last
	for first > 0 && !g.vertices.at(g.order[first-1]).is(head) {
		first--
	}
	return component{first: first, vertices: g.order[first : last+1], kind: g.vertices.at(g.order[last]).traits}
}
