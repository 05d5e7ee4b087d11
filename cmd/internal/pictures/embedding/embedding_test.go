package embedding

import (
	"math"
	"reflect"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

func lists(t *testing.T, g model.Graph, n int) *model.Adjacency {
	a, err := g.Adjacency(n, 1)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// Isomap alone gives up on a single node, a line and several parts, and puts the leaves of a star on few spots.
func TestNodesStandApartAndAlwaysAlike(t *testing.T) {
	for _, c := range []struct {
		graph model.Graph
		n     int
	}{{"line", 1}, {"line", 2}, {"line", 30}, {"star", 20}, {"tree:2", 31}, {"hypercube", 16}, {"complete", 12}, {"gnp:1", 40}, {"out:2", 20}} {
		a := lists(t, c.graph, c.n)
		e := Of(a)
		if !reflect.DeepEqual(e, Of(a)) {
			t.Errorf("%v has two layouts", c)
		}
		for v, node := range e.Nodes {
			inside := node.At.X >= 0 && node.At.X <= e.Size.X && node.At.Y >= 0 && node.At.Y <= e.Size.Y
			if !inside {
				t.Errorf("%v: node %d is at %v, outside of %v", c, v, node.At, e.Size)
			}
			for u, other := range e.Nodes[:v] {
				if d := distance(node.At, other.At); d < 0.2 || d < e.Spacing {
					t.Errorf("%v: nodes %d and %d are %v apart, and the spacing is %v", c, u, v, d, e.Spacing)
				}
			}
		}
	}
}

func TestGridIsNotFolded(t *testing.T) {
	const side = 5
	e := Of(lists(t, "grid", side*side))
	for v, node := range e.Nodes {
		for u, other := range e.Nodes[:v] {
			steps := math.Abs(float64(v/side-u/side)) + math.Abs(float64(v%side-u%side))
			if d := distance(node.At, other.At); (steps == 1) != (d < 1.2) {
				t.Errorf("nodes %d and %d are %v steps and %v apart", u, v, steps, d)
			}
		}
	}
}

func TestOnlyLongNamesAreShortened(t *testing.T) {
	for name, want := range map[string]string{
		"192.168.100.200:30303":      "192.168.100.200:30303",
		"äbcdefghijklmnopqrstuvwxyz": "äbcdefghij…qrstuvwxyz",
	} {
		if got := Shorten(name); got != want {
			t.Errorf("%s becomes %s, want %s", name, got, want)
		}
	}
}
