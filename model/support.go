package model

import (
	"fmt"
	"slices"
)

// A Support is what a method of computing, sampling or searching implements.
// It is opt-in, so that a new protocol or setting is refused and not ignored.
// For authors of methods.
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

// WorkPerSecond is the nominal speed of one core, by which [Cost.Seconds] follows from [Cost.Work].
const WorkPerSecond = 1e9

// A Cost is a rough forecast of what a job takes. For authors of methods.
type Cost struct {
	// Work counts the job's steps, each with a fixed weight in elementary operations.
	// Methods are chosen by it, so it is the same on every machine.
	Work float64
	// Seconds is Work at [WorkPerSecond]: the order of magnitude of the time on one
	// core. It is not measured, and nothing is chosen by it.
	Seconds float64
	// Serial is the part of Seconds that more cores do not shorten.
	Serial float64
	// Bytes is the peak memory.
	Bytes int64
}

// SecondsOn returns the time on so many cores.
func (c Cost) SecondsOn(cores int) float64 { return c.Serial + (c.Seconds-c.Serial)/float64(cores) }
