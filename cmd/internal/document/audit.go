package document

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
)

// An audit reads the figures of one result, and keeps the first inconsistency in them.
//
// Only running the job again could confirm a primary figure, so the audit asks of it just
// what its definition does, such as that probabilities add up to 1. It derives all other
// figures again, and compares. It has no rule about what a protocol can do, whom a node
// can call or how long a run may take, so that a new protocol or setting needs none.
type audit struct {
	// exact says that the result's arithmetic was fractions.
	exact bool
	// format is that of the file. An earlier one allows the figures of released.go.
	format int
	err    error
	// warnings are about figures that were corrected, or could not be confirmed.
	warnings []string
}

func (a *audit) warn(format string, args ...any) {
	a.warnings = append(a.warnings, fmt.Sprintf(format, args...))
}

// fail notes err, if it is the first.
func (a *audit) fail(err error) { a.err = cmp.Or(a.err, err) }

// require notes an inconsistency unless ok. The audit goes on, so a step that would not
// be safe after one has to look at a.err first.
func (a *audit) require(ok bool, format string, args ...any) {
	if !ok && a.err == nil {
		a.err = fmt.Errorf(format, args...)
	}
}

var fractionSyntax = regexp.MustCompile(`^(0|[1-9]\d*)(/[1-9]\d*)?$`)

// read returns a figure that must be there, with its fraction if the audit is
// exact. No figure is negative.
func (a *audit) read(name string, number Number, fraction string) figure {
	x, ok := number.figure()
	a.require(number != "", "%s is missing", name)
	a.require(ok && x.sign() >= 0, "%s cannot be %s", name, string(number))
	a.require(a.exact || fraction == "", "%s has a fraction, but the arithmetic was not exact", name)
	a.require(!a.exact || fractionSyntax.MatchString(fraction), "%s needs a fraction, and not %.40q", name, fraction)
	if a.err != nil {
		return whole(0)
	}
	if !a.exact {
		return x
	}
	exact, _ := new(big.Rat).SetString(fraction)
	y := exactly(exact)
	a.require(x.near(y), "%s is %s, but its fraction %.40s is %v", name, string(number), fraction, y)
	return y
}

// equal checks a figure that follows from others.
func (a *audit) equal(name string, number Number, fraction string, want figure) {
	got := a.read(name, number, fraction)
	a.require(got.near(want), "%s is %v, but the other figures make it %v", name, got, want)
}

// equalFloat is equal for a figure that never has a fraction.
func (a *audit) equalFloat(name string, number Number, want figure) {
	floats := audit{err: a.err}
	floats.equal(name, number, "", want.rounded())
	a.err = floats.err
}

// within is read for a figure that others only confine.
func (a *audit) within(name string, number Number, fraction string, least, most figure) figure {
	x := a.read(name, number, fraction)
	a.require(least.atMost(x) && x.atMost(most), "%s is %v, but the other figures put it from %v to %v", name, x, least, most)
	return x
}

// agree checks that what was saved is what was derived afresh.
func (a *audit) agree(path string, saved, derived any) {
	if a.err == nil {
		a.err = agree(path, saved, derived)
	}
}

// allows reports whether a job that asks for a setting may have been run with the
// one used. The zero value leaves the choice to the program.
func allows[T comparable](asked, used T) bool { return used == cmp.Or(asked, used) }
