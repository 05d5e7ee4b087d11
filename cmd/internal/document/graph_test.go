package document

import (
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

func TestAdviceNamesTheGraphsFile(t *testing.T) {
	j := Job{Protocol: model.Push, N: []int{4}, Graph: "edges:0123"}
	j.GraphFile = GraphFile{Name: "ann's mesh.csv", Nodes: 4, Edges: 3, Directed: true, Source: "-1"}
	const want = `rumorcheck simulate --protocol push --n 4 --graph='ann'\''s mesh.csv' --directed --source=-1`
	if got := j.sampleCommand(); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
