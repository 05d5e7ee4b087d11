package document

import (
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

// Every leaf of a star can only call the centre, so pull ends in round 1.
func TestPullIsSureOnAStar(t *testing.T) {
	for graph, want := range map[model.Graph]bool{"": true, model.Complete: true, "star": false} {
		p := model.Params{Protocol: model.Pull, N: 5, Graph: graph}
		if got := neverSure(p); got != want {
			t.Errorf("on the graph %q, neverSure is %v, want %v", graph, got, want)
		}
	}
}

func TestBuiltInFloodNeedsFormat4(t *testing.T) {
	for format, refused := range map[int]bool{2: true, 3: true, 4: false} {
		if err := checkNamesake(model.Flood, format); (err != nil) != refused {
			t.Errorf("flood in format %d: error %v, want a refusal: %v", format, err, refused)
		}
	}
}
