package exhaustive

import (
	"math/big"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Claim is a named statement that [Check] can decide.
type Claim struct {
	name, statement string
	// protocols are those the claim is about; nil stands for all.
	protocols []model.Protocol
	// margin is taken off every bound.
	margin int
	// chance, if not nil, gives Result.Probability.
	chance func(model.Params) *big.Rat

	subject search.Subject
	// One of the following says what is claimed, as the subject calls for.
	onView   func(View, *Expect)
	onState  func(*model.State, *Expect)
	onEnding func(model.Params, search.Ending) (slack int, finding string)
	rivalry  search.Rivalry
}

// NewClaim returns the claim that everything rule expects comes true, in every
// continuation of every reachable state.
//
// The rule is called at the end of each round from round 0 on, as long as some
// node is uninformed, once with each node as the origin of the View. It may be
// called concurrently, must depend on the View alone, and must keep neither
// argument. A View shows only what the reductions preserve, so no reduction
// can change the verdict.
func NewClaim(name, statement string, rule func(View, *Expect)) Claim {
	return Claim{name: name, statement: statement, subject: search.Views, onView: rule}
}

// NewStateClaim is like [NewClaim] for a rule that needs more than a [View]
// shows. The rule is called once for each state of the reference, with node 0
// as the origin, and must not change it. Such a claim is always checked without
// reductions, which limits n to about 8.
func NewStateClaim(name, statement string, rule func(*model.State, *Expect)) Claim {
	return Claim{name: name, statement: statement, subject: search.States, onState: rule}
}

// Name returns the claim's name.
func (c Claim) Name() string { return c.name }

// Statement returns the claim in words.
func (c Claim) Statement() string { return c.statement }

// AppliesTo reports whether the claim makes sense for the protocol.
func (c Claim) AppliesTo(p model.Protocol) bool {
	return (p == model.Reversing || p == model.Hybrid) && (c.protocols == nil || slices.Contains(c.protocols, p))
}

// Tightened returns the claim with each of its bounds on rounds or messages
// made tighter by k. A counterexample for k=1 is a run that meets the original
// bound exactly. Claims that compare two protocols have no such bound, and are
// returned as they are.
func (c Claim) Tightened(k int) Claim {
	if !c.compares() {
		c.margin += k
	}
	return c
}

func (c Claim) compares() bool { return c.subject == search.Pairs || c.subject == search.Laws }
