package model

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

// Limits on [Params].
const (
	MaxR      = 1 << 20
	MaxDelay  = 1 << 20
	MaxFanout = 1 << 10
)

// Params name a protocol and its settings. Apart from Protocol, N and R, the
// zero value of each field is the paper's choice. A field that the protocol
// has no use for must be zero.
type Params struct {
	Protocol Protocol `json:"protocol"`
	// N is the number of nodes.
	N int `json:"n"`
	// R is the number of trials of each node, in protocols with restarts.
	R int `json:"r"`
	// Delay is the number of rounds a node waits before its second trial. As
	// far as the broadcast time goes, a delay of N or more is endless.
	Delay  int    `json:"delay,omitzero"`
	Timing Timing `json:"timing"`
	Ties   Ties   `json:"ties"`
	Lists  Lists  `json:"lists,omitzero"`
	// NoSelfCalls takes each node off its own list.
	NoSelfCalls bool `json:"no_self_calls,omitzero"`

	// Loss is the probability that a call is lost, in both directions.
	Loss Probability `json:"loss,omitzero"`
	// Retry has a caller that gets no answer call the same node again next
	// round. Otherwise it carries on as after a success.
	Retry bool `json:"retry,omitzero"`
	// Crashed is the number of nodes that never call or answer. They are a
	// uniform subset of all but node 0, and the others are live.
	Crashed int `json:"crashed,omitzero"`
	// Fanout is the number of calls that a caller makes in a round. 0 stands for 1.
	Fanout int `json:"fanout,omitzero"`
	// Until is the goal: T is the first round after which so many live nodes are
	// informed. 0 stands for all of them.
	Until int `json:"until,omitzero"`
	// Distinct has the calls that a node of a [Machine] makes in one round go to
	// different nodes. If there are too few of those, it makes fewer calls.
	Distinct bool `json:"distinct,omitzero"`
	// Graph has each node call only those on its list.
	Graph Graph `json:"graph,omitzero"`
}

// Live returns the number of nodes that have not crashed.
func (p Params) Live() int { return p.N - p.Crashed }

// Goal returns the number of live nodes to be informed.
func (p Params) Goal() int { return cmp.Or(p.Until, p.Live()) }

// CallsPerRound returns the number of calls that a caller makes in a round.
func (p Params) CallsPerRound() int { return max(p.Fanout, 1) }

// Partners returns the number of nodes that a random call may go to. Without
// self-calls a node still calls itself if it is the only one. On a graph it is only
// the most that a list can have: see [Turn.Degree].
func (p Params) Partners() int {
	if (p.NoSelfCalls || p.Graph != "") && p.N > 1 {
		return p.N - 1
	}
	return p.N
}

// Faulty reports whether a call can go unanswered.
func (p Params) Faulty() bool { return !p.Loss.IsZero() || p.Crashed > 0 }

// Validate reports the first field of p that is out of range, or set although
// the protocol has no use for it.
func (p Params) Validate() error {
	if p.Protocol.rules() == nil {
		return unknown("protocol", string(p.Protocol), Protocols())
	}
	for _, setting := range p.Settings() {
		if p.Protocol.Uses(setting) {
			continue
		}
		if setting == SettingGraph && p.Protocol.BuiltIn() {
			return fmt.Errorf("protocol %s takes no graph: it needs every node to reach all others by their numbers, "+
				"as the paper says in section 1.3", p.Protocol)
		}
		err := fmt.Errorf("protocol %s has no use for the setting %q", p.Protocol, setting)
		if advice := p.Protocol.HowToUse(setting); advice != "" {
			return fmt.Errorf("%w: %s", err, advice)
		}
		return err
	}
	switch {
	case p.N < 1:
		return fmt.Errorf("n is %d, but must be at least 1", p.N)
	case p.Protocol.Uses(SettingR) && (p.R < 1 || p.R > MaxR):
		return fmt.Errorf("the number of trials R is %d, but must be from 1 to %d", p.R, MaxR)
	case p.Delay < 0 || p.Delay > MaxDelay:
		return fmt.Errorf("the delay is %d, but must be from 0 to %d", p.Delay, MaxDelay)
	case int(p.Timing) >= len(timingNames):
		return unknown("timing", p.Timing.String(), timingNames)
	case int(p.Ties) >= len(tiesNames):
		return unknown("tie rule", p.Ties.String(), tiesNames)
	case int(p.Lists) >= len(listsNames):
		return unknown("kind of lists", p.Lists.String(), listsNames)
	case p.Crashed < 0 || p.Crashed >= p.N:
		return fmt.Errorf("%d nodes are to crash, but at n=%d from 0 to %d can, as node 0 starts the rumor", p.Crashed, p.N, p.N-1)
	case p.Retry && p.Crashed > 0:
		return errors.New("retries cannot be combined with crashed nodes, as a caller would wait for ever")
	case p.Fanout < 0 || p.Fanout > MaxFanout:
		return fmt.Errorf("the fanout is %d, but must be from 1 to %d", p.Fanout, MaxFanout)
	case p.Until < 0 || p.Until > p.Live():
		return fmt.Errorf("the goal is %d informed nodes, but must be from 1 to the %d live ones", p.Until, p.Live())
	}
	return p.Overlay().validate(p.N)
}

// String describes p by the settings that its protocol uses, as in
// "reversing, n=8, R=1, ties forward-first".
func (p Params) String() string {
	parts := []string{string(p.Protocol), fmt.Sprintf("n=%d", p.N)}
	for _, d := range Descriptions() {
		if d.named(p) {
			parts = append(parts, d.Words(d.Value(p)))
		}
	}
	return strings.Join(parts, ", ")
}
