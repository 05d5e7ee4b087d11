package model

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// A Protocol is the name of a rumor-spreading protocol.
type Protocol string

// A Definition is the rules of a protocol. Its functions may be called
// concurrently, must depend on the [Turn] alone, and must not keep it. To test
// that, some turns are played several times: see [State.Err].
type Definition struct {
	// Name is made of lower-case letters, digits and hyphens.
	Name Protocol
	// Uses lists the settings that mean something to the protocol. The model
	// itself carries out the timing, ties, self-calls, retries and fanout, and
	// [Turn.EndTrial] R and the delay. Loss, crashes and the goal need no entry,
	// as they apply to every protocol. For retries, a node must pick only in the
	// mode [Random], and otherwise call its Target. A definition that reads R
	// must list [SettingR]. One that lists [SettingGraph] may call only its picks and
	// each [Turn.Neighbour].
	Uses []Setting
	// Stops promises that every node stops in the end.
	Stops bool
	// Symmetric promises that names make no difference, which takes check and exact
	// much further. Start may tell node 0 from the others, but not those from each
	// other. No later turn may depend on the ID or the Informer. If the ring is
	// turned, and with it the Anchor, the Target and the pick, the turn must turn
	// too: so Own may hold a distance, but no node's number. A place that is not
	// in use may be left at a constant.
	//
	// The promise is for identical lists and with self-calls, and is not used under
	// other settings. It is tested on each turn that it is used for, under every id
	// and every rotation.
	Symmetric bool
	// Own is the state of its own that each node begins with: see [Turn.Own].
	Own []int

	// Start, unless nil, is called for each live node in round 0. It finds
	// node 0 in the mode [Random] and trial 1, and the others [Idle].
	Start func(*Turn)
	// Learn, unless nil, is called for a node when the rumor reaches it. It
	// finds the node in the mode Random and trial 1, even if it had stopped.
	Learn func(*Turn)
	// Call is called in each round for each node that was calling when the
	// round began. It makes one call, and prepares the next. Under fanout it is
	// called that many times, unless it stops the node: see [Turn.Stop].
	Call func(*Turn)
}

// rules are a registered Definition. For a machine, that has no functions.
type rules struct {
	// A user's functions are wrapped in [checkForBugs] and [testPurity].
	Definition
	// checked has the functions wrapped in checkForBugs alone.
	checked    Definition
	properties properties
	tallies    cache[tally]
	machine    *erasedMachine
}

var registry = struct {
	sync.RWMutex
	rules map[Protocol]*rules
}{rules: map[Protocol]*rules{}}

func init() {
	const classic = builtIn | completes | measured
	limited, err := pushLimited.rules()
	if err != nil {
		panic(err)
	}
	limited.properties = builtIn | replaceable
	for _, r := range []*rules{
		limited,
		{Definition: reversing, properties: classic},
		{Definition: hybrid, properties: classic},
		{Definition: quasirandom, properties: classic | onlyPushes},
		{Definition: push, properties: classic | epidemic | onlyPushes},
		{Definition: pull, properties: classic | epidemic | onlyPulls},
		{Definition: pushPull, properties: classic | epidemic},
		{Definition: doubling, properties: classic},
		{Definition: flood, properties: builtIn | replaceable | floods | onlyPushes},
	} {
		if err := register(r); err != nil {
			panic(err)
		}
	}
}

// Register makes a protocol known under its name to all of rumorcheck. It fails
// if the definition is invalid or the name is taken. Bugs that show only in a
// run are reported by [State.Err].
func Register(d Definition) error {
	d.Uses = slices.Clone(d.Uses)
	d.Own = slices.Clone(d.Own)
	return register(&rules{Definition: d})
}

func register(r *rules) error {
	if err := r.validate(); err != nil {
		return fmt.Errorf("cannot define the protocol %q: %w", r.Name, err)
	}
	r.checked = r.wrap(checkForBugs)
	if !r.has(builtIn) {
		r.Definition = r.checked.wrap(testPurity)
	}
	registry.Lock()
	defer registry.Unlock()
	for name, other := range registry.rules {
		if !sameName(string(name), string(r.Name)) {
			continue
		}
		if !other.has(replaceable) {
			return fmt.Errorf("cannot define the protocol %q: the name is taken by %s", r.Name, name)
		}
		delete(registry.rules, name)
	}
	registry.rules[r.Name] = r
	return nil
}

var protocolName = regexp.MustCompile(`^[a-z][a-z0-9]*(-[a-z0-9]+)*$`)

func (r *rules) validate() error {
	d := &r.Definition
	uses := func(s Setting) bool { return slices.Contains(d.Uses, s) }
	for _, s := range d.Uses {
		if !slices.Contains(Settings(), s) {
			return unknown("setting", string(s), Settings())
		}
	}
	switch {
	case !protocolName.MatchString(string(d.Name)):
		return errors.New("a name is lower-case letters, digits and single hyphens, and begins with a letter")
	case r.machine != nil: // which has its own checks
	case d.Call == nil:
		return errors.New("it has no Call function")
	case uses(SettingDistinct):
		return errors.New("distinct calls are for machines: a definition can name the nodes that Pick is to leave out")
	case uses(SettingDelay) && !uses(SettingR):
		return errors.New("a delay comes after the first trial, so it needs the setting r")
	case uses(SettingFanout) && (uses(SettingTies) || uses(SettingRetry)):
		return errors.New("fanout cannot be combined with ties or retries")
	}
	return nil
}

// rules returns nil for a protocol that is not registered.
func (p Protocol) rules() *rules {
	registry.RLock()
	defer registry.RUnlock()
	return registry.rules[p]
}

// Protocols returns all protocols in alphabetical order.
func Protocols() []Protocol {
	registry.RLock()
	defer registry.RUnlock()
	return slices.Sorted(maps.Keys(registry.rules))
}

// Uses reports whether the setting means anything to the protocol.
func (p Protocol) Uses(s Setting) bool {
	r := p.rules()
	if r == nil {
		return false
	}
	appliesToAll := s == SettingLoss || s == SettingCrashed || s == SettingUntil
	return appliesToAll || slices.Contains(r.Uses, s)
}

// HowToUse tells the author of a protocol how to make it take a setting that it does
// not use. It returns "" for a built-in protocol, and if listing the setting is not enough.
// For authors of methods.
func (p Protocol) HowToUse(s Setting) string {
	r := p.rules()
	if r == nil || r.has(builtIn) || r.machine != nil && !slices.Contains(machineSettings, s) {
		return ""
	}
	extended := rules{Definition: r.Definition, machine: r.machine}
	extended.Uses = append(slices.Clip(r.Uses), s)
	if extended.validate() != nil {
		return ""
	}
	constant := "model.Setting"
	for word := range strings.SplitSeq(string(s), "-") {
		constant += strings.ToUpper(word[:1]) + word[1:]
	}
	return fmt.Sprintf("if %s is meant to take it, add %s to its Uses", p, constant)
}

// Stops reports whether all nodes stop calling in the end. Only then does a
// run have a number of messages.
func (p Protocol) Stops() bool {
	r := p.rules()
	return r != nil && r.Stops
}

// Symmetric reports whether the protocol makes the promise of [Definition.Symmetric].
func (p Protocol) Symmetric() bool {
	r := p.rules()
	return r != nil && r.Symmetric
}

// UnmarshalText reads a protocol's name, in any letter case.
func (p *Protocol) UnmarshalText(text []byte) error {
	all := Protocols()
	i, err := lookUp("protocol", string(text), all)
	if err == nil {
		*p = all[i]
	}
	return err
}
