// Package unreduced tries every pick and every call order on the reference
// itself. It is the yardstick for the reduced search, and the only search for a
// user's protocol, whose runs may stop early, go round in circles or never repeat.
package unreduced

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// Method decides claims about single runs.
var Method = search.Method{
	Name:     "unreduced",
	Subjects: []search.Subject{search.Views, search.States, search.Endings},
	Support: model.Support{
		AnyProtocol: true,
		Settings: []model.Setting{
			model.SettingR, model.SettingDelay, model.SettingTiming, model.SettingTies, model.SettingLists, model.SettingSelfCalls,
		},
	},
	Reach: reach,
	Cost: func(t search.Task) model.Cost {
		states := forecast(t)
		return search.Loose.Cost(states*6e-6, states*float64(200+20*t.N))
	},
	Run: run,
}

const (
	// maxTrials bounds R and the delay, as all rounds up to the last call are
	// explored one by one.
	maxTrials = 1000
	// maxHorizon is the most rounds that a run is followed for to its broadcast
	// time. Even with maxTrials, the reference does not give a run up so soon,
	// unless dozens of nodes call in vain. Its error then ends the check.
	maxHorizon = 2048
	// maxUsersNodes bounds n for a user's protocol. A pass recurses once for each
	// call up to maxHorizon, and that has to fit in a goroutine's stack.
	maxUsersNodes = 128
	// patience is the most states of a pass in which some run does not end.
	patience = 1 << 18
)

func reach(t search.Task) error {
	if max(t.R, t.Delay) > maxTrials {
		return fmt.Errorf("without reductions, R and the delay can be at most %d", maxTrials)
	}
	if t.Protocol.BuiltIn() {
		return t.Within(measuredReach(t.Params), "without reductions")
	}
	// Nothing is known of how its states grow, so the budget decides.
	if t.N > maxUsersNodes {
		return fmt.Errorf("n=%d is out of reach: a user's protocol is tried up to n=%d, as far as memory allows", t.N, maxUsersNodes)
	}
	return nil
}

// measuredReach returns the largest n for a built-in protocol.
func measuredReach(p model.Params) int { return search.ByR(p, 10, 8, 7) }

// forecast returns about how many states there are. It takes a user's protocol
// to be like reversing, as far as that reaches.
func forecast(t search.Task) float64 {
	t.N = min(t.N, measuredReach(t.Params))
	g := search.ByR(t.Params, search.Growth{N: 6, States: 360, Factor: 5.7}, search.Growth{N: 6, States: 450, Factor: 8.6})
	switch {
	case t.Has(search.Endings) && t.R > 1:
		g = search.Growth{N: 6, States: 80e3 * float64(2*t.R-3), Factor: 15}
	case t.Has(search.Endings), t.Has(search.States):
		g = search.Growth{N: 6, States: 4e3, Factor: 11}
	}
	if t.Timing == model.AnyTiming {
		g.States, g.Factor = 16*g.States, max(g.Factor, 19)
	}
	if t.Protocol == model.Hybrid {
		return math.Pow(g.At(t.N), 0.7)
	}
	return g.At(t.N)
}

// run first tries to follow every run to its end, or until it repeats itself.
// Claims that this leaves open get passes that follow all runs for a fixed number
// of rounds, which grows for as long as a pass stays small. Those can refute a
// claim, but never prove it.
func run(ctx context.Context, t search.Task) ([]search.Finding, error) {
	start, err := model.New(t.Params)
	if err != nil {
		return nil, err
	}
	findings, settled := make([]search.Finding, len(t.Claims)), make([]bool, len(t.Claims))
	for horizon := 0; horizon <= maxHorizon && slices.Contains(settled, false); horizon += horizon/2 + 1 {
		x := newExplorer(ctx, t, horizon)
		x.explore(start)
		limited := search.IsLimit(ctx, x.Err)
		if x.Err != nil && x.Err != errEndless && !limited {
			return nil, x.Err
		}
		for i, old := range findings {
			if settled[i] {
				continue
			}
			f, err := x.finding(i)
			switch {
			case err != nil:
				return nil, err
			case horizon == 0, x.Err == nil && (f.Violated || !old.Violated), f.Violated && !old.Violated:
				findings[i] = f
			case limited && !old.Violated:
				findings[i].Note, findings[i].OutOfMemory = old.Note+"; "+f.Note, f.OutOfMemory
			}
			settled[i] = limited || !f.Unfinished || horizon > 0 && (f.Violated || x.Err != nil || !x.open)
		}
	}
	return findings, nil
}

// finding returns what a pass has found out about claim number i.
func (x *explorer) finding(i int) (search.Finding, error) {
	f, endings := search.Finding{Tally: x.judges[i].Tally(), States: x.States}, x.Claims[i].Subject == search.Endings
	// One turn of a circle stands for all of them, unless the claim counts rounds or calls.
	whole := x.Err == nil && !x.open && !(x.looped && f.Timed)
	switch {
	case f.Fault != nil:
		return f, nil
	case whole:
	case x.Err != nil && !f.Violated:
		return x.CutShort(x.States, x.Err)[i], nil
	case f.Violated && x.Err == nil && x.bounded && !endings && x.earliest[i].Deadline <= x.horizon:
		f.Note = fmt.Sprintf("some runs go on and on, so the counts end with round %d", x.horizon)
	case f.Violated:
		f.Note = fmt.Sprintf("%v, so a shorter counterexample may exist", cmp.Or(x.Err, errEndless))
	case endings || !x.bounded:
		f.Note = errEndless.Error() + ", so not all could be tried"
	default:
		f.Note = fmt.Sprintf("no run fails up to round %d, but some go on and on", x.horizon)
	}
	if !whole {
		f.Tally, f.Unfinished = f.Partial(), true
	}
	if !f.Violated {
		return f, nil
	}
	trace, err := x.witness(i)
	f.Witness = &search.Witness{Trace: trace, Deadline: x.earliest[i].Deadline, Loose: !whole}
	return f, err
}
