package tables

import (
	"fmt"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

// maxRingN is the largest ring that is drawn. Larger ones show only their calls.
const maxRingN = 128

// ringMarks point out a missed deadline. The zero value points out nothing.
type ringMarks struct {
	node, deadline int
	// notes are remarks on rounds.
	notes map[int][]string
}

func ringLegend(marks ringMarks) string {
	legend := "# informed before, o informed in this round, . uninformed"
	if marks.notes != nil {
		legend += ", ! overdue"
	}
	return legend + ". Calls: > forward, < backward, ? random, (failed)."
}

// layOutRing draws the ring after each round, with that round's calls beside it.
func layOutRing(p *page.Page, trace model.Trace, marks ringMarks) {
	run, err := trace.Replay()
	if err != nil {
		p.Paragraph("The run cannot be shown: " + err.Error())
		return
	}
	var ruler strings.Builder
	for u := range min(run.N, maxRingN) {
		fmt.Fprint(&ruler, u%10)
	}
	t := p.Table(run.Params.String(), "round", "<"+ruler.String(), "left", "<calls", "<note")
	for round := range run.Time() + 1 {
		ring, left := make([]byte, run.N), 0
		for u, node := range run.Final.Nodes {
			switch {
			case node.InformedAt < round:
				ring[u] = '#'
			case node.InformedAt == round:
				ring[u] = 'o'
			case marks.notes != nil && u == marks.node && round >= marks.deadline:
				ring[u], left = '!', left+1
			default:
				ring[u], left = '.', left+1
			}
		}
		if run.N > maxRingN {
			ring = nil
		}
		var calls []string
		if round > 0 {
			for _, call := range run.Rounds[round-1] {
				calls = append(calls, callText(call))
			}
		}
		t.Add(round, string(ring), left, strings.Join(calls, " "), strings.Join(marks.notes[round], "; "))
	}
}

func callText(c model.Call) string {
	sign := map[model.Mode]string{model.Forward: ">", model.Backward: "<", model.Random: "?"}[c.Mode]
	if c.Success {
		return fmt.Sprintf("%d%s%d", c.Caller, sign, c.Target)
	}
	return fmt.Sprintf("(%d%s%d)", c.Caller, sign, c.Target)
}
