package exhaustive

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Claim is a named statement that [Check] can decide.
type Claim struct {
	name, statement string
	// only, unless nil, lists the protocols that the claim is about.
	only []model.Protocol
	// reversal says that of the built-in protocols it is about reversing alone.
	reversal bool
	// needs are what a user's protocol has to declare.
	needs []need
	// noCrashes and noDelay say that the claim is refused with that setting.
	noCrashes, noDelay bool
	// userRule says that the rule is a user's, and so is tested for purity as it is used.
	userRule bool
	// margin is taken off every bound.
	margin int
	// chance, if not nil, gives Result.Probability.
	chance func(model.Params) *big.Rat

	subject search.Subject
	// One of the following says what is claimed, as the subject calls for.
	onView   func(View, *Expect)
	onState  func(*model.State, *Expect)
	onEnding func(Ending, *Expect)
	onCensus func(model.Params, model.Census, *Expect)
	rivalry  search.Rivalry
	// stateType names the S of a claim about censuses, and takesState reports
	// whether a value is one.
	stateType  string
	takesState func(any) bool
	// memory, unless nil, is what onState needs of the calls so far.
	memory *search.Memory
	// byRole shows onView each role of a node, even those that look alike.
	byRole bool
	// finding, unless nil, says what is wrong with an ending that fails. It
	// returns "" if the ending speaks for itself.
	finding func(Ending) string
}

// A need is something that a claim asks of a protocol's definition.
type need struct {
	what string
	met  func(model.Protocol) bool
}

// NewClaim returns the claim that everything rule expects comes true, in every
// continuation of every reachable state.
//
// The rule is called at the end of each round from round 0 on, as long as some
// node is uninformed, with each node as the origin of the View. A View shows only
// what the reductions preserve, so no reduction can change the verdict.
//
// The rule may be called concurrently, must depend on the View alone, and must keep
// neither argument. To test that, it is called again on Views that it has seen, and
// the check ends with an error if it expects something else. A rare dependence can
// pass that test.
func NewClaim(name, statement string, rule func(View, *Expect)) Claim {
	return Claim{name: name, statement: statement, userRule: true, subject: search.Views, onView: rule}
}

// NewStateClaim is like [NewClaim] for a rule that needs more than a [View]
// shows. The rule is called for each state of the reference at the end of a
// round, from round 0 to the one that informs the last node. Node 0 is the
// origin, and the state is a copy for the rule alone. Such a claim is always
// checked without reductions, which limits n to about 8 for reversing.
func NewStateClaim(name, statement string, rule func(*model.State, *Expect)) Claim {
	return Claim{name: name, statement: statement, userRule: true, subject: search.States, onState: rule}
}

// NewRunClaim returns the claim that everything rule expects is true of every
// whole run. The rule is called for each way in which a run can come out,
// under the same terms as that of [NewClaim]. An Ending has no nodes, so the rule
// cannot use [Expect.Informed] or [Expect.Done].
func NewRunClaim(name, statement string, rule func(Ending, *Expect)) Claim {
	return Claim{name: name, statement: statement, userRule: true, subject: search.Endings, onEnding: rule}
}

// Name returns the claim's name.
func (c Claim) Name() string { return c.name }

// Statement returns the claim in words.
func (c Claim) Statement() string { return c.statement }

// Covers returns the rounds that the claim speaks of.
func (c Claim) Covers() Rounds {
	switch c.subject {
	case search.Views:
		return BeforeLastRound
	case search.States, search.Pairs:
		return ThroughLastRound
	case search.Censuses:
		return EveryRound
	}
	return WholeRuns
}

// AppliesTo reports whether the claim makes sense for the protocol. A claim of
// your own does for reversing, hybrid and every user's protocol. One of the
// paper's does for a user's protocol if its definition declares what the claim
// speaks of: walks, trials, or that every node stops. To a [model.Machine], only
// claims from [NewCensusClaim] apply, and those to nothing else.
func (c Claim) AppliesTo(p model.Protocol) bool {
	switch {
	case !c.allows(p):
		return false
	case c.subject == search.Censuses:
		return p.IsMachine() && c.foreignType(p) == ""
	case p.IsMachine():
		return false
	case p.BuiltIn():
		ruledOut := c.reversal && p != model.Reversing
		return slices.Contains(checkedBuiltIns, p) && !ruledOut
	}
	return slices.Contains(model.Protocols(), p) && c.unmet(p) == ""
}

// TakesCrashes reports whether the claim can be checked with crashed nodes. All
// can but [Deadlines], the steps in the proofs of the theorems, and those that
// compare two protocols.
func (c Claim) TakesCrashes() bool { return !c.compares() && !c.byRole && !c.noCrashes }

// allows reports whether [Claim.Only] has left the claim for the protocol.
func (c Claim) allows(p model.Protocol) bool { return c.only == nil || slices.Contains(c.only, p) }

// unmet returns a need that the protocol does not meet, or "".
func (c Claim) unmet(p model.Protocol) string {
	for _, n := range c.needs {
		if !n.met(p) {
			return n.what
		}
	}
	return ""
}

// Only returns the claim for none but the given protocols.
func (c Claim) Only(protocols ...model.Protocol) Claim {
	c.only = slices.DeleteFunc(append([]model.Protocol{}, protocols...), func(p model.Protocol) bool {
		return !c.allows(p)
	})
	return c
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

// hasRule reports whether c has a function that judges single runs.
func (c Claim) hasRule() bool {
	return c.onView != nil || c.onState != nil || c.onEnding != nil || c.onCensus != nil
}

// maxMargin keeps sums of rounds in range.
const maxMargin = math.MaxInt32 / 4

// validateRule says why c cannot be checked at all, if it cannot.
func (c Claim) validateRule() error {
	switch {
	case !c.hasRule() && !c.compares():
		return fmt.Errorf("the claim %q has no rule", c.name)
	case c.margin < -maxMargin || c.margin > maxMargin:
		return fmt.Errorf("%s is tightened by %d, but the most either way is %d", c.name, c.margin, maxMargin)
	}
	return nil
}

// validateSettings says why c cannot be checked with the settings of p, if it cannot.
func (c Claim) validateSettings(p model.Params) error {
	switch {
	case p.Graph != "":
		return fmt.Errorf("%s cannot be checked on a graph, as claims and searches have every node call any other: "+
			"exact or simulate gives T on a graph", c.name)
	case p.Crashed != 0 && !c.TakesCrashes():
		return fmt.Errorf("%s cannot be checked with crashed nodes", c.name)
	case p.Delay != 0 && c.noDelay:
		return fmt.Errorf("%s is a claim about the protocol without a delay", c.name)
	}
	return nil
}

// validateForRun is validate for a single run, in which even a machine's nodes have names.
func (c Claim) validateForRun(p model.Protocol) error {
	aboutNames := c.subject != search.Censuses
	if p.IsMachine() && aboutNames && c.allows(p) && c.unmet(p) == "" {
		return c.validateRule()
	}
	return c.validate(p)
}

// validate says why c cannot be checked on the protocol, if it cannot.
func (c Claim) validate(p model.Protocol) error {
	if err := c.validateRule(); err != nil {
		return err
	}
	switch {
	case c.AppliesTo(p):
		return nil
	case !c.allows(p) && len(c.unknownProtocols()) > 0:
		return fmt.Errorf("%s is narrowed by Only to %s, and no protocol has the name %q", c.name, c.about(), c.unknownProtocols()[0])
	case c.subject == search.Censuses && !p.IsMachine():
		return fmt.Errorf("%s is a claim about the census of a machine, and %s is no machine", c.name, p)
	case c.subject == search.Censuses && c.foreignType(p) != "":
		return fmt.Errorf("%s is a claim about states of the type %s, and those of %s have the type %s", c.name, c.stateType, p, c.foreignType(p))
	case c.subject != search.Censuses && p.IsMachine():
		return fmt.Errorf("%s cannot be checked on the machine %s, whose nodes have no names: "+
			"state a claim about their counts with exhaustive.NewCensusClaim", c.name, p)
	case !p.IsMachine() && p.BuiltIn() && !slices.Contains(checkedBuiltIns, p):
		return fmt.Errorf("the checker does not take the protocol %s: it takes reversing, hybrid and users' own, "+
			"and exact or simulate gives T for the others", p)
	case !p.BuiltIn() && c.unmet(p) != "":
		return fmt.Errorf("%s needs a protocol that %s, and the definition of %s does not say so", c.name, c.unmet(p), p)
	}
	return fmt.Errorf("%s is a claim about %s, not %s", c.name, c.about(), p)
}

// unknownProtocols returns the names given to [Claim.Only] that no protocol has.
func (c Claim) unknownProtocols() []model.Protocol {
	return slices.DeleteFunc(slices.Clone(c.only), func(p model.Protocol) bool {
		return slices.Contains(model.Protocols(), p)
	})
}

// checkedBuiltIns are the built-in protocols that the checker takes.
var checkedBuiltIns = []model.Protocol{model.Reversing, model.Hybrid}

// about names the protocols that c is narrowed to, or else the built-in ones that
// it speaks of.
func (c Claim) about() string {
	protocols := c.only
	if protocols == nil {
		protocols = checkedBuiltIns
	}
	var names []string
	for _, p := range protocols {
		ruledOut := c.reversal && p == model.Hybrid
		if !ruledOut && !slices.Contains(names, string(p)) {
			names = append(names, string(p))
		}
	}
	return cmp.Or(strings.Join(names, " and "), "no protocol")
}
