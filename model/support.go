package model

import (
	"fmt"
	"slices"
)

// A Support is what a method of computing, sampling or searching implements.
// It is opt-in, so that a new protocol or setting is refused and not ignored.
type Support struct {
	Protocols []Protocol
	// AnyProtocol is for methods that run on the reference.
	AnyProtocol bool
	Settings    []Setting
}

// Check fails if p has a protocol, or sets a setting, that s does not name. The
// error is a phrase to follow the method's name, as in "does not take the
// setting loss".
func (s Support) Check(p Params) error {
	if !s.AnyProtocol && !slices.Contains(s.Protocols, p.Protocol) {
		return fmt.Errorf("does not take the protocol %s", p.Protocol)
	}
	for _, setting := range p.Settings() {
		if !slices.Contains(s.Settings, setting) {
			return fmt.Errorf("does not take the setting %s", setting)
		}
	}
	return nil
}

// A Cost is a rough forecast of what a job takes.
type Cost struct {
	// Seconds is the time on one core.
	Seconds float64
	// Serial is the part of Seconds that more cores do not shorten.
	Serial float64
	// Bytes is the peak memory.
	Bytes int64
}

// SecondsOn returns the time on so many cores.
func (c Cost) SecondsOn(cores int) float64 { return c.Serial + (c.Seconds-c.Serial)/float64(cores) }
