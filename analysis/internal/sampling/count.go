package sampling

import (
	"math/big"
	"math/bits"
)

// A Count is a number from 0 to 2^128−1, as the calls of a run at n=2^62 do not
// fit an int. It adds without allocating.
type Count struct{ Hi, Lo uint64 }

// CountOf returns x, which must not be negative.
func CountOf(x int) Count { return Count{Lo: uint64(x)} }

// Product returns x·y. Neither may be negative.
func Product(x, y int) (c Count) {
	c.Hi, c.Lo = bits.Mul64(uint64(x), uint64(y))
	return c
}

// Plus returns c+d.
func (c Count) Plus(d Count) Count {
	lo, carry := bits.Add64(c.Lo, d.Lo, 0)
	return Count{c.Hi + d.Hi + carry, lo}
}

// Float64 returns c, rounded.
func (c Count) Float64() float64 { return float64(c.Hi)*0x1p64 + float64(c.Lo) }

// Int returns c as a new integer.
func (c Count) Int() *big.Int {
	x := new(big.Int).SetUint64(c.Hi)
	return x.Lsh(x, 64).Add(x, new(big.Int).SetUint64(c.Lo))
}
