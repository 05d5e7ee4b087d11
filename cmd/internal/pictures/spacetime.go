package pictures

import (
	"fmt"
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
	"github.com/rumorcheck/rumorcheck/model"
)

func traceChart(j *document.Job, trace model.Trace) (*drawing.Chart, error) {
	run, err := document.Show(trace, 0)
	if err != nil {
		return nil, err
	}
	if run.Final.Adjacency() != nil {
		return graphChart(run, equations(j.Describe(run.Params))), nil
	}
	return runsChart("A run", 0, []*document.ShownRun{run}), nil
}

// counterexampleChart draws the first counterexample, with the rival run beside it if it has one.
func counterexampleChart(r document.CounterexampleReport) (*drawing.Chart, error) {
	if len(r) == 0 {
		return nil, ErrNothingToDraw
	}
	x := r[0]
	title := document.ClaimTitle(x.Claim, x.TightenedBy)
	traces := []model.Trace{x.Trace}
	if x.Rival != nil {
		traces = append(traces, *x.Rival)
	}
	through := 0
	if x.Violated {
		through = x.Deadline
	}
	runs := make([]*document.ShownRun, len(traces))
	for i, trace := range traces {
		var err error
		if runs[i], err = document.Show(trace, through); err != nil {
			return nil, err
		}
	}
	if x.AboutWholeRun() {
		runs[0].PlayOut(x.Trace)
	}
	if !x.Violated {
		return runsChart("A run that does not violate "+title, through, runs), nil
	}
	chart := runsChart("Counterexample to "+title, through, runs)
	if !x.AboutWholeRun() {
		markViolation(chart, x)
	}
	finding := "Here " + x.Finding + "." + when(len(r) > 1, " This is the first of ", len(r), " counterexamples.")
	chart.Notes = slices.Insert(chart.Notes, 0, finding)
	return chart, nil
}

// markViolation draws the deadline across all panels, and rings the nodes in the first.
func markViolation(chart *drawing.Chart, x document.Counterexample) {
	deadline := drawing.Series{
		Label:  fmt.Sprint("missed deadline: the end of round ", x.Deadline),
		Kind:   drawing.Rule,
		Colour: drawing.Black,
		Dash:   1,
		Points: []drawing.Point{{X: math.NaN(), Y: float64(x.Deadline) + halfStep}},
	}
	if x.FailsInRound() {
		deadline.Label = fmt.Sprint("the claim fails at the end of round ", x.Deadline)
	}
	for i := range chart.Panels {
		chart.Panels[i].Series = append(chart.Panels[i].Series, deadline)
	}
	chart.Panels[0].Series = append(chart.Panels[0].Series, violationRings(x)...)
}

// violationRings point out the node that is late and the one at which the hypothesis holds, if any.
func violationRings(x document.Counterexample) []drawing.Series {
	if x.Node < 0 {
		return nil
	}
	late := drawing.Series{
		Label:  fmt.Sprintf("node %d is not informed by then", x.Node),
		Kind:   drawing.Ring,
		Colour: drawing.Black,
		Points: []drawing.Point{at(x.Node, x.Deadline)},
	}
	if x.Origin < 0 || x.Rival != nil {
		return []drawing.Series{late}
	}
	origin := drawing.Series{
		Label:  fmt.Sprintf("the hypothesis holds at node %d", x.Origin),
		Kind:   drawing.Ring,
		Colour: drawing.Purple,
		Shape:  drawing.Diamond,
		Points: []drawing.Point{at(x.Origin, x.Round)},
	}
	return []drawing.Series{late, origin}
}

func at(node, round int) drawing.Point { return drawing.Point{X: float64(node), Y: float64(round)} }

// runsChart draws runs side by side, down to the last round of any, and at least to the round until.
func runsChart(title string, until int, runs []*document.ShownRun) *drawing.Chart {
	for _, run := range runs {
		until = max(until, len(run.Rounds))
	}
	chart := &drawing.Chart{
		Title:    title,
		Subtitle: equations(runs[0].Params.String()),
		Columns:  len(runs),
		Shared:   true,
		Notes:    []string{howToRead(runs)},
	}
	for _, run := range runs {
		panel := runPanel(run, until)
		if len(runs) > 1 {
			delay := when(runs[0].Delay != runs[1].Delay, delayInWords(run.Run))
			panel.Title = list(string(run.Protocol), delay) + ": " + panel.Title
		}
		chart.Panels = append(chart.Panels, panel)
	}
	return chart
}

func delayInWords(run *model.Run) string {
	switch {
	case run.Delay >= run.N:
		return "endless delay"
	case run.Delay > 0:
		return fmt.Sprint("delay ", run.Delay)
	}
	return "no delay"
}

// howToRead explains the marks that the first run has.
func howToRead(runs []*document.ShownRun) string {
	calls := slices.Concat(runs[0].Rounds...)
	pulled := slices.ContainsFunc(calls, func(call model.Call) bool { return pulls(runs[0].Run, call) })
	walked := slices.ContainsFunc(calls, func(call model.Call) bool { return call.Mode != model.Random })
	states := ""
	if runs[0].Protocol.IsMachine() {
		states = howToReadStates(runs[0]) + " "
	}
	return states + "A call is marked at its target" + when(pulled, ", or at the caller if it pulls the rumor") + "." +
		when(walked, " A line joins the steps of one walk.") +
		when(len(runs) > 1, " Both runs take the same picks.") +
		when(runs[0].MadeUp, " ", document.MadeUpNote)
}

// pulls reports whether the call informs its caller.
func pulls(run *model.Run, call model.Call) bool {
	caller := run.Final.Nodes[call.Caller]
	return call.Success && caller.InformedAt == call.Round && caller.Informer == call.Target
}

// ending says how a run ends.
func ending(run *model.Run) string {
	left := when(run.Final.Uninformed > 0, ", with ", run.Final.Uninformed, " not informed")
	switch {
	case run.Final.Reached() && left == "":
		last := slices.MaxFunc(run.Final.Nodes, func(a, b model.Node) int { return a.InformedAt - b.InformedAt })
		return fmt.Sprint("done in round ", last.InformedAt)
	case run.Final.Reached():
		return fmt.Sprint("the goal is reached by round ", len(run.Rounds), left)
	case run.Cut != 0:
		return fmt.Sprint("broken off after round ", len(run.Rounds), left)
	case run.Protocol.IsMachine():
		return fmt.Sprint("no state can change after round ", len(run.Rounds), left)
	case run.Final.Adjacency() != nil && !run.Protocol.Stops():
		return fmt.Sprint("no call can inform anyone after round ", len(run.Rounds), left)
	}
	return fmt.Sprint("all nodes have stopped after round ", len(run.Rounds), left)
}

// runPanel draws a run in space and time: the ring across, the rounds downward, and a mark for each call.
func runPanel(run *document.ShownRun, until int) drawing.Panel {
	informed, crashed, left := nodeSeries(run.Run, until)
	shades := []drawing.Series{informed}
	var coins []drawing.Series
	if run.Protocol.IsMachine() {
		shades = append(stateSeries(run, until), frameOf(run.N, until))
		coins = coinSeries(run.Tosses)
	}
	return drawing.Panel{
		Title:  ending(run.Run),
		X:      drawing.Axis{Label: "node", Scale: drawing.Whole},
		Y:      drawing.Axis{Label: "round", Scale: drawing.Whole, Down: true},
		Series: slices.Concat(shades, []drawing.Series{crashed}, callSeries(run.Run), coins, []drawing.Series{left}),
	}
}

func marksOf(label string, colour drawing.Colour, shape drawing.Shape) drawing.Series {
	return drawing.Series{Label: label, Kind: drawing.Marks, Colour: colour, Shape: shape}
}

// nodeSeries shades each node from the round in which it is informed down to the
// round until, and points out those that never are.
func nodeSeries(run *model.Run, until int) (informed, crashed, left drawing.Series) {
	informed = drawing.Series{Label: "informed", Kind: drawing.Area, Colour: drawing.Grey}
	crashed = drawing.Series{Label: "crashed node", Kind: drawing.Line, Colour: drawing.Black, Dash: 2}
	left = marksOf("not informed at the end", drawing.Orange, drawing.Star)
	end := float64(until) + halfStep
	informed.Points = []drawing.Point{{X: float64(run.N) - halfStep, Y: end}, {X: -halfStep, Y: end}}
	for u, node := range run.Final.Nodes {
		x := float64(u)
		bottom := drawing.Point{X: x, Y: end}
		top := end
		switch {
		case node.Mode == model.Crashed:
			crashed.Points = append(crashed.Points, drawing.Point{X: x, Y: -halfStep}, bottom, drawing.Gap)
		case node.InformedAt < 0:
			left.Points = append(left.Points, bottom)
		default:
			top = float64(node.InformedAt) - halfStep
		}
		informed.Points = append(informed.Points,
			drawing.Point{X: x - halfStep, Y: top}, drawing.Point{X: x + halfStep, Y: top})
	}
	return informed, crashed, left
}

// callSeries returns the lines of the walks, and then a mark for each call.
func callSeries(run *model.Run) []drawing.Series {
	var (
		failed   = marksOf("call informs nobody", drawing.Grey, drawing.Cross)
		lost     = marksOf("call is lost", drawing.Purple, drawing.Diamond)
		dead     = marksOf("call to a crashed node", drawing.Black, drawing.Plus)
		random   = marksOf("random call informs", drawing.Blue, drawing.Circle)
		forward  = marksOf("forward call informs", drawing.Red, drawing.Square)
		backward = marksOf("backward call informs", drawing.Green, drawing.Up)

		forwardWalks  = drawing.Series{Kind: drawing.Line, Colour: forward.Colour}
		backwardWalks = drawing.Series{Kind: drawing.Line, Colour: backward.Colour}
	)
	lastSuccess := map[int]model.Call{} // by caller
	for _, call := range slices.Concat(run.Rounds...) {
		place := at(call.Target, call.Round)
		if pulls(run, call) {
			place = at(call.Caller, call.Round)
		}
		var marks, walks *drawing.Series
		switch {
		case call.Dead:
			marks = &dead
		case call.Lost:
			marks = &lost
			place.Open = true
		case !call.Success:
			marks = &failed
		case call.Mode == model.Random:
			marks = &random
		case call.Mode == model.Backward:
			marks, walks = &backward, &backwardWalks
		default:
			marks, walks = &forward, &forwardWalks
		}
		marks.Points = append(marks.Points, place)
		before, ok := lastSuccess[call.Caller]
		if ok && walks != nil && nextStep(before, call) {
			walks.Points = append(walks.Points, at(before.Target, before.Round), place, drawing.Gap)
		}
		if call.Success {
			lastSuccess[call.Caller] = call
		}
	}
	return []drawing.Series{forwardWalks, backwardWalks, failed, lost, dead, random, forward, backward}
}

// nextStep reports whether call follows before at once and lands beside it. A step
// across the ring's ends does not count, as its line would cross the whole panel.
func nextStep(before, call model.Call) bool {
	step := call.Target - before.Target
	return before.Round >= call.Round-1 && (step == 1 || step == -1)
}

// halfStep is the way from the middle of a node or a round to its edge.
const halfStep = 0.5
