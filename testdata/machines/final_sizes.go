package machines

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/model"
)

// FinalSizes returns the chances that [model.PushLimited] informs 0, 1, … further nodes.
// It shares nothing with the methods: it solves Ball's triangular equations for the final
// size of an epidemic. With m other live nodes, those are, for each l up to m,
//
//	Σ C(m−k, l−k) · P(k) / avoids(m−l)^(k+1) = C(m, l), over k from 0 to l.
//
// A sender must be able to avoid all others, as it is with any loss.
func FinalSizes(p model.Params) []*big.Rat {
	m := p.Live() - 1
	var sizes []*big.Rat
	for l := range m + 1 {
		a := avoids(p, m-l)
		rest := choose(m, l)
		for k, chance := range sizes {
			term := choose(m-k, l-k)
			term.Mul(term, chance)
			term.Quo(term, power(a, k+1))
			rest.Sub(rest, term)
		}
		sizes = append(sizes, rest.Mul(rest, power(a, l+1)))
	}
	return sizes
}

// avoids returns the chance that none of a sender's copies reaches any of so many given nodes.
func avoids(p model.Params, given int) *big.Rat {
	loss := p.Loss.Rat()
	partners := p.N
	if p.NoSelfCalls {
		partners--
	}
	perRound := 1 // independent calls might as well be made one a round
	if p.Distinct {
		perRound = min(max(p.Fanout, 1), partners)
	}
	// In a round some calls go to the given nodes, and all those must be lost.
	inRound := func(calls int) *big.Rat {
		sum := new(big.Rat)
		for aimed := range min(calls, given) + 1 {
			term := choose(given, aimed)
			term.Mul(term, choose(partners-given, calls-aimed))
			term.Mul(term, power(loss, aimed))
			sum.Add(sum, term)
		}
		return sum.Quo(sum, choose(partners, calls))
	}
	fullRounds := power(inRound(perRound), p.R/perRound)
	return fullRounds.Mul(fullRounds, inRound(p.R%perRound))
}

func choose(n, k int) *big.Rat {
	return new(big.Rat).SetInt(new(big.Int).Binomial(int64(n), int64(k)))
}

func power(x *big.Rat, exponent int) *big.Rat {
	e := big.NewInt(int64(exponent))
	return new(big.Rat).SetFrac(new(big.Int).Exp(x.Num(), e, nil), new(big.Int).Exp(x.Denom(), e, nil))
}
