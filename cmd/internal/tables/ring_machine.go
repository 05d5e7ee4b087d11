package tables

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

// layOutMachineRing draws a sign for each node's state after each round, with that
// round's calls and coins beside it, and then says what the signs stand for.
func layOutMachineRing(p *page.Page, title string, run *document.ShownRun, marks ringMarks) {
	drawn := nodesDrawn(run.N)
	headings := slices.Concat([]string{"round"}, rulers(drawn), []string{"=states", "left", "=calls", "=coins", "<note"})
	t := p.Table(title, 1, headings...)
	signs := run.Signs()
	sameOdds := haveSameOdds(run.Tosses)
	states := bytes.Repeat([]byte{crashedSign}, run.N)
	for round := range run.Time() + 1 {
		events := run.In(round)
		for _, c := range events.Changes {
			states[c.Node] = signs[c.NodeState]
		}
		ring, left := ringAfter(run.Run, round, marks)
		for u := range ring {
			if ring[u] != overdueSign {
				ring[u] = states[u]
			}
		}
		cells := append([]any{round}, ringCells(ring[:drawn])...)
		census := ""
		if drawn == 0 {
			census = censusText(states)
		}
		notes := strings.Join(marks.notes[round], "; ")
		t.Add(append(cells, census, left, callsText(run.Run, round), coinsText(run.Run, events.Tosses, sameOdds), notes)...)
	}
	layOutSigns(p, run)
}

// layOutSigns says which state each sign stands for.
func layOutSigns(p *page.Page, run *document.ShownRun) {
	signs := run.Signs()
	legend := p.Table("", 1, "=sign", "=state", "<informed", "calls a round")
	for _, state := range run.States() {
		informed := map[bool]string{true: "yes", false: "no"}[state.Informed]
		legend.Add(string(signs[state]), state.Name, informed, state.Calls)
	}
}

// censusText counts the nodes that have each sign.
func censusText(ring []byte) string {
	var groups []string
	for _, sign := range slices.Compact(slices.Sorted(slices.Values(ring))) {
		groups = append(groups, fmt.Sprintf("%c:%d", sign, bytes.Count(ring, []byte{sign})))
	}
	return strings.Join(groups, " ")
}

func haveSameOdds(tosses []model.Toss) bool {
	return !slices.ContainsFunc(tosses, func(t model.Toss) bool { return odds(t) != odds(tosses[0]) })
}

func odds(t model.Toss) string { return fmt.Sprint(t.Heads, "/", t.OutOf) }

func coinsText(run *model.Run, tosses []model.Toss, sameOdds bool) string {
	var coins []string
	for _, t := range tosses {
		side := "T"
		if t.Result {
			side = "H"
		}
		coins = append(coins, fmt.Sprint(nodeName(run, t.Node), ":", side, when(!sameOdds, "("+odds(t)+")")))
	}
	return strings.Join(coins, " ")
}

func coinsLegend(tosses []model.Toss) string {
	if len(tosses) == 0 {
		return ""
	}
	chance := "(probability of heads)"
	if haveSameOdds(tosses) {
		chance = "and heads has probability " + odds(tosses[0])
	}
	return "Coins: node:H for heads (true), node:T for tails, " + chance + "."
}
