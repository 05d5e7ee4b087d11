package enumerate

import (
	"math/big"
	"math/bits"
)

// An arithmetic works on numbers that are never negative. The zero value of T is 0.
// It is not safe for concurrent use.
type arithmetic[T any] interface {
	// of converts 1, or the weight of a label.
	of(x *big.Rat) T
	rat(x *T) *big.Rat
	isZero(x *T) bool
	// addProduct adds x·y to sum, which is neither of them.
	addProduct(sum, x, y *T)
	// drop sets x to 0.
	drop(x *T)
}

// A field can also divide, which only cycles call for.
type field[T any] interface{ inverse(x *T) T }

// rationals are exact, and declare their digits to the account.
type rationals struct {
	*memoryAccount
	term big.Rat
}

func (*rationals) of(x *big.Rat) big.Rat   { return *x }
func (*rationals) rat(x *big.Rat) *big.Rat { return new(big.Rat).Set(x) }
func (*rationals) isZero(x *big.Rat) bool  { return x.Sign() == 0 }

func (*rationals) inverse(x *big.Rat) big.Rat { return *new(big.Rat).Inv(x) }

func (a *rationals) addProduct(sum, x, y *big.Rat) {
	before := ratBytes(sum)
	if a.isZero(sum) {
		sum.Mul(x, y)
	} else {
		sum.Add(sum, a.term.Mul(x, y))
	}
	a.note(ratBytes(sum) - before)
}

func (a *rationals) drop(x *big.Rat) {
	a.note(-ratBytes(x))
	*x = big.Rat{}
}

func ratBytes(x *big.Rat) int {
	if x.Sign() == 0 {
		return 0
	}
	return intBytes(x.Num()) + intBytes(x.Denom())
}

func intBytes(x *big.Int) int { return cap(x.Bits()) * bits.UintSize / 8 }

// powers are exact too, but have a power of one base as their denominator. They
// need no greatest common divisors, and cannot divide.
type powers struct {
	*memoryAccount
	base          *big.Int
	term, scratch big.Int
}

// A scaled is num/base^exp.
type scaled struct {
	num big.Int
	exp int
}

// newPowers takes the least base that serves for the weights of the labels.
func newPowers(l *memoryAccount, labels []label) *powers {
	base := big.NewInt(1)
	for _, label := range labels {
		raiseToMultiple(base, label.weight.Denom())
	}
	return &powers{memoryAccount: l, base: base}
}

// raiseToMultiple sets x to the least common multiple of x and y.
func raiseToMultiple(x, y *big.Int) {
	common := new(big.Int).GCD(nil, nil, x, y)
	x.Mul(x, new(big.Int).Quo(y, common))
}

func (a *powers) of(x *big.Rat) (s scaled) {
	s.num.Set(x.Num())
	if !x.IsInt() {
		s.num.Mul(&s.num, a.base)
		s.num.Quo(&s.num, x.Denom())
		s.exp = 1
	}
	return s
}

func (a *powers) rat(x *scaled) *big.Rat {
	den := new(big.Int).Exp(a.base, big.NewInt(int64(x.exp)), nil)
	return new(big.Rat).SetFrac(&x.num, den)
}

func (*powers) isZero(x *scaled) bool { return x.num.Sign() == 0 }

func (a *powers) addProduct(sum, x, y *scaled) {
	before := intBytes(&sum.num)
	a.term.Mul(&x.num, &y.num)
	exp := x.exp + y.exp
	if a.isZero(sum) {
		sum.exp = exp
	}
	// Bring both to the greater exponent.
	for ; sum.exp < exp; sum.exp++ {
		sum.num.Set(a.scratch.Mul(&sum.num, a.base))
	}
	for ; exp < sum.exp; exp++ {
		a.term.Set(a.scratch.Mul(&a.term, a.base))
	}
	sum.num.Add(&sum.num, &a.term)
	if grown := intBytes(&sum.num) - before; grown != 0 {
		a.note(grown)
	}
}

func (a *powers) drop(x *scaled) {
	a.note(-intBytes(&x.num))
	*x = scaled{}
}
