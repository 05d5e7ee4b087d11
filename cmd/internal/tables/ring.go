package tables

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

const (
	// maxRingN is the largest ring that is drawn. Larger ones show only their calls.
	maxRingN = 128
	// stretch is the most nodes in one column, which then fits any page.
	stretch = 40
)

// ringMarks point out a missed deadline. The zero value points out nothing.
type ringMarks struct {
	node, deadline int
	// notes are remarks on rounds.
	notes map[int][]string
}

func ringLegend(p model.Params, marks ringMarks) []string {
	return []string{
		"# informed before, o in this round, . uninformed" + when(p.Crashed > 0, ", x crashed") + when(marks.notes != nil, ", ! overdue") + ".",
		"Calls: > forward, < backward, ? random, (failed)" + when(p.Faulty(), ", [no answer]") + ".",
	}
}

// layOutRing draws the ring after each round, with that round's calls beside it.
func layOutRing(p *page.Page, trace model.Trace, marks ringMarks) {
	run, err := trace.Replay()
	if err != nil {
		p.Paragraph("The run cannot be shown: " + err.Error())
		return
	}
	drawn := run.N
	if drawn > maxRingN {
		drawn = 0
	}
	t := p.Table(describe(run.Params), 1, slices.Concat([]string{"round"}, rulers(drawn), []string{"left", "=calls", "<note"})...)
	for round := range run.Time() + 1 {
		ring, left := make([]byte, run.N), 0
		for u, node := range run.Final.Nodes {
			switch informed := node.InformedAt >= 0; {
			case node.Mode == model.Crashed:
				ring[u] = 'x'
			case informed && node.InformedAt < round:
				ring[u] = '#'
			case node.InformedAt == round:
				ring[u] = 'o'
			case marks.notes != nil && u == marks.node && round >= marks.deadline:
				ring[u], left = '!', left+1
			default:
				ring[u], left = '.', left+1
			}
		}
		cells := []any{round}
		for part := range slices.Chunk(ring[:drawn], stretch) {
			cells = append(cells, string(part))
		}
		var calls []string
		if round > 0 {
			for _, call := range run.Rounds[round-1] {
				calls = append(calls, callText(call))
			}
		}
		t.Add(append(cells, left, strings.Join(calls, " "), strings.Join(marks.notes[round], "; "))...)
	}
}

// rulers head the ring's columns: with each node's last digit if there is one
// column, and else with every tenth node.
func rulers(n int) (headings []string) {
	if n > 0 && n <= stretch {
		return []string{"=" + strings.Repeat("0123456789", stretch/10)[:n]}
	}
	for from := 0; from < n; from += stretch {
		ruler := "="
		for u := from; u < min(from+stretch, n); u += 10 {
			ruler += fmt.Sprintf("%-10d", u)
		}
		headings = append(headings, strings.TrimRight(ruler, " "))
	}
	return headings
}

func callText(c model.Call) string {
	text := fmt.Sprint(c.Caller, map[model.Mode]string{model.Forward: ">", model.Backward: "<", model.Random: "?"}[c.Mode], c.Target)
	switch {
	case c.Success:
		return text
	case c.Lost || c.Dead:
		return "[" + text + "]"
	}
	return "(" + text + ")"
}
