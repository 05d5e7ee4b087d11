package model

import (
	"maps"
	"slices"
)

// A Protocol is the name of a rumor-spreading protocol.
type Protocol string

// rules define a protocol. Each protocol's file registers its own.
type rules struct {
	uses []Setting
	// stops says that every node comes to rest in the end.
	stops bool
	// start sets the modes of round 0, in which node 0 alone is informed.
	start func(s *State)
	// call makes the call of node v, and prepares the next one.
	call func(s *State, v int, ch Chooser) (target int, success bool)
}

var registry = map[Protocol]*rules{}

// Protocols returns all protocols in alphabetical order.
func Protocols() []Protocol { return slices.Sorted(maps.Keys(registry)) }

// Uses reports whether the setting means anything to the protocol.
func (p Protocol) Uses(s Setting) bool {
	r, ok := registry[p]
	return ok && slices.Contains(r.uses, s)
}

// Stops reports whether all nodes stop calling in the end. Only then does a
// run have a number of messages.
func (p Protocol) Stops() bool {
	r, ok := registry[p]
	return ok && r.stops
}

// UnmarshalText reads a protocol's name, in any letter case.
func (p *Protocol) UnmarshalText(text []byte) error {
	i, err := lookUp("protocol", string(text), protocolNames())
	if err == nil {
		*p = Protocols()[i]
	}
	return err
}

func protocolNames() []string {
	var names []string
	for _, p := range Protocols() {
		names = append(names, string(p))
	}
	return names
}
