package pictures

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
	"github.com/rumorcheck/rumorcheck/model"
)

// onGraph returns the document of a trace on a directed graph, in which "ab" is an edge from a to b.
func onGraph(trace model.Trace, names []string, edges ...string) *document.Document {
	var numbered []model.Edge
	for _, edge := range edges {
		numbered = append(numbered, model.Edge{From: int32(edge[0] - 'a'), To: int32(edge[1] - 'a')})
	}
	trace.N = len(names)
	trace.Graph = must(model.NewGraph(names, numbered, true))
	return &document.Document{Results: &document.TraceReport{{Trace: trace}}}
}

// readNetwork returns the names that each series passes through, and under "rounds" the text in each disc.
func readNetwork(d *document.Document) map[string]string {
	network := must(chartOf(d, Options{})).Network
	read := map[string]string{}
	for _, l := range network.Labels {
		read["rounds"] += l.Name + l.Inside
	}
	for _, s := range network.Series {
		for _, p := range s.Points {
			i := slices.IndexFunc(network.Labels, func(l drawing.Label) bool { return l.At.X == p.X && l.At.Y == p.Y })
			read[s.Label] += network.Labels[i].Name
		}
	}
	return read
}

func TestRunIsDrawnOnItsGraph(t *testing.T) {
	// Node a calls b, c and d. The second call is lost, d has crashed, and b goes on to e.
	flood := model.Trace{Params: model.Params{Protocol: model.Flood, Loss: losses("0.5")[0], Crashed: 1}, Lost: []int{2}, Dead: []int{3}}
	got := readNetwork(onGraph(flood, strings.Fields("a b c d e"), "ab", "ba", "ac", "ca", "ad", "be"))
	want := map[string]string{
		"rounds": "a0b1cde2", "source": "a", "informed": "be", "crashed": "d", "not informed at the end": "c",
		"edge": "abadbe", "edge that loses all its calls": "ac", "calls go only this way": "adbe",
		"informs the node that it calls": "abbe",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}

	// The rumor goes against the edge.
	pull := model.Trace{Params: model.Params{Protocol: model.Pull}, Picks: []int{0}}
	got = readNetwork(onGraph(pull, strings.Fields("a b"), "ba"))
	if got["informs the node that calls it"] != "ab" || got["calls go only this way"] != "ba" {
		t.Errorf("a pull is drawn as %v", got)
	}
}

func TestNamesStayTextAndFilesStayAlike(t *testing.T) {
	d := onGraph(model.Trace{Params: model.Params{Protocol: model.Flood}}, []string{"<img>&", "b\a", "c"}, "ab", "ac")
	for _, format := range []string{"svg", HTML} {
		data := must(Draw(d, format, Options{}))
		if bytes.Contains(data, []byte("<img")) || !bytes.Contains(data, []byte("b[U+0007]")) {
			t.Errorf("the names are not text in the %s", format)
		}
		if !bytes.Equal(data, must(Draw(d, format, Options{}))) {
			t.Errorf("the same run gives two %s files", format)
		}
	}
}

func TestPDFHasNoDate(t *testing.T) {
	pdf := must(Draw(trace(model.Params{Protocol: model.Flood, N: 2}, 1, 0), "pdf", Options{}))
	if bytes.Contains(pdf, []byte("Date")) {
		t.Error("the PDF has a date, so the same run gives another file each second")
	}
}

func TestMachineOnAGraphIsShadedByState(t *testing.T) {
	// Each node has one call, and one node on its list.
	run := model.Trace{Params: model.Params{Protocol: model.PushLimited, R: 1}, Picks: []int{0, 0}}
	got := readNetwork(onGraph(run, strings.Fields("a b c"), "ab", "ba", "ca"))
	if got["sent 1"] != "ab" || got["not informed at the end"] != "c" || got["informs the node that it calls"] != "ab" {
		t.Errorf("the run is drawn as %v", got)
	}
}

func TestLargeGraphIsCounted(t *testing.T) {
	d := trace(model.Params{Protocol: model.Flood, N: 128, Graph: "hypercube"}, 1, 0)
	var news []float64
	for _, p := range must(chartOf(d, Options{})).Panels[1].Series[0].Points {
		news = append(news, p.Y)
	}
	if binomials := []float64{1, 7, 21, 35, 35, 21, 7, 1}; !slices.Equal(news, binomials) {
		t.Errorf("the rounds inform %v nodes, want %v", news, binomials)
	}
	if _, err := Draw(d, HTML, Options{}); !strings.Contains(fmt.Sprint(err), "a graph of at most 100 nodes") {
		t.Errorf("the page gives %v", err)
	}
}

func TestTimeOnAGraphIsNotLessLogN(t *testing.T) {
	d := compare(t, document.Job{N: []int{2, 16, 512}, Protocols: []model.Protocol{model.Push}, Graph: "hypercube"})
	chart := must(chartOf(d, Options{}))
	if label := chart.Panels[0].Y.Label; label != "T (rounds)" || !strings.Contains(chart.Subtitle, "hypercube") {
		t.Errorf("the axis is %q, under %q", label, chart.Subtitle)
	}
}
