package pictures

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/embedding"
	"github.com/rumorcheck/rumorcheck/model"
)

// graphChart draws a run on its graph, or its counts if the graph is too large.
func graphChart(run *document.ShownRun, settings string) *drawing.Chart {
	chart := &drawing.Chart{
		Title:    "A run: " + ending(run.Run),
		Subtitle: settings,
	}
	if run.N > embedding.MaxNodes {
		chart.Panels = countPanels(run.Run)
		chart.Columns = len(chart.Panels)
		chart.Note(fmt.Sprintf("The nodes are counted, as a graph is drawn only up to n = %d.", embedding.MaxNodes))
	} else {
		chart.Network = networkOf(run)
		chart.Note("The number in a node is the round in which it is informed. Its name stands beside it, in italics.",
			when(run.Protocol.IsMachine(), "A shade shows a node's state at the end."))
	}
	chart.Note(when(run.Graph.IsRandom(), "The graph is the one drawn for this run."), when(run.MadeUp, document.MadeUpNote))
	return chart
}

// countPanels draw how many nodes are informed in each round, and how many by then.
func countPanels(run *model.Run) []drawing.Panel {
	news := make([]int, len(run.Rounds)+1)
	for _, node := range run.Final.Nodes {
		if node.InformedAt >= 0 {
			news[node.InformedAt]++
		}
	}
	fresh := drawing.Series{Kind: drawing.Bars}
	total := drawing.Series{Label: "informed"}
	informed := 0
	for round, count := range news {
		informed += count
		fresh.Points = append(fresh.Points, drawing.Point{X: float64(round), Y: float64(count)})
		total.Points = append(total.Points, drawing.Point{X: float64(round), Y: float64(informed)})
	}
	live := drawing.Series{Label: "live nodes", Kind: drawing.Rule, Colour: drawing.Black, Dash: 1}
	live.Points = []drawing.Point{{X: drawing.Gap.X, Y: float64(run.Live())}}
	return []drawing.Panel{
		{X: roundAxis, Y: drawing.Axis{Label: "nodes informed by round t", Scale: drawing.Whole}, Series: []drawing.Series{total, live}},
		{X: roundAxis, Y: drawing.Axis{Label: "nodes informed in round t", Scale: drawing.Whole}, Series: []drawing.Series{fresh}},
	}
}

func pointAt(v r2.Vec) drawing.Point { return drawing.Point{X: v.X, Y: v.Y} }

func networkOf(run *document.ShownRun) *drawing.Network {
	lists := run.Final.Adjacency()
	e := embedding.Of(lists)
	network := &drawing.Network{
		Series:  slices.Concat(linkSeries(run.Run, e), discSeries(run, e)),
		Size:    pointAt(e.Size),
		Spacing: e.Spacing,
	}
	for v, node := range run.Final.Nodes {
		network.Labels = append(network.Labels, drawing.Label{
			At:     pointAt(e.Nodes[v].At),
			Side:   pointAt(e.Nodes[v].Free),
			Inside: when(node.InformedAt >= 0, strconv.Itoa(node.InformedAt)),
			Name:   embedding.Shorten(lists.Name(v)),
		})
	}
	return network
}

// linkSeries returns the edges, and over them an arrow to each node from its informer.
func linkSeries(run *model.Run, e *embedding.Embedding) []drawing.Series {
	var (
		edges  = drawing.Series{Label: "edge", Kind: drawing.Link, Colour: drawing.Grey}
		lost   = drawing.Series{Label: "edge that loses all its calls", Kind: drawing.Link, Colour: drawing.Red, Dash: 6}
		pushed = drawing.Series{Label: "informs the node that it calls", Kind: drawing.Arrow, Colour: drawing.Blue}
		pulled = drawing.Series{Label: "informs the node that calls it", Kind: drawing.Arrow, Colour: drawing.Green, Dash: 1}
		oneWay = drawing.Series{Label: "calls go only this way", Kind: drawing.Chevron, Colour: drawing.Black}
	)
	join := func(s *drawing.Series, from, to int) {
		s.Points = append(s.Points, pointAt(e.Nodes[from].At), pointAt(e.Nodes[to].At))
	}
	ends := func(u, v int) [2]int { return [2]int{min(u, v), max(u, v)} }
	allLost := map[[2]int]bool{}
	puller := map[int]bool{}
	for _, call := range slices.Concat(run.Rounds...) {
		edge := ends(call.Caller, call.Target)
		soFar, called := allLost[edge]
		allLost[edge] = call.Lost && (soFar || !called)
		if pulls(run, call) {
			puller[call.Caller] = true
		}
	}
	for _, edge := range e.Edges {
		if allLost[ends(edge.From, edge.To)] {
			join(&lost, edge.From, edge.To)
		} else {
			join(&edges, edge.From, edge.To)
		}
		if edge.OneWay {
			join(&oneWay, edge.From, edge.To)
		}
	}
	for v, node := range run.Final.Nodes {
		switch {
		case node.InformedAt <= 0, node.Informer == v: // nobody informs it
		case puller[v]:
			join(&pulled, node.Informer, v)
		default:
			join(&pushed, node.Informer, v)
		}
	}
	return []drawing.Series{edges, lost, pushed, pulled, oneWay}
}

// discSeries returns a disc for each node. A machine's are shaded by their last states.
func discSeries(run *document.ShownRun, e *embedding.Embedding) (series []drawing.Series) {
	shades := map[int]drawing.Series{}
	if run.Protocol.IsMachine() {
		ofState := shadesOf(run)
		for _, c := range run.Changes {
			shades[c.Node] = ofState[c.NodeState]
		}
	}
	for v, node := range run.Final.Nodes {
		place := pointAt(e.Nodes[v].At)
		disc := shades[v]
		switch {
		case node.Mode == model.Crashed:
			disc = drawing.Series{Label: "crashed", Colour: drawing.Black, Shape: drawing.Cross}
			place.Open = true
		case disc.Label != "":
		case node.InformedAt < 0:
			disc = drawing.Series{Label: "not informed at the end", Colour: drawing.Red}
			place.Open = true
		case v == 0:
			disc = drawing.Series{Label: "source", Colour: drawing.Orange}
		default:
			disc = drawing.Series{Label: "informed", Colour: drawing.Blue}
		}
		disc.Kind = drawing.Disc
		disc.Points = []drawing.Point{place}
		series = append(series, disc)
	}
	return series
}

func equations(settings string) string { return strings.ReplaceAll(settings, "=", " = ") }
