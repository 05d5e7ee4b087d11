package model

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func listsOf(t *testing.T, g Graph, n int) string {
	t.Helper()
	a, err := g.Adjacency(n, 0)
	if err != nil {
		t.Fatal(err)
	}
	var lists [][]int32
	for v := range a.Len() {
		lists = append(lists, a.List(v))
	}
	return fmt.Sprint(lists)
}

// graphOf returns the graph on n numbered nodes whose edges have these ends, in pairs.
func graphOf(t *testing.T, n int, directed bool, ends ...int32) Graph {
	t.Helper()
	var edges []Edge
	for pair := range slices.Chunk(ends, 2) {
		edges = append(edges, Edge{pair[0], pair[1]})
	}
	g, err := NewGraph(strings.Split("abcdefgh"[:n], ""), edges, directed)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestLists(t *testing.T) {
	for _, c := range []struct {
		graph Graph
		n     int
		want  string
	}{
		{Complete, 3, "[[1 2] [0 2] [0 1]]"},
		{Line, 3, "[[1] [0 2] [1]]"},
		{Cycle, 4, "[[1 3] [0 2] [1 3] [2 0]]"},
		{Cycle, 2, "[[1] [0]]"},
		{Cycle, 1, "[[]]"},
		{Star, 4, "[[1 2 3] [0] [0] [0]]"},
		{Grid, 4, "[[1 2] [0 3] [0 3] [1 2]]"},
		{"tree:2", 5, "[[1 2] [0 3 4] [0] [1] [1]]"},
		{Hypercube, 4, "[[1 2] [0 3] [3 0] [2 1]]"},
		{graphOf(t, 3, false, 0, 2, 1, 1, 1, 0, 2, 0), 3, "[[2 1] [0] [0]]"},
		{graphOf(t, 3, true, 0, 2, 1, 0, 0, 2), 3, "[[2] [0] []]"},
	} {
		if got := listsOf(t, c.graph, c.n); got != c.want {
			t.Errorf("%s on %d nodes has the lists %s, want %s", c.graph, c.n, got, c.want)
		}
	}
}

func TestGraphsAreNamedByTheirLists(t *testing.T) {
	path := graphOf(t, 3, false, 0, 1, 1, 2)
	if same := graphOf(t, 3, true, 0, 1, 1, 0, 1, 2, 2, 1); same != path {
		t.Errorf("the same lists are named %s and %s", path, same)
	}
	if other := graphOf(t, 3, false, 1, 2, 0, 1); other == path {
		t.Error("lists in another order have the same name")
	}
}

func TestGraphsThatAreRefused(t *testing.T) {
	for want, p := range map[string]Params{
		"square, such as 9":     {Protocol: Push, N: 10, Graph: Grid},
		"power of 2, such as 8": {Protocol: Push, N: 10, Graph: Hypercube},
		"must be even":          {Protocol: Push, N: 5, Graph: "regular:3"},
		"only 3 others":         {Protocol: Push, N: 4, Graph: "out:4"},
		"as tree:K":             {Protocol: Push, N: 4, Graph: "tree:1.5"},
		"takes no argument":     {Protocol: Push, N: 4, Graph: "line:2"},
		"hypercube":             {Protocol: Push, N: 4, Graph: "torus"},
		"entries in all":        {Protocol: Flood, N: 1 << 20},
		"at most 16777216":      {Protocol: Push, N: 1 << 25, Graph: Line},
		"graph has 2 nodes":     {Protocol: Push, N: 3, Graph: graphOf(t, 2, false, 0, 1)},
		"are not known":         {Protocol: Push, N: 3, Graph: "edges:00"},
		"section 1.3":           {Protocol: Hybrid, N: 3, R: 1, Graph: Line},
	} {
		if _, err := Play(p, Seeded(1, 0)); !mentions(err, want) {
			t.Errorf("%v gives %v, want %q", p, err, want)
		}
	}
}

// machineThatPushes would call for ever.
func machineThatPushes(t *testing.T) Protocol {
	return defineMachine(t, Machine[bool, bool]{
		Source:   true,
		Informed: func(informed bool) bool { return informed },
		Says:     func(informed bool) bool { return informed },
		Calls:    func(_ Params, informed bool) int { return oneIf(informed) },
		Next:     func(r *Round[bool], informed bool) bool { return informed || r.CalledWith(true) },
	})
}

func TestRunsEndOutOfReach(t *testing.T) {
	// Node 0 lists node 1, node 2 lists node 0, node 3 lists node 2, and node 4 is alone.
	graph := graphOf(t, 5, true, 0, 1, 2, 0, 3, 2)
	for protocol, left := range map[Protocol]int{
		Push: 3, Quasirandom: 3, Flood: 3, machineThatPushes(t): 3, Pull: 2, PushPull: 1,
	} {
		ch := Seeded(1, 0)
		s, err := Start(Params{Protocol: protocol, N: 5, Graph: graph}, ch)
		if err != nil {
			t.Fatal(err)
		}
		for !s.Stopped() && s.Round < 100 {
			s.PlayRound(ch)
		}
		if s.Err() != nil || s.Uninformed != left || !s.Stopped() {
			t.Errorf("%s gives %v, and does not stop with %d left", protocol, s.Err(), left)
		}
	}
}

func TestSlowRunsAreNotEndless(t *testing.T) {
	t.Parallel()
	opted := define(t, Definition{Uses: []Setting{SettingGraph}, Call: func(t *Turn) { t.Push(t.Pick()) }})
	for _, protocol := range []Protocol{Push, opted, machineThatPushes(t)} {
		// The last leaf waits for 300 rounds on average, in which all nodes call.
		ch := Seeded(1, 0)
		s, _ := Start(Params{Protocol: protocol, N: 300, Graph: Star}, ch)
		for !s.Stopped() {
			s.PlayRound(ch)
		}
		if s.Err() != nil || s.Uninformed > 0 {
			t.Errorf("%s leaves %d nodes, with the error %v", protocol, s.Uninformed, s.Err())
		}
	}
}

func TestCallsStayOnTheList(t *testing.T) {
	offList := define(t, Definition{Uses: []Setting{SettingGraph}, Call: func(t *Turn) { t.Push(2) }})
	if _, err := Play(Params{Protocol: offList, N: 3, Graph: Line}, Seeded(1, 0)); !mentions(err, "not on its list") {
		t.Errorf("a call off the list gives %v", err)
	}
	// The centre makes 3 distinct calls and then 2, and each leaf 5 in as many rounds.
	p := Params{Protocol: PushLimited, N: 4, R: 5, Fanout: 4, Distinct: true, Graph: Star}
	ch := Seeded(1, 0)
	s, _ := New(p)
	var calls []int
	for !s.Stopped() {
		calls = append(calls, len(s.PlayRound(ch)))
	}
	if want := []int{3, 5, 3, 3, 3, 3}; !slices.Equal(calls, want) || s.Err() != nil {
		t.Errorf("the rounds have %v calls and the error %v, want %v", calls, s.Err(), want)
	}
}

// A node counts as marked once it has gone a round without a call. The centre of a
// star never does, as its leaves have nobody else to call. The middle of a line can.
func TestMachineEndsByWhoMustCallIt(t *testing.T) {
	type node struct{ informed, marked bool }
	lonely := defineMachine(t, Machine[node, bool]{
		Source:   node{informed: true},
		Informed: func(s node) bool { return s.informed },
		Calls:    func(Params, node) int { return 1 },
		Next: func(r *Round[bool], s node) node {
			s.marked = s.marked || s.informed && !r.CalledWith(false)
			return s
		},
	})
	for graph, ends := range map[Graph]bool{Star: true, Line: false} {
		s, err := New(Params{Protocol: lonely, N: 4, Graph: graph})
		if err != nil || s.Stopped() != ends {
			t.Errorf("on the %s it gives %v, want it to have ended: %t", graph, err, ends)
		}
	}
}

// The figures are those of the guide to broadcast in jepsen-io/maelstrom.
func TestFloodTakesTheEccentricity(t *testing.T) {
	for graph, want := range map[Graph][2]int{Grid: {8, 80}, Line: {24, 48}} {
		ch := Seeded(1, 0)
		run, _ := Play(Params{Protocol: Flood, N: 25, Graph: graph}, ch)
		for !run.Final.Stopped() {
			run.Final.PlayRound(ch)
		}
		if got := [2]int{run.Time(), run.Final.Calls}; got != want {
			t.Errorf("on the %s, the rounds and calls are %v, want %v", graph, got, want)
		}
	}
}

func TestTraceKeepsItsRandomGraph(t *testing.T) {
	for _, protocol := range []Protocol{Flood, Quasirandom, machineThatPushes(t)} {
		run, err := Play(Params{Protocol: protocol, N: 30, Graph: "gnp:3", Loss: tenth, Crashed: 2}, Seeded(3, 0))
		if err != nil {
			t.Fatal(err)
		}
		again, err := run.Trace.Replay()
		if err != nil || !slices.EqualFunc(run.Rounds, again.Rounds, slices.Equal) || len(run.Rounds) < 2 {
			t.Errorf("%s replays otherwise, with the error %v", protocol, err)
		}
		if !run.Trace.DrawnBy(Seeded(3, 0)) || run.Trace.DrawnBy(Seeded(4, 0)) {
			t.Errorf("%s is not told by its seed", protocol)
		}
	}
}

// Programs took the name before there was a built-in flood.
func TestAUsersFloodReplacesOurs(t *testing.T) {
	ours := registry.rules[Flood]
	t.Cleanup(func() { registry.rules[Flood] = ours })
	theirs := push
	theirs.Name = Flood
	if err := Register(theirs); err != nil {
		t.Fatal(err)
	}
	p := Params{Protocol: Flood, N: 5}
	if Flood.BuiltIn() || Flood.Stops() || p.Overlay() != "" {
		t.Error("the user's flood has properties of the built-in one")
	}
	if Register(theirs) == nil {
		t.Error("the name can be taken twice")
	}
}
