// Package solve holds what the exact methods share: the value by which each one
// describes itself, the form of their answer, and the limits they work within.
package solve

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/model"
)

// A Request is what a method is asked for. Its parameters are valid.
type Request struct {
	model.Params
	// Exact asks for fractions, free of any rounding.
	Exact bool
	// Curve asks for [Law.Curve].
	Curve bool
	// Coverage asks for [Law.Left].
	Coverage bool
}

// A Method is a way to compute the law of the broadcast time T. Its other
// functions get only requests that it supports.
type Method struct {
	Name string
	// Supports returns nil, or a phrase such as "does not take the setting loss".
	Supports func(Request) error
	// Reach does not look at the arithmetic. Its sizes are 0 if no n works.
	Reach func(Request) Reach
	// Cost gives the work and the bytes of a request within reach.
	Cost func(Request) model.Cost
	// Serial says that more cores do not shorten the work.
	Serial bool
	Law    func(*Job, Request) (*Law, error)
	// Extremes stands in for Law under [model.AnyTies]. It is nil if the method
	// takes that rule only where the order of the calls makes no difference.
	Extremes func(*Job, Request) (*Bounds, error)
}

// The limits on [model.Cost.Work] and on memory that set the [Sizes]. They and the
// methods' weights decide what users get, such as fractions or floats. So they are
// fixed, and do not follow a method or a machine that becomes faster.
const (
	CheapWork  = 1e9
	ReachWork  = 3600 * CheapWork
	ReachBytes = 16 << 30
)

// Sizes are the largest n that is cheap, and the largest that is taken on.
type Sizes struct{ Cheap, Most int }

// A Reach is how far a method goes in each arithmetic.
type Reach struct {
	Fraction, Float Sizes
	// FloatsFaster makes floats the default where fractions are not cheap.
	FloatsFaster bool
}

// A Law is a distribution of T. A method that works in floats gives their
// values as fractions.
type Law struct {
	// PMF[t] is P(T = t). PMF, Tail and Never add up to 1.
	PMF []*big.Rat
	// Tail is the probability of reaching the goal in a round after those of PMF,
	// and Never that of not reaching it. Nil stands for 0.
	Tail, Never *big.Rat
	// Mean and Variance are given that the goal is reached. If they are nil, they
	// follow from PMF.
	Mean, Variance *big.Rat
	// Residue is the expected share of live nodes that are never informed. Nil
	// stands for 0. It is not looked at if the goal is fewer than all of them.
	Residue *big.Rat
	// Calls and Picks are the expected numbers of all calls and of random calls,
	// in the rounds from 1 to T, or in all rounds if there is no T. They are nil
	// if a run that has no T can call for ever.
	Calls, Picks *big.Rat
	// Curve[t] is the expected number of live nodes informed after round t,
	// whatever the goal is. It ends with the last round in which it can change, or
	// if there is none, once a change is less likely than [Unlisted].
	Curve []*big.Rat
	// Left[k] is the probability that just k live nodes are never informed, whatever
	// the goal is. A nil or missing entry stands for 0. One entry may hold the sum of
	// its bin of [BinOf].
	Left []*big.Rat
	// Untimed says that the method does not follow the rounds. Only Never, Residue
	// and Left are then set.
	Untimed bool
}

// Unlisted is the tail below which an endless list of rounds ends. Do not change it.
var Unlisted = big.NewRat(1, 1e15)

// Bounds hold the least and the greatest value of each figure over all
// schedulers, in that order.
type Bounds struct {
	Mean [2]*big.Rat
	// CDF[t] is for P(T ≤ t). It ends with the first t at which both are 1.
	CDF [][2]*big.Rat
}
