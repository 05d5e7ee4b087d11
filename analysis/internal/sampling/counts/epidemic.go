package counts

import (
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/draw"
	"github.com/rumorcheck/rumorcheck/model"
)

// An epidemic plays push, pull and push-pull, in which all live nodes are alike.
type epidemic[N draw.Number] struct {
	draw.Source[N]
	p model.Params
	// These are the odds of a call.
	arrives, lost N
	// Both count live nodes. In means, neither follows accurately from the other.
	informed, uninformed N
}

func newEpidemic[N draw.Number](p model.Params, source draw.Source[N]) *epidemic[N] {
	arrives, lost := sampling.Odds(p.Loss)
	return &epidemic[N]{Source: source, p: p, arrives: N(arrives), lost: N(lost)}
}

func (e *epidemic[N]) start() {
	e.informed = 1
	e.uninformed = N(e.p.Live() - 1)
}

func (e *epidemic[N]) progress() (informed, gaps N) { return e.informed, e.uninformed }

func (e *epidemic[N]) round() (calls, picks sampling.Count) {
	pushes := e.p.Protocol != model.Pull
	pulls := e.p.Protocol != model.Push
	// Only those who knew the rumor before this round pass it on.
	knowing := e.informed
	var callers N
	if pushes {
		callers += knowing
	}
	if pulls {
		callers += e.uninformed
	}
	for i := 0; i < e.p.CallsPerRound() && e.uninformed > 0; i++ {
		if pulls {
			e.inform(e.reach(e.uninformed, knowing))
		}
		if pushes {
			arrived := e.reach(knowing, e.uninformed)
			once, more := e.Occupy(arrived, e.uninformed)
			e.inform(once + more)
		}
	}
	calls = sampling.Product(int(callers), e.p.CallsPerRound())
	return calls, calls
}

// reach returns how many of the calls get through to a set of so many nodes.
func (e *epidemic[N]) reach(calls, nodes N) N {
	arrived := e.Binomial(calls, e.arrives, e.lost)
	return e.Binomial(arrived, nodes, N(e.p.Partners())-nodes)
}

func (e *epidemic[N]) inform(news N) {
	e.informed += news
	e.uninformed -= news
}
