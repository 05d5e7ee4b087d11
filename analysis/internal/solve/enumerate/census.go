package enumerate

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/census"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// Census solves the chain on the number of nodes in each state of a machine.
// README.md has the argument.
var Census = solve.Method{
	Name:     "census-chain",
	Supports: func(r solve.Request) error { return census.Supports(r.Params) },
	Reach:    censusReach,
	Cost:     censusCost,
	Serial:   true,
	Law:      func(job *solve.Job, r solve.Request) (*solve.Law, error) { return censusLaw(job, r, true) },
}

// censusLaw returns the distribution of T. Without shortcuts, every round goes
// through all outcomes of its draws.
func censusLaw(job *solve.Job, r solve.Request, shortcuts bool) (*solve.Law, error) {
	build := func(p model.Params) (*graph, error) {
		tables := &memoryAccount{job: job}
		if r.Exact {
			return buildCensuses(p, newLaws(tables, &rationals{memoryAccount: tables}), keepFraction, shortcuts)
		}
		return buildCensuses(p, newLaws(tables, floats{}), keepFloat, shortcuts)
	}
	return solveWith(build, r)
}

// keepFraction gives a weight a label of its own.
func keepFraction(g *graph, weight *big.Rat) uint32 {
	const labelBytes = 128 // with its fraction, but for the digits
	g.note(labelBytes + ratBytes(weight))
	g.labels = append(g.labels, label{weight: new(big.Rat).Set(weight)})
	return uint32(len(g.labels) - 1)
}

// keepFloat is keepFraction for a graph in floats.
func keepFloat(g *graph, weight *float) uint32 {
	g.rounded.push(&g.memoryAccount, *weight)
	return g.rounded.len - 1
}
