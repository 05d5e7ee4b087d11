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

func (e *epidemic[N]) start() { e.informed, e.uninformed = 1, N(e.p.Live()-1) }

func (e *epidemic[N]) progress() (informed, gaps N) { return e.informed, e.uninformed }

func (e *epidemic[N]) round() (calls, picks sampling.Count) {
	pushes, pulls := e.p.Protocol != model.Pull, e.p.Protocol != model.Push
	knowing, partners := e.informed, N(options(e.p))
	var callers N
	if pushes {
		callers += knowing
	}
	if pulls {
		callers += e.uninformed
	}
	// reach returns how many calls get through to a given set of nodes.
	reach := func(calls, nodes N) N {
		return e.Binomial(e.Binomial(calls, e.arrives, e.lost), nodes, partners-nodes)
	}
	inform := func(news N) { e.informed, e.uninformed = e.informed+news, e.uninformed-news }
	for i := 0; i < e.p.CallsPerRound() && e.uninformed > 0; i++ {
		if pulls {
			inform(reach(e.uninformed, knowing))
		}
		if pushes {
			once, more := e.Occupy(reach(knowing, e.uninformed), e.uninformed)
			inform(once + more)
		}
	}
	calls = sampling.Product(int(callers), e.p.CallsPerRound())
	return calls, calls
}
