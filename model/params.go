package model

import (
	"fmt"
	"strings"
)

// Limits on [Params].
const (
	MaxR     = 1 << 20
	MaxDelay = 1 << 20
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
}

// A Setting is a field of [Params] that only some protocols use.
type Setting string

// The settings, named as on the command line.
const (
	SettingR         Setting = "r"
	SettingDelay     Setting = "delay"
	SettingTiming    Setting = "timing"
	SettingTies      Setting = "ties"
	SettingLists     Setting = "lists"
	SettingSelfCalls Setting = "self-calls"
)

// Validate reports the first field of p that is out of range, or set although
// the protocol has no use for it.
func (p Params) Validate() error {
	if _, ok := registry[p.Protocol]; !ok {
		return unknown("protocol", string(p.Protocol), protocolNames())
	}
	for _, field := range []struct {
		setting Setting
		set     bool
	}{
		{SettingR, p.R != 0},
		{SettingDelay, p.Delay != 0},
		{SettingTiming, p.Timing != RandomLast},
		{SettingTies, p.Ties != ForwardFirst},
		{SettingLists, p.Lists != Identical},
		{SettingSelfCalls, p.NoSelfCalls},
	} {
		if field.set && !p.Protocol.Uses(field.setting) {
			return fmt.Errorf("protocol %s has no use for the setting %q", p.Protocol, field.setting)
		}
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
	}
	return nil
}

// String describes p by the settings that its protocol uses, as in
// "reversing, n=8, R=1, ties forward-first".
func (p Params) String() string {
	parts := []string{string(p.Protocol), fmt.Sprintf("n=%d", p.N)}
	add := func(when bool, format string, args ...any) {
		if when {
			parts = append(parts, fmt.Sprintf(format, args...))
		}
	}
	add(p.Protocol.Uses(SettingR), "R=%d", p.R)
	add(p.Delay != 0, "delay %d", p.Delay)
	add(p.Timing != RandomLast, "timing %s", p.Timing)
	add(p.Protocol.Uses(SettingTies), "ties %s", p.Ties)
	add(p.Protocol.Uses(SettingLists), "%s lists", p.Lists)
	add(p.NoSelfCalls, "no self-calls")
	return strings.Join(parts, ", ")
}
