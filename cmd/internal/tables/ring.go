package tables

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

const (
	// maxRingN is the largest ring that is drawn. Larger ones show only their calls.
	maxRingN = 128
	// stretch is the most nodes in one column, which then fits any page.
	stretch = 40

	crashedSign = 'x'
	overdueSign = '!'
)

// ringMarks point out a missed deadline. The zero value points out nothing.
type ringMarks struct {
	// node is −1 if the claim is about no node.
	node, deadline int
	// notes are remarks on rounds.
	notes map[int][]string
	// wholeRun asks for the rounds after the broadcast time too.
	wholeRun bool
}

func (m ringMarks) hasDeadline() bool { return m.notes != nil && m.node >= 0 }

func ringLegend(run *document.ShownRun, marks ringMarks) []string {
	nodes := "# informed before, o in this round, . uninformed"
	calls := "Calls: > forward, < backward, ? random, (failed)"
	last := when(run.MadeUp, document.MadeUpNote)
	if run.Protocol.IsMachine() {
		nodes = "Each sign is a node's state at the end of the round"
		if nodesDrawn(run.N) == 0 {
			nodes = "States: each sign with its number of nodes at the end of the round"
		}
		calls = "Calls: caller>target, (informs nobody)"
		last = coinsLegend(run.Tosses)
	}
	nodes += when(run.Crashed > 0, ", x crashed") + when(marks.hasDeadline(), ", ! overdue")
	calls += when(run.Faulty(), ", [no answer]")
	return []string{nodes + ".", calls + ".", last}
}

// layOutRing draws the ring after each round, with that round's calls beside it, and
// returns the lines that explain it. A graph has no ring: see [layOutGraphRun].
func layOutRing(p *page.Page, j *document.Job, trace model.Trace, marks ringMarks) (legend []string) {
	run, err := document.Show(trace, marks.deadline)
	if err != nil {
		p.Paragraph("The run cannot be shown: " + err.Error())
		return nil
	}
	title := describe(j, run.Params)
	if run.Overlay() != "" {
		return layOutGraphRun(p, title, run)
	}
	if run.Protocol.IsMachine() {
		layOutMachineRing(p, title, run, marks)
		return ringLegend(run, marks)
	}
	if marks.wholeRun {
		run.PlayOut(trace)
		marks.notes = wholeRunNotes(run)
	}
	drawn := nodesDrawn(run.N)
	headings := slices.Concat([]string{"round"}, rulers(drawn), []string{"left", "=calls", "<note"})
	t := p.Table(title, 1, headings...)
	for round := range run.Time() + 1 {
		ring, left := ringAfter(run.Run, round, marks)
		cells := append([]any{round}, ringCells(ring[:drawn])...)
		t.Add(append(cells, left, callsText(run.Run, round), strings.Join(marks.notes[round], "; "))...)
	}
	return ringLegend(run, marks)
}

// wholeRunNotes point out the broadcast time, and count the calls up to the last round.
func wholeRunNotes(run *document.ShownRun) map[int][]string {
	notes := map[int][]string{}
	if run.End.Reached() {
		notes[run.End.Round] = []string{fmt.Sprint("T = ", run.End.Round)}
	}
	calls := fmt.Sprint(run.Final.Calls, " call", when(run.Final.Calls != 1, "s"))
	ending := calls + " so far, not all stopped"
	if run.Final.Stopped() {
		ending = "all stopped, " + calls
	}
	notes[run.Time()] = append(notes[run.Time()], ending)
	return notes
}

func nodesDrawn(n int) int {
	if n > maxRingN {
		return 0
	}
	return n
}

func ringCells(ring []byte) (cells []any) {
	for part := range slices.Chunk(ring, stretch) {
		cells = append(cells, string(part))
	}
	return cells
}

// ringAfter returns a sign of [ringLegend] for each node, and how many live ones are uninformed.
func ringAfter(run *model.Run, round int, marks ringMarks) (ring []byte, left int) {
	ring = make([]byte, run.N)
	for u, node := range run.Final.Nodes {
		switch {
		case node.Mode == model.Crashed:
			ring[u] = crashedSign
		case node.InformedAt >= 0 && node.InformedAt < round:
			ring[u] = '#'
		case node.InformedAt == round:
			ring[u] = 'o'
		case marks.due(u, round):
			ring[u] = overdueSign
			left++
		default:
			ring[u] = '.'
			left++
		}
	}
	return ring, left
}

// due reports whether node u has to be informed by the end of the round.
func (m ringMarks) due(u, round int) bool {
	return m.hasDeadline() && u == m.node && round >= m.deadline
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

var callSigns = map[model.Mode]string{model.Forward: ">", model.Backward: "<", model.Random: "?"}

// callsText lists the calls of a round.
func callsText(run *model.Run, round int) string {
	if round == 0 {
		return ""
	}
	var calls []string
	for _, call := range run.Rounds[round-1] {
		sign := callSigns[call.Mode]
		if run.Protocol.IsMachine() { // all its calls are random
			sign = ">"
		}
		calls = append(calls, callText(run, call, sign))
	}
	return strings.Join(calls, " ")
}

func callText(run *model.Run, c model.Call, sign string) string {
	text := nodeName(run, c.Caller) + sign + nodeName(run, c.Target)
	switch {
	case c.Success:
		return text
	case c.Lost || c.Dead:
		return "[" + text + "]"
	}
	return "(" + text + ")"
}
