package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/graphfile"
	"github.com/rumorcheck/rumorcheck/model"
)

// graphFlags adds --graph, and the flags that go with a file. [app.readGraph] reads that.
func graphFlags(j *document.Job, cmd *cobra.Command, usage string) {
	parseGraph := func(text string) error {
		if family, ok := familyNamed(text); ok {
			j.Graph = family
			return nil
		}
		if text == "" {
			return errors.New("name a family or a file")
		}
		j.GraphFile.Name = text
		return nil
	}
	anyText := func(text string) (string, error) { return text, nil }
	cmd.Flags().Var(&value{kind: "graph", parse: parseGraph}, "graph", usage+" (- for standard input)")
	switchFlag(cmd, &j.GraphFile.Directed, "directed", "read an edge a b of the graph's file as: a may call b")
	cmd.Flags().Var(parsedValue("node", "", &j.GraphFile.Source, anyText), "source",
		"the node of the graph's file that starts the rumor (default the first)")
}

// familyNamed reports whether the value of --graph is a family, which wins over a file of that name.
func familyNamed(text string) (g model.Graph, ok bool) {
	err := g.UnmarshalText([]byte(text))
	return g, err == nil && g.IsFamily()
}

// readGraph completes the job from the file that --graph names, if it names one.
func (a *app) readGraph(j *document.Job, cmd *cobra.Command) error {
	described := &j.GraphFile
	if described.Name == "" {
		for _, name := range []string{"directed", "source"} {
			if cmd.Flags().Changed(name) {
				return fmt.Errorf("--%s goes with --graph FILE: elsewhere the edges are set, and node 0 is the source", name)
			}
		}
		return nil
	}
	file, err := readGraphFile(*described)
	if err != nil {
		return err
	}
	j.Graph = file.Graph
	*described = document.GraphFile{
		Name: described.Name, Nodes: file.Nodes, Edges: file.Edges, Directed: file.Directed, Source: file.Source,
	}
	direction := "undirected"
	if file.Directed {
		direction = "directed"
	}
	a.note("%s: %s and %s; the source %s can reach %d of the nodes, counting itself", described.Title(),
		counted(file.Nodes, "node"), counted(file.Edges, direction+" edge"), document.Quoted(file.Source), file.Reachable)
	for _, note := range file.Notes {
		a.note("%s: %s", described.Title(), note)
	}
	own := []int{file.Nodes}
	if cmd.Flags().Changed("n") && !slices.Equal(j.N, own) {
		return fmt.Errorf("--n is %v, but %s has %s: leave --n out",
			cmd.Flags().Lookup("n").Value, described.Title(), counted(file.Nodes, "node"))
	}
	j.N = own
	return nil
}

func counted(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprint(count, " ", noun)
}

func readGraphFile(asked document.GraphFile) (*graphfile.File, error) {
	input := os.Stdin
	if asked.Name != document.StandardInput {
		opened, err := os.Open(asked.Name)
		if errors.Is(err, fs.ErrNotExist) {
			noFamily := new(model.Graph).UnmarshalText([]byte(asked.Name))
			return nil, errors.Join(fmt.Errorf("--graph: there is no file %s, and that is no family", asked.Title()), noFamily)
		}
		if err != nil {
			return nil, err
		}
		defer opened.Close()
		input = opened
	}
	file, err := graphfile.Read(input, graphfile.Options{Directed: asked.Directed, Source: asked.Source})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", asked.Title(), err)
	}
	return file, nil
}

// checkGraphUse fails if the job has a graph that a protocol or a typed setting cannot go with.
func checkGraphUse(j *document.Job, cmd *cobra.Command, protocols []model.Protocol) error {
	if j.Graph == "" {
		return nil
	}
	if given(cmd, model.SettingSelfCalls) && !j.NoSelfCalls {
		return errors.New("on a graph no node is on its own list: leave out --self-calls")
	}
	for _, protocol := range protocols {
		if protocol.Uses(model.SettingGraph) || protocol.BuiltIn() && j.Graph == model.Complete {
			continue
		}
		err := model.Params{Protocol: protocol, Graph: j.Graph}.Validate()
		takers := strings.Join(names(using(model.Protocols(), model.SettingGraph)), ", ")
		if !cmd.Flags().Changed("protocol") {
			return fmt.Errorf("with --graph, add --protocol and one of %s; the default %w", takers, err)
		}
		return fmt.Errorf("%w; on a graph, --protocol takes %s", err, takers)
	}
	return nil
}

// whyNoGraph has the reason of each command that asks about the complete graph alone.
var whyNoGraph = map[string]string{
	"check":  "the claims and their searches have every node call any other",
	"limit":  "the limit law has every node call any other",
	"bounds": "the formulas have every node call any other",
}

// deadNodes reads the values of --dead: names on a file's graph, and else numbers.
func deadNodes(j *document.Job, values []string) (dead []int, err error) {
	if !j.HasGraphFile() {
		numbers := numbersValue(&dead)
		for _, text := range values {
			if err := numbers.Set(text); err != nil {
				return nil, fmt.Errorf(`invalid argument %q for "--dead" flag: %w`, text, err)
			}
		}
		return dead, nil
	}
	lists, err := j.Graph.Adjacency(0, 0)
	if err != nil {
		return nil, err
	}
	numbers := map[string]int{}
	for v := range lists.Len() {
		numbers[lists.Name(v)] = v
	}
	for _, text := range values {
		listed := strings.Split(text, ",")
		if _, isName := numbers[text]; isName { // a name may have commas
			listed = []string{text}
		}
		for _, name := range listed {
			v, ok := numbers[strings.TrimSpace(name)]
			switch {
			case !ok:
				return nil, fmt.Errorf("--dead: %s has no node %q", j.GraphFile.Title(), name)
			case v == 0:
				return nil, fmt.Errorf("--dead: %q is the source, which cannot crash", name)
			}
			dead = append(dead, v)
		}
	}
	return dead, nil
}
