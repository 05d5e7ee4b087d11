package analysis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/model"
)

// Options say how [Exact] goes about its work. The zero value chooses the
// method and the arithmetic, uses every core, and sets no memory limit.
type Options struct {
	Arith  Arith
	Method Method
	// Workers is the most goroutines to compute in, or 0 for one on each core.
	// It never changes the result.
	Workers int
	// MaxMemory is the most bytes that the solver's tables may take, or 0 for
	// no limit. Garbage that awaits collection is not counted. To bound the whole
	// process instead, also pass the budget to [runtime/debug.SetMemoryLimit]:
	// from 64 MiB on, all that the runtime holds then counts.
	MaxMemory int64
	// Progress, unless nil, is told now and then how much of the work is done,
	// in steps of roughly equal length. The calls come one at a time, and done
	// never falls. A total of 0 means that the amount of work is not known.
	Progress func(done, total int)
	// Curve asks for [Result.Curve].
	Curve bool
	// Coverage asks for [Result.Coverage].
	Coverage bool
	// NeedsTime keeps [AutoMethod] from taking [FinalSize], which does not compute T.
	NeedsTime bool
}

func (o Options) validate() error {
	switch {
	case int(o.Arith) >= len(arithNames):
		return unknownName("arithmetic", o.Arith.String(), arithNames)
	case int(o.Method) >= len(methodNames):
		return unknownName("method", o.Method.String(), methodNames)
	case o.Workers < 0:
		return fmt.Errorf("the number of workers is %d, but must not be negative", o.Workers)
	case o.MaxMemory < 0:
		return fmt.Errorf("the memory budget is %d bytes, but must not be negative", o.MaxMemory)
	}
	return nil
}

// Arith is a kind of arithmetic.
type Arith uint8

const (
	// AutoArith is Fraction where that is [Cheap] or costs no more than Float,
	// and Float elsewhere.
	AutoArith Arith = iota
	// Fraction is exact.
	Fraction
	// Float is good for 12 significant digits, and reaches further.
	Float
)

// A Method is a way to compute a distribution. All methods that apply to the
// same parameters give the same result.
type Method uint8

const (
	// AutoMethod is the method that reaches furthest.
	AutoMethod Method = iota
	// Enumeration tries every pick and tie on the reference model. It applies
	// to every protocol and setting, but under [model.AnyTies] it takes no loss,
	// crashed nodes or curve. A user's protocol must have finitely many states.
	// No other method takes a graph, which must not be random.
	Enumeration
	// ReducedEnumeration is Enumeration that merges states with the same
	// future. It applies to reversing, hybrid and quasirandom, except to shuffled
	// lists with loss.
	ReducedEnumeration
	// SlotChain counts the kinds of informed runs on the ring. It applies to
	// reversing and hybrid under the paper's timing with forward-first or
	// backward-first ties, to hybrid with R = 1 under any timing and ties, and to
	// quasirandom with identical lists. It takes a delay, a partial goal and
	// either rule on self-calls, but no loss, retries or crashed nodes.
	SlotChain
	// CountChain follows the number of informed nodes. It applies to push,
	// pull, push-pull, and to doubling without loss or crashed nodes.
	CountChain
	// CensusChain follows the number of nodes in each state. It applies to a
	// [model.Machine], unless its calls are distinct and it asks how often a node
	// was called. In floats, a large chain ends its list of rounds as if it were endless.
	CensusChain
	// FinalSize gives the chance of missing the goal, the residue and the coverage,
	// but not T. It applies to a machine whose calls do nothing but inform, such as
	// push-limited. It is the default only where CensusChain would take too long.
	FinalSize
	// SymmetricEnumeration is Enumeration with the reductions that
	// [model.Definition.Symmetric] allows, up to n=32. It takes no loss, retries or
	// shuffled lists, and needs self-calls. It gives up where ids break a tie between
	// unlike callers, and [AutoMethod] then goes on to Enumeration.
	SymmetricEnumeration
)

var (
	arithNames  = []string{"auto", "fraction", "float"}
	methodNames = func() []string {
		names := []string{"auto"}
		for _, m := range methods[1:] {
			names = append(names, m.Name)
		}
		return names
	}()
)

func (a Arith) String() string  { return enumName(a, arithNames) }
func (m Method) String() string { return enumName(m, methodNames) }

// MarshalText returns the arithmetic's name.
func (a Arith) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

// MarshalText returns the method's name.
func (m Method) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText reads an arithmetic's name, as [model.ParseName] does.
func (a *Arith) UnmarshalText(text []byte) error { return parseEnum(a, "arithmetic", text, arithNames) }

// UnmarshalText reads a method's name, as [model.ParseName] does.
func (m *Method) UnmarshalText(text []byte) error { return parseEnum(m, "method", text, methodNames) }

func enumName[T ~uint8](value T, names []string) string {
	if int(value) >= len(names) {
		return fmt.Sprint(uint8(value))
	}
	return names[value]
}

func parseEnum[T ~uint8](value *T, what string, text []byte, names []string) error {
	name, err := model.ParseName(what, string(text), names)
	if err != nil {
		return err
	}
	*value = T(slices.Index(names, name))
	return nil
}

// unknownName is the error for a value that is none of its type's constants.
func unknownName(what, text string, names []string) error {
	return fmt.Errorf("unknown %s %q: choose from %s", what, text, strings.Join(names, ", "))
}
