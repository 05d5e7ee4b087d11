package exhaustive

import (
	"fmt"
	"reflect"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Census tells how many live nodes of a [model.Machine] are in each state at the
// end of a round. It does not tell the round, so a claim about it can be proved even
// if runs go on for ever.
type Census[S any] struct {
	// Params have a Fanout of at least 1.
	model.Params
	groups model.Census
}

// NewCensusClaim returns the claim that everything rule expects is true of every
// census that a machine can reach, from round 0 until no state can change any more.
// The claim applies to the machines whose states have the type S. With S = any, those
// are all, [model.PushLimited] included.
//
// The rule is called under the same terms as that of [NewClaim]. A Census names no
// node, so the rule cannot use [Expect.Informed] or [Expect.Done].
func NewCensusClaim[S any](name, statement string, rule func(Census[S], *Expect)) Claim {
	c := Claim{
		name:       name,
		statement:  statement,
		userRule:   true,
		subject:    search.Censuses,
		stateType:  reflect.TypeFor[S]().String(),
		takesState: isA[S],
	}
	if rule != nil {
		c.onCensus = func(p model.Params, groups model.Census, e *Expect) {
			p.Fanout = p.CallsPerRound()
			rule(Census[S]{p, groups}, e)
		}
	}
	return c
}

// Count returns the number of live nodes whose state passes the test.
func (c Census[S]) Count(test func(S) bool) int {
	return c.count(func(s *model.MachineState) bool {
		if !isA[S](s.Value) {
			panic(fmt.Sprintf("the state %v is no %v", s, reflect.TypeFor[S]()))
		}
		state, _ := s.Value.(S) // it may be a nil interface
		return test(state)
	})
}

// Informed returns the number of nodes that have the rumor.
func (c Census[S]) Informed() int {
	return c.count(func(s *model.MachineState) bool { return s.Informed })
}

// Uninformed returns the number of live nodes that lack the rumor.
func (c Census[S]) Uninformed() int { return c.Live() - c.Informed() }

// Silent returns the number of nodes that have the rumor, and make no call in the
// next round. In [model.PushLimited], they have sent all their copies.
func (c Census[S]) Silent() int {
	return c.count(func(s *model.MachineState) bool { return s.Informed && s.Calls == 0 })
}

func (c Census[S]) count(test func(*model.MachineState) bool) (nodes int) {
	for _, g := range c.groups {
		if test(g.State) {
			nodes += g.Nodes
		}
	}
	return nodes
}

func isA[S any](value any) bool {
	if value == nil {
		return reflect.TypeFor[S]().Kind() == reflect.Interface
	}
	_, ok := value.(S)
	return ok
}

// foreignType returns the type of a state of round 0 that is not of the claim's, or "".
// A machine with a bug has none, so that checking it tells the bug.
func (c Claim) foreignType(machine model.Protocol) string {
	p := model.Params{Protocol: machine, N: 2}
	if machine.Uses(model.SettingR) {
		p.R = 1
	}
	chart, err := model.ChartOf(p)
	if err != nil {
		return ""
	}
	for _, state := range []any{chart.Source.Value, chart.Others.Value} {
		if !c.takesState(state) {
			return fmt.Sprintf("%T", state)
		}
	}
	return ""
}
