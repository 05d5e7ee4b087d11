package counts

// A span is the numbers from least to most.
type span struct{ least, most int }

// plenty is more than the calls of any round, and leaves room to multiply by n².
const plenty = 1 << 24

// anyNumber is the span that bounds nothing.
var anyNumber = span{0, plenty}

func (s span) times(k int) span { return span{s.least * k, s.most * k} }

func (s span) covers(other span) bool { return s.least <= other.least && other.most <= s.most }

// meets reports whether the two spans together are one.
func (s span) meets(other span) bool { return s.least <= other.most+1 && other.least <= s.most+1 }

// A network finds a circulation in whole numbers that keeps a span on each edge. Each
// edge carries its least from the outset, and Dinic's algorithm moves the surplus that
// this leaves at some vertices to those that lack it.
type network struct {
	vertices []vertex
	// arcs come in pairs: one along an edge, and then one against it.
	arcs  []arc
	queue []int
}

type vertex struct {
	// first is its first arc, and untried the first that may still lead to a lack.
	first, untried int
	// surplus is what flows in, less what flows out.
	surplus int
	// level is its distance from a surplus.
	level int
}

type arc struct{ to, next, room int }

const none = -1

func (n *network) clear() {
	n.vertices = n.vertices[:0]
	n.arcs = n.arcs[:0]
}

func (n *network) addVertex() int {
	n.vertices = append(n.vertices, vertex{first: none})
	return len(n.vertices) - 1
}

// addEdge returns the number of the new edge.
func (n *network) addEdge(from, to int, flow span) int {
	edge := len(n.arcs)
	n.addArc(from, to, flow.most-flow.least)
	n.addArc(to, from, 0)
	n.vertices[from].surplus -= flow.least
	n.vertices[to].surplus += flow.least
	return edge
}

func (n *network) addArc(from, to, room int) {
	n.arcs = append(n.arcs, arc{to: to, next: n.vertices[from].first, room: room})
	n.vertices[from].first = len(n.arcs) - 1
}

// flow returns what an edge carries beyond its least.
func (n *network) flow(edge int) int { return n.arcs[edge+1].room }

// circulate reports whether there is a circulation, and if so leaves one on the edges.
func (n *network) circulate() bool {
	for {
		sources := n.setLevels()
		if len(sources) == 0 {
			return true
		}
		moved := 0
		for _, v := range sources {
			amount := n.push(v, n.vertices[v].surplus)
			n.vertices[v].surplus -= amount
			moved += amount
		}
		if moved == 0 {
			return false
		}
	}
}

// setLevels begins a phase, and returns the vertices with a surplus.
func (n *network) setLevels() []int {
	n.queue = n.queue[:0]
	for i := range n.vertices {
		v := &n.vertices[i]
		v.untried = v.first
		v.level = none
		if v.surplus > 0 {
			v.level = 0
			n.queue = append(n.queue, i)
		}
	}
	sources := len(n.queue)
	for i := 0; i < len(n.queue); i++ {
		v := n.vertices[n.queue[i]]
		for a := v.first; a != none; a = n.arcs[a].next {
			to := n.arcs[a].to
			if n.arcs[a].room > 0 && n.vertices[to].level == none {
				n.vertices[to].level = v.level + 1
				n.queue = append(n.queue, to)
			}
		}
	}
	return n.queue[:sources]
}

// push moves up to so much from a vertex to those that lack it, on paths that rise by
// a level with each arc. It returns how much that was.
func (n *network) push(from, amount int) (moved int) {
	v := &n.vertices[from]
	if v.surplus < 0 {
		moved = min(amount, -v.surplus)
		v.surplus += moved
	}
	for moved < amount && v.untried != none {
		along := &n.arcs[v.untried]
		if along.room > 0 && n.vertices[along.to].level == v.level+1 {
			passed := n.push(along.to, min(amount-moved, along.room))
			along.room -= passed
			n.arcs[v.untried^1].room += passed
			moved += passed
		}
		if moved < amount {
			v.untried = along.next
		}
	}
	return moved
}
