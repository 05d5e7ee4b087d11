package model

import (
	"fmt"
	"slices"
	"strings"
)

// Timing says when in a round the random calls are made.
type Timing uint8

const (
	// RandomLast is the paper's rule: random calls follow all others.
	RandomLast Timing = iota
	// AnyTiming drops that rule, so that a round's callers form one group.
	// [ForwardFirst] and [BackwardFirst] then make the random calls first,
	// which is the order that Observation 3 describes.
	AnyTiming
)

// Ties is the order of the calls that the [Timing] leaves in one group.
type Ties uint8

const (
	// ForwardFirst orders by direction, then trial number, then node id.
	ForwardFirst Ties = iota
	// BackwardFirst is ForwardFirst with the directions exchanged.
	BackwardFirst
	// ByID orders by node id alone.
	ByID
	// RandomTies asks the [Chooser], and stands for a uniformly random order.
	RandomTies
	// AnyTies asks the [Chooser], and stands for a scheduler that sees the
	// past but no pick before it is made.
	AnyTies
)

// Open reports whether the rule leaves the order of the calls to the [Chooser].
func (t Ties) Open() bool { return t == RandomTies || t == AnyTies }

// Lists says in which cyclic order the nodes of [Quasirandom] call.
type Lists uint8

const (
	// Identical gives every node the order of the ring.
	Identical Lists = iota
	// Shuffled gives every node a uniformly random order of its own.
	Shuffled
)

// Mode says what a node does next.
type Mode uint8

const (
	Idle     Mode = iota // waits for the rumor
	Random               // picks its target
	Forward              // calls its target, and walks up the ring
	Backward             // calls its target, and walks down the ring
	Stopped              // makes no more calls
	Crashed              // never calls or answers
)

var (
	timingNames = []string{"random-last", "any"}
	tiesNames   = []string{"forward-first", "backward-first", "id", "random", "any"}
	listsNames  = []string{"identical", "shuffled"}
	modeNames   = []string{"idle", "random", "forward", "backward", "stopped", "crashed"}
)

func (t Timing) String() string { return nameOf(t, timingNames) }
func (t Ties) String() string   { return nameOf(t, tiesNames) }
func (l Lists) String() string  { return nameOf(l, listsNames) }
func (m Mode) String() string   { return nameOf(m, modeNames) }

// MarshalText returns the timing's name.
func (t Timing) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// MarshalText returns the tie rule's name.
func (t Ties) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// MarshalText returns the name of the kind of lists.
func (l Lists) MarshalText() ([]byte, error) { return []byte(l.String()), nil }

// MarshalText returns the mode's name.
func (m Mode) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText reads a timing's name, as [ParseName] does.
func (t *Timing) UnmarshalText(text []byte) error { return parse(t, "timing", text, timingNames) }

// UnmarshalText reads a tie rule's name, as [ParseName] does.
func (t *Ties) UnmarshalText(text []byte) error { return parse(t, "tie rule", text, tiesNames) }

// UnmarshalText reads the name of a kind of lists, as [ParseName] does.
func (l *Lists) UnmarshalText(text []byte) error { return parse(l, "kind of lists", text, listsNames) }

// UnmarshalText reads a mode's name, as [ParseName] does.
func (m *Mode) UnmarshalText(text []byte) error { return parse(m, "mode", text, modeNames) }

func nameOf[T ~uint8](value T, names []string) string {
	if int(value) < len(names) {
		return names[value]
	}
	return fmt.Sprint(uint8(value))
}

func parse[T ~uint8](value *T, what string, text []byte, names []string) error {
	i, err := lookUp(what, string(text), names)
	if err == nil {
		*value = T(i)
	}
	return err
}

// ParseName returns the one of the names that text spells. Letter case, spaces,
// hyphens and underscores do not matter. All of rumorcheck reads names this way.
// The error lists the names, and calls them by their kind, such as "method".
// For authors of methods.
func ParseName[T ~string](kind, text string, names []T) (T, error) {
	i, err := lookUp(kind, text, names)
	if err != nil {
		return "", err
	}
	return names[i], nil
}

var separators = strings.NewReplacer("-", "", "_", "", " ", "")

// sameName compares two names, whatever their letter case and word separators.
func sameName(a, b string) bool {
	return strings.EqualFold(separators.Replace(a), separators.Replace(b))
}

func lookUp[T ~string](what, text string, names []T) (int, error) {
	trimmed := strings.TrimSpace(text)
	i := slices.IndexFunc(names, func(name T) bool { return sameName(string(name), trimmed) })
	if i < 0 {
		return 0, unknown(what, text, names)
	}
	return i, nil
}

func unknown[T ~string](what, text string, names []T) error {
	choices := make([]string, len(names))
	for i, name := range names {
		choices[i] = string(name)
	}
	return fmt.Errorf("unknown %s %q: choose from %s", what, text, strings.Join(choices, ", "))
}
