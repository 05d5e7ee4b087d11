package pictures

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
	"github.com/rumorcheck/rumorcheck/model"
)

func traceChart(trace model.Trace) (*drawing.Chart, error) {
	return runsChart("A run", 0, trace)
}

// counterexampleChart draws the first counterexample, with the rival run beside it if it has one.
func counterexampleChart(r document.CounterexampleReport) (*drawing.Chart, error) {
	if len(r) == 0 {
		return nil, ErrNothingToDraw
	}
	x := r[0]
	title, traces := document.ClaimTitle(x.Claim, x.TightenedBy), []model.Trace{x.Trace}
	if x.Rival != nil {
		traces = append(traces, *x.Rival)
	}
	if !x.Violated {
		return runsChart("A run that does not violate "+title, 0, traces...)
	}
	chart, err := runsChart("Counterexample to "+title, x.Deadline, traces...)
	if err != nil {
		return nil, err
	}
	marks := []drawing.Series{{Label: fmt.Sprint("missed deadline: the end of round ", x.Deadline), Kind: drawing.Rule, Colour: drawing.Black, Dash: 1,
		Points: []drawing.Point{{X: math.NaN(), Y: float64(x.Deadline) + 0.5}}}}
	if x.Node >= 0 {
		marks = append(marks, drawing.Series{Label: fmt.Sprintf("node %d is not informed by then", x.Node),
			Kind: drawing.Ring, Colour: drawing.Black, Points: at(x.Node, x.Deadline)})
	}
	if x.Node >= 0 && x.Origin >= 0 && x.Rival == nil {
		marks = append(marks, drawing.Series{Label: fmt.Sprintf("the hypothesis holds at node %d", x.Origin),
			Kind: drawing.Ring, Colour: drawing.Purple, Shape: drawing.Diamond, Points: at(x.Origin, x.Round)})
	}
	if chart.Panels[0].Series = append(chart.Panels[0].Series, marks...); x.Rival != nil {
		chart.Panels[1].Series = append(chart.Panels[1].Series, marks[0])
	}
	chart.Notes = append([]string{"Here " + x.Finding + "." + when(len(r) > 1, " This is the first of ", len(r), " counterexamples.")}, chart.Notes...)
	return chart, nil
}

func at(node, round int) []drawing.Point {
	return []drawing.Point{{X: float64(node), Y: float64(round)}}
}

// runsChart draws runs side by side, down to the last round of any, and at least to the round until.
func runsChart(title string, until int, traces ...model.Trace) (*drawing.Chart, error) {
	chart := &drawing.Chart{Title: title, Subtitle: strings.ReplaceAll(traces[0].Params.String(), "=", " = "), Columns: len(traces), Shared: true}
	var runs []*model.Run
	for _, trace := range traces {
		run, err := trace.Replay()
		if err != nil {
			return nil, err
		}
		runs, until = append(runs, run), max(until, len(run.Rounds))
	}
	for _, run := range runs {
		panel := runPanel(run, until)
		if len(runs) > 1 {
			delay := cmp.Or(when(run.Delay >= run.N, "endless delay"), when(run.Delay > 0, "delay ", run.Delay), "no delay")
			panel.Title = list(string(run.Protocol), when(runs[0].Delay != runs[1].Delay, delay)) + ": " + panel.Title
		}
		chart.Panels = append(chart.Panels, panel)
	}
	calls := slices.Concat(runs[0].Rounds...)
	chart.Notes = []string{"A call is marked at its target" +
		when(slices.ContainsFunc(calls, func(call model.Call) bool { return pulls(runs[0], call) }), ", or at the caller if it pulls the rumor") + "." +
		when(slices.ContainsFunc(calls, func(call model.Call) bool { return call.Mode != model.Random }), " A line joins the steps of one walk.") +
		when(len(runs) > 1, " Both runs take the same picks.")}
	return chart, nil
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
	}
	return fmt.Sprint("all nodes have stopped after round ", len(run.Rounds), left)
}

// runPanel draws a run in space and time: the ring across, the rounds downward, and a mark for each call.
func runPanel(run *model.Run, until int) drawing.Panel {
	informed := drawing.Series{Label: "informed", Kind: drawing.Area, Colour: drawing.Grey}
	crashed := drawing.Series{Label: "crashed node", Kind: drawing.Line, Colour: drawing.Black, Dash: 2}
	marks := func(label string, colour drawing.Colour, shape drawing.Shape) *drawing.Series {
		return &drawing.Series{Label: label, Kind: drawing.Marks, Colour: colour, Shape: shape}
	}
	var (
		failed   = marks("call informs nobody", drawing.Grey, drawing.Cross)
		lost     = marks("call is lost", drawing.Purple, drawing.Diamond)
		dead     = marks("call to a crashed node", drawing.Black, drawing.Plus)
		random   = marks("random call informs", drawing.Blue, drawing.Circle)
		forward  = marks("forward call informs", drawing.Red, drawing.Square)
		backward = marks("backward call informs", drawing.Green, drawing.Up)
		left     = marks("not informed at the end", drawing.Orange, drawing.Star)
	)
	end := float64(until) + 0.5
	informed.Points = []drawing.Point{{X: float64(run.N) - 0.5, Y: end}, {X: -0.5, Y: end}}
	for u, node := range run.Final.Nodes {
		x, top := float64(u), float64(node.InformedAt)-0.5
		if node.Mode == model.Crashed {
			top, crashed.Points = end, append(crashed.Points, drawing.Point{X: x, Y: -0.5}, drawing.Point{X: x, Y: end}, drawing.Gap)
		} else if node.InformedAt < 0 {
			top, left.Points = end, append(left.Points, drawing.Point{X: x, Y: end})
		}
		informed.Points = append(informed.Points, drawing.Point{X: x - 0.5, Y: top}, drawing.Point{X: x + 0.5, Y: top})
	}
	walks := map[*drawing.Series]*drawing.Series{
		forward: {Kind: drawing.Line, Colour: forward.Colour}, backward: {Kind: drawing.Line, Colour: backward.Colour},
	}
	successes, last := map[model.Mode]*drawing.Series{model.Random: random, model.Backward: backward}, map[int]model.Call{}
	for _, call := range slices.Concat(run.Rounds...) {
		kind, place := cmp.Or(successes[call.Mode], forward), at(call.Target, call.Round)
		switch {
		case call.Dead:
			kind = dead
		case call.Lost:
			kind, place[0].Open = lost, true
		case !call.Success:
			kind = failed
		case pulls(run, call):
			place = at(call.Caller, call.Round)
		}
		kind.Points = append(kind.Points, place...)
		before, ok := last[call.Caller]
		if ok && walks[kind] != nil && before.Round >= call.Round-1 && max(call.Target-before.Target, before.Target-call.Target) == 1 {
			walks[kind].Points = append(walks[kind].Points, at(before.Target, before.Round)[0], place[0], drawing.Gap)
		}
		if call.Success {
			last[call.Caller] = call
		}
	}
	return drawing.Panel{
		Title: ending(run), X: drawing.Axis{Label: "node", Scale: drawing.Whole}, Y: drawing.Axis{Label: "round", Scale: drawing.Whole, Down: true},
		Series: []drawing.Series{informed, crashed, *walks[forward], *walks[backward], *failed, *lost, *dead, *random, *forward, *backward, *left},
	}
}
