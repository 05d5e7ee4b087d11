// Package analysis tells how long rumor spreading takes: exactly, by sampling,
// and by the asymptotic formulas of the literature.
//
// [Exact] computes the distribution of the broadcast time T, in fractions or in
// floats, and [CheckReach] says beforehand whether it can. [Formulas] evaluates
// the bounds that Winzen's paper states. The methods and their proofs are in
// docs/exact.md.
package analysis
