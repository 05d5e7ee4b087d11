package tables

import (
	"strconv"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

// nodeName returns node u as a table shows it: on a graph by its name.
func nodeName(run *model.Run, u int) string {
	if lists := run.Final.Adjacency(); lists != nil {
		return document.Quoted(lists.Name(u))
	}
	return strconv.Itoa(u)
}

// layOutGraphRun names the nodes that each round informs, with that round's calls beside
// them, and returns the lines that explain it. A machine has its changes of state too.
func layOutGraphRun(p *page.Page, title string, run *document.ShownRun) (legend []string) {
	informed := make([][]string, run.Time()+1)
	var crashed []string
	for u, node := range run.Final.Nodes {
		switch {
		case node.Mode == model.Crashed:
			crashed = append(crashed, nodeName(run.Run, u))
		case node.InformedAt >= 0:
			informed[node.InformedAt] = append(informed[node.InformedAt], nodeName(run.Run, u))
		}
	}
	t := p.Table(title, 1, "round", "=informed", "left", "=calls", "=coins", "=new states")
	signs := run.Signs()
	sameOdds := haveSameOdds(run.Tosses)
	left := run.Live()
	for round, names := range informed {
		left -= len(names)
		events := run.In(round)
		var changes []string
		for _, c := range events.Changes {
			changes = append(changes, nodeName(run.Run, c.Node)+":"+string(signs[c.NodeState]))
		}
		coins := coinsText(run.Run, events.Tosses, sameOdds)
		t.Add(round, strings.Join(names, " "), left, callsText(run.Run, round), coins, strings.Join(changes, " "))
	}
	calls := "Calls: caller>next on its list, caller?random pick, (informs nobody)"
	if run.Protocol.IsMachine() {
		layOutSigns(p, run)
		calls = "Calls: caller>target, (informs nobody)"
	}
	return []string{
		calls + when(run.Faulty(), ", [no answer]") + ".",
		coinsLegend(run.Tosses),
		when(len(crashed) > 0, "Crashed: "+strings.Join(crashed, " ")+"."),
	}
}
