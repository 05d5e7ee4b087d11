package viewer

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/cmd/internal/codepoints"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/embedding"
	"github.com/rumorcheck/rumorcheck/model"
)

// A graph takes the place of the ring. Labels are the names as they are drawn.
type graph struct {
	*embedding.Embedding
	Names  []string `json:"names"`
	Labels []string `json:"labels"`
}

// graphOf returns nil for a run that has no graph.
func graphOf(trace model.Trace) (*graph, error) {
	if trace.Overlay() == "" {
		return nil, nil
	}
	if trace.N > embedding.MaxNodes {
		return nil, fmt.Errorf("n is %d, but a page draws a graph of at most %d nodes: a .png or .svg shows how many are informed in each round",
			trace.N, embedding.MaxNodes)
	}
	lists, err := trace.Overlay().Adjacency(trace.N, trace.GraphSeed)
	if err != nil {
		return nil, err
	}
	g := &graph{Embedding: embedding.Of(lists)}
	for v := range lists.Len() {
		g.Names = append(g.Names, codepoints.Escape(lists.Name(v)))
		g.Labels = append(g.Labels, codepoints.Escape(embedding.Shorten(lists.Name(v))))
	}
	return g, nil
}
