package nodewise

import (
	"context"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
)

// A run is played a round at a time, from the end of round 0.
type run interface {
	playRound(ctx context.Context) error
	totals() totals
	// stopped reports whether no node will call again.
	stopped() bool
	// messages is asked only at the end: see [sampling.Outcome].
	messages() int
}

// totals are those of the rounds played so far.
type totals struct{ rounds, informed, calls, picks int }

// An observer plays runs for as long as their outcomes need.
type observer struct {
	goal, live int
	// enough is the number of informed nodes at which the outcome is known. It is
	// more than live if only the end of the run will do.
	enough     int
	keepsCurve bool
	curve      []int
}

func newObserver(p model.Params, extras sampling.Extras) *observer {
	ob := &observer{goal: p.Goal(), live: p.Live(), enough: p.Goal(), keepsCurve: extras.Curve}
	switch stops := p.Protocol.Stops(); {
	case stops && !p.AlwaysReachesGoal():
		// The messages need every call, unless all that are to come must fail.
		ob.enough = ob.live + 1
	case stops || extras.PastGoal():
		ob.enough = ob.live
	}
	return ob
}

// outcome plays r. The curve in the result holds until the next call.
func (ob *observer) outcome(ctx context.Context, r run) (o sampling.Outcome, err error) {
	now := r.totals()
	ob.curve = append(ob.curve[:0], now.informed)
	for now.informed < ob.enough && !r.stopped() {
		before := now
		if err := r.playRound(ctx); err != nil {
			return o, err
		}
		now = r.totals()
		if before.informed < ob.goal {
			o.Time = now.rounds
			o.Calls = sampling.CountOf(now.calls)
			o.Picks = sampling.CountOf(now.picks)
		}
		if now.informed > before.informed {
			o.LastNews = now.rounds
			ob.extendCurve(before, now)
		}
	}
	if now.informed < ob.goal {
		o.Never = true
		o.Time = 0
		o.Left = ob.live - now.informed
	}
	o.Messages = sampling.CountOf(r.messages())
	o.Final = now.informed
	if ob.keepsCurve {
		o.Informed = ob.curve
	}
	return o, nil
}

func (ob *observer) extendCurve(before, now totals) {
	if !ob.keepsCurve {
		return
	}
	for len(ob.curve) < now.rounds { // rounds that informed nobody
		ob.curve = append(ob.curve, before.informed)
	}
	ob.curve = append(ob.curve, now.informed)
}
