package census

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/model"
)

// checkInformer fails if uninformed nodes alone can have said all that a newly informed
// cell has heard. Counts do not tell who has, but the reference fails in such a run.
func (r *Round) checkInformer(c *cell) error {
	for f := r.facts[c.heard]; f.kind != model.AskNothing; f = r.facts[f.earlier] {
		if f.times > 0 && !r.uninformedCanSay(f, c.state) {
			return nil
		}
	}
	return fmt.Errorf("the protocol %s has a bug: a node in the state %v comes to the informed state %v, "+
		"though it may have heard no informed node", r.p.Protocol, c.state, c.next.To)
}

// uninformedCanSay reports whether an uninformed node can have the fact from its like.
func (r *Round) uninformedCanSay(f fact, listener *model.MachineState) bool {
	missing := f.times
	for _, g := range r.census {
		if g.State.Informed || g.State.Says != f.message {
			continue
		}
		nodes := g.Nodes
		if g.State == listener {
			nodes -= r.barred
		}
		each := g.State.Calls
		if f.kind == model.AskAnswers {
			each = listener.Calls
		}
		if r.p.Distinct {
			each = min(each, 1)
		}
		missing -= min(nodes, f.times) * each
	}
	return missing <= 0
}
