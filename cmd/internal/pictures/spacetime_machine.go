package pictures

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
	"github.com/rumorcheck/rumorcheck/model"
)

// stateColours shade the states of a machine. That of the uninformed nodes of round 0 is blank.
var stateColours = []drawing.Colour{drawing.Orange, drawing.Blue, drawing.Green, drawing.Purple, drawing.Grey}

// longestStateLabel is the most letters of a state that the legend gives.
const longestStateLabel = 60

// hasShadeForEachState reports whether the legend can name every state of the run.
func hasShadeForEachState(run *document.ShownRun) bool {
	states := run.States()
	for _, state := range states {
		if utf8.RuneCountInString(state.Name) > longestStateLabel {
			return false
		}
	}
	return len(states) <= len(stateColours) || len(states) == len(stateColours)+1 && isBlank(states, 1)
}

// stateLabel quotes a name that would leave no mark.
func stateLabel(state document.NodeState) string {
	if strings.TrimSpace(state.Name) == "" {
		return strconv.Quote(state.Name)
	}
	return state.Name
}

// isBlank reports whether state i is that of the uninformed nodes of round 0, which
// follows that of node 0.
func isBlank(states []document.NodeState, i int) bool { return i == 1 && !states[i].Informed }

// shadesOf returns a series without points for each state that is not left blank.
func shadesOf(run *document.ShownRun) map[document.NodeState]drawing.Series {
	shades := map[document.NodeState]drawing.Series{}
	named := hasShadeForEachState(run)
	states := run.States()
	for i, state := range states {
		shade := drawing.Series{Kind: drawing.Area}
		switch {
		case isBlank(states, i), !named && !state.Informed:
			continue
		case named:
			shade.Label = stateLabel(state)
			shade.Colour = stateColours[len(shades)%len(stateColours)]
		case state.Calls > 0:
			shade.Label = "informed, and calls"
			shade.Colour = drawing.Orange
		default:
			shade.Label = "informed, and makes no calls"
			shade.Colour = drawing.Grey
		}
		shades[state] = shade
	}
	return shades
}

// stateSeries shades each node by its state at the end of each round, down to the round until.
func stateSeries(run *document.ShownRun, until int) (series []drawing.Series) {
	shades := shadesOf(run)
	const bottomRight, bottomLeft = 2, 3
	latest := map[int]drawing.Series{} // by node; it shares its points with the entry of series
	for _, c := range run.Changes {
		shade, shaded := shades[c.NodeState]
		above, follows := latest[c.Node]
		if follows && shaded && above.Label == shade.Label {
			continue
		}
		top := float64(c.Round) - halfStep
		if follows {
			above.Points[bottomRight].Y = top
			above.Points[bottomLeft].Y = top
			delete(latest, c.Node)
		}
		if !shaded {
			continue
		}
		left := float64(c.Node) - halfStep
		right := float64(c.Node) + halfStep
		bottom := float64(until) + halfStep
		shade.Points = []drawing.Point{{X: left, Y: top}, {X: right, Y: top}, {X: right, Y: bottom}, {X: left, Y: bottom}}
		latest[c.Node] = shade
		series = append(series, shade)
	}
	return series
}

// coinSeries marks each coin at its node. Heads and tails go to the two lower corners,
// where they hide neither a call nor each other.
func coinSeries(tosses []model.Toss) []drawing.Series {
	const offset = 0.28
	heads := marksOf("coin shows heads", drawing.Red, drawing.Up)
	tails := marksOf("coin shows tails", drawing.Black, drawing.Down)
	for _, t := range tosses {
		place := at(t.Node, t.Round)
		place.Y += offset
		if t.Result {
			place.X -= offset
			heads.Points = append(heads.Points, place)
		} else {
			place.X += offset
			place.Open = true
			tails.Points = append(tails.Points, place)
		}
	}
	return []drawing.Series{heads, tails}
}

// howToReadStates explains the shades of a machine's run.
func howToReadStates(run *document.ShownRun) string {
	note := "A shade shows a node's state at the end of the round."
	if !hasShadeForEachState(run) {
		return note + " The states are too many or too long to name, so they are grouped, and a blank node is uninformed."
	}
	shades := shadesOf(run)
	for _, state := range run.States() {
		if _, shaded := shades[state]; !shaded {
			note += " A blank node is in the state " + stateLabel(state) + "."
		}
	}
	return note
}

// frameOf draws nothing, but has the axes span all nodes and rounds, blank ones too.
func frameOf(n, until int) drawing.Series {
	top := drawing.Point{X: -halfStep, Y: -halfStep}
	bottom := drawing.Point{X: float64(n) - halfStep, Y: float64(until) + halfStep}
	corner := drawing.Point{X: top.X, Y: bottom.Y}
	return drawing.Series{Kind: drawing.Area, Points: []drawing.Point{top, corner, bottom, corner}}
}
