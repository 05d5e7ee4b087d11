package model

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// A Setting is a field of [Params] other than the protocol and n.
type Setting string

// The settings, named as on the command line.
const (
	SettingR         Setting = "r"
	SettingDelay     Setting = "delay"
	SettingTiming    Setting = "timing"
	SettingTies      Setting = "ties"
	SettingLists     Setting = "lists"
	SettingSelfCalls Setting = "self-calls"
	SettingLoss      Setting = "loss"
	SettingRetry     Setting = "retry"
	SettingCrashed   Setting = "crashed"
	SettingFanout    Setting = "fanout"
	SettingUntil     Setting = "until"
	SettingDistinct  Setting = "distinct"
	SettingGraph     Setting = "graph"
)

// A Description is all that a program needs to offer a setting, report it and save it.
// For authors of methods.
type Description struct {
	Setting Setting
	// Field names the field of [Params] that holds it.
	Field string
	// Usage is a line of help.
	Usage string
	// Choices are the names of its values, if they have names. The first is the default.
	Choices []string
	// Most is the largest value of a count that n does not bound.
	Most int
	// Format is the first version of the saved files that has it.
	Format int

	// isSet reports whether it differs from its default.
	isSet func(Params) bool
	// value, unless nil, says what the field stands for.
	value func(Params) any
	// phrase has a %v for the value. That of a switch says that it is on.
	phrase string
	// alwaysNamed has [Params.String] give even the default.
	alwaysNamed bool
	// circumstance marks the faults and the goal, which are named after the rules.
	circumstance bool
}

// settings has an entry for each setting, and a new one goes last. The entry makes
// methods refuse the setting until their [Support] names it.
var settings = []Description{
	{
		Setting:     SettingR,
		Field:       "R",
		Usage:       "numbers of trials R of each node; in push-limited, of its copies",
		Most:        MaxR,
		Format:      1,
		isSet:       func(p Params) bool { return p.R != 0 },
		phrase:      "R=%v",
		alwaysNamed: true,
	},
	{
		Setting: SettingDelay,
		Field:   "Delay",
		Usage:   "rounds that a node of reversing waits before its second trial",
		Most:    MaxDelay,
		Format:  1,
		isSet:   func(p Params) bool { return p.Delay != 0 },
		phrase:  "delay %v",
	},
	{
		Setting: SettingTiming,
		Field:   "Timing",
		Usage:   "when random calls are made",
		Choices: timingNames,
		Format:  1,
		isSet:   func(p Params) bool { return p.Timing != RandomLast },
		phrase:  "timing %v",
	},
	{
		Setting:     SettingTies,
		Field:       "Ties",
		Usage:       "order of calls",
		Choices:     tiesNames,
		Format:      1,
		isSet:       func(p Params) bool { return p.Ties != ForwardFirst },
		phrase:      "ties %v",
		alwaysNamed: true,
	},
	{
		Setting:     SettingLists,
		Field:       "Lists",
		Usage:       "lists of quasirandom",
		Choices:     listsNames,
		Format:      1,
		isSet:       func(p Params) bool { return p.Lists != Identical },
		phrase:      "%v lists",
		alwaysNamed: true,
	},
	{
		Setting: SettingSelfCalls,
		Field:   "NoSelfCalls",
		Usage:   "let a node call itself, in protocols without restarts",
		Format:  1,
		isSet:   func(p Params) bool { return p.NoSelfCalls },
		value:   func(p Params) any { return !p.NoSelfCalls },
		phrase:  "self-calls",
	},
	{
		Setting:      SettingLoss,
		Field:        "Loss",
		Usage:        "probabilities that a call is lost, such as 0.1, 10% or 1/10",
		Format:       2,
		isSet:        func(p Params) bool { return !p.Loss.IsZero() },
		phrase:       "loss %v",
		circumstance: true,
	},
	{
		Setting:      SettingRetry,
		Field:        "Retry",
		Usage:        "call the same node again after no answer, in protocols that walk a list",
		Format:       2,
		isSet:        func(p Params) bool { return p.Retry },
		phrase:       "with retries",
		circumstance: true,
	},
	{
		Setting:      SettingCrashed,
		Field:        "Crashed",
		Usage:        "nodes that are dead from the start, such as 3 or 10%",
		Format:       2,
		isSet:        func(p Params) bool { return p.Crashed != 0 },
		phrase:       "%v crashed",
		circumstance: true,
	},
	{
		Setting: SettingFanout,
		Field:   "Fanout",
		Usage:   "numbers of calls of each caller in a round of push, pull, push-pull and push-limited (default 1)",
		Most:    MaxFanout,
		Format:  2,
		isSet:   func(p Params) bool { return p.CallsPerRound() != 1 },
		value:   func(p Params) any { return p.CallsPerRound() },
		phrase:  "fanout %v",
	},
	{
		Setting:      SettingUntil,
		Field:        "Until",
		Usage:        "end T once so many live nodes are informed, such as 90 or 99% (default all)",
		Format:       2,
		isSet:        func(p Params) bool { return p.Goal() != p.Live() },
		value:        func(p Params) any { return p.Goal() },
		phrase:       "until %v are informed",
		circumstance: true,
	},
	{
		Setting: SettingDistinct,
		Field:   "Distinct",
		Usage:   "have a node's calls of one round go to different nodes, in push-limited and other machines",
		Format:  3,
		isSet:   func(p Params) bool { return p.Distinct },
		phrase:  "distinct partners",
	},
	{
		Setting: SettingGraph,
		Field:   "Graph",
		Usage:   "whom each node may call: " + strings.Join(familyNames(), ", ") + ", or a file of edges",
		Format:  4,
		isSet:   func(p Params) bool { return p.Graph != "" },
		phrase:  "graph %v",
	},
}

// Settings returns all settings. For authors of methods.
func Settings() (all []Setting) {
	for _, d := range settings {
		all = append(all, d.Setting)
	}
	return all
}

// Settings returns those that p sets to other than their default. A fanout of
// 1 and a goal of all live nodes are the defaults. For authors of methods.
func (p Params) Settings() (set []Setting) {
	for i := range settings {
		if settings[i].isSet(p) {
			set = append(set, settings[i].Setting)
		}
	}
	return set
}

// Descriptions describes all settings, in the order in which a caption names them.
// For authors of methods.
func Descriptions() []Description {
	var rules, circumstances []Description
	for _, d := range settings {
		d.Choices = slices.Clone(d.Choices)
		if d.circumstance {
			circumstances = append(circumstances, d)
		} else {
			rules = append(rules, d)
		}
	}
	return append(rules, circumstances...)
}

// Value returns the setting's value in p, as a user would give it: a Fanout of 0
// is 1, and self-calls are true unless NoSelfCalls is.
func (d Description) Value(p Params) any {
	if d.value != nil {
		return d.value(p)
	}
	return reflect.ValueOf(p).FieldByName(d.Field).Interface()
}

// Reset returns p with the setting at its default.
func (d Description) Reset(p Params) Params {
	reflect.ValueOf(&p).Elem().FieldByName(d.Field).SetZero()
	return p
}

// Words puts a value of the setting into words, as in "delay 2" or "no self-calls".
func (d Description) Words(value any) string {
	switch value {
	case true:
		return d.phrase
	case false:
		return "no " + d.phrase
	}
	return fmt.Sprintf(d.phrase, value)
}

// named reports whether [Params.String] gives the setting.
func (d Description) named(p Params) bool {
	switch {
	case d.alwaysNamed:
		return p.Protocol.Uses(d.Setting)
	case d.circumstance: // even a goal that is all live nodes
		return d.Reset(p) != p
	}
	return d.isSet(p)
}
