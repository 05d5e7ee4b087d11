package document

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/rumorcheck/rumorcheck/model"
)

// A GraphFile tells a reader which graph a job's digest stands for. No result depends on it.
type GraphFile struct {
	// Name is the path as it was typed, or [StandardInput].
	Name     string `json:"name"`
	Nodes    int    `json:"nodes"`
	Edges    int    `json:"edges"`
	Directed bool   `json:"directed"`
	// Source is the name of node 0.
	Source string `json:"source"`
}

// StandardInput is the name of a graph's file that is read from there.
const StandardInput = "-"

// Title names the file.
func (f GraphFile) Title() string {
	if f.Name == StandardInput {
		return "standard input"
	}
	return Quoted(f.Name)
}

// words describe the graph in a caption.
func (f GraphFile) words() string {
	kind := "graph"
	if f.Directed {
		kind = "directed graph"
	}
	return fmt.Sprintf("%s from %s with source %s", kind, f.Title(), Quoted(f.Source))
}

// flags are what a user would type to read the graph again.
func (f GraphFile) flags() string {
	words := []string{flagWithText("graph", f.Name)}
	if f.Directed {
		words = append(words, "--directed")
	}
	return strings.Join(append(words, flagWithText("source", f.Source)), " ")
}

// plainWord matches what needs no quotes, in a list of names or in a shell.
var plainWord = regexp.MustCompile(`^[\pL\pM\pN_./:@+-]+$`)

// Quoted returns the name of a node or a file, in quotes unless it is a plain word.
func Quoted(name string) string {
	if plainWord.MatchString(name) {
		return name
	}
	return strconv.Quote(name)
}

// flagWithText writes a flag with any text as its value, for a shell.
func flagWithText(flag, text string) string {
	if !plainWord.MatchString(text) {
		text = "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
	return "--" + flag + "=" + text
}

// isFromEdges reports whether g is a digest, so that only its edges can give it again.
func isFromEdges(g model.Graph) bool { return g != "" && !g.IsFamily() }

// HasGraphFile reports whether the job's graph was read from a file.
func (j *Job) HasGraphFile() bool { return j.GraphFile != GraphFile{} }

func (j *Job) validateGraphFile() error {
	switch {
	case !j.HasGraphFile():
		return nil
	case !isFromEdges(j.Graph):
		return errors.New("a graph's file is described, but the graph is not from a file")
	case len(j.N) != 1 || j.N[0] != j.GraphFile.Nodes:
		return fmt.Errorf("n must be %d, the number of nodes in %s", j.GraphFile.Nodes, j.GraphFile.Title())
	}
	return nil
}

// Describe is p.String for one of the job's cells, with the graph's file for its digest.
func (j *Job) Describe(p model.Params) string {
	text := p.String()
	if p.Graph != "" { // each node has a list of its own
		text = strings.Replace(text, fmt.Sprintf(", %v lists", model.Identical), "", 1)
	}
	if j.HasGraphFile() {
		text = strings.Replace(text, "graph "+string(j.Graph), j.GraphFile.words(), 1)
	}
	return text
}

// withoutCompleteGraph says the complete graph in the protocol's own terms, if it has
// any. The law is the same, and every method takes it, for a far larger n.
func withoutCompleteGraph(p model.Params) model.Params {
	switch {
	case p.Graph != model.Complete:
	case p.Protocol.BuiltIn() && !p.Protocol.Uses(model.SettingGraph): // it knows no other
		p.Graph = ""
	case p.Protocol.Uses(model.SettingSelfCalls):
		p.Graph = ""
		p.NoSelfCalls = true
	}
	return p
}

// A ListedNode is a node of a file's graph, with the numbers of those that it may call.
type ListedNode struct {
	Name string  `json:"name"`
	List []int32 `json:"list"`
}

// listedNodes returns the nodes of a graph that is from edges, or else nil.
func listedNodes(run *model.Run) (nodes []ListedNode) {
	if !isFromEdges(run.Graph) {
		return nil
	}
	lists := run.Final.Adjacency()
	for v := range lists.Len() {
		nodes = append(nodes, ListedNode{Name: lists.Name(v), List: lists.List(v)})
	}
	return nodes
}

// restoreGraph makes the graph of a saved trace known to package model.
func (r *TraceResult) restoreGraph() error {
	if len(r.GraphNodes) == 0 {
		return nil
	}
	var names []string
	var edges []model.Edge
	for v, node := range r.GraphNodes {
		names = append(names, node.Name)
		for _, u := range node.List {
			edges = append(edges, model.Edge{From: int32(v), To: u})
		}
	}
	g, err := model.NewGraph(names, edges, true)
	if err != nil {
		return fmt.Errorf(`in its "graph_nodes": %w`, err)
	}
	if g != r.Graph {
		return fmt.Errorf(`its "graph_nodes" make the graph %q, but its run is on %.60q`, g, r.Graph)
	}
	return nil
}
