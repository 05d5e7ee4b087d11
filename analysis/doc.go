// Package analysis tells how long rumor spreading takes: exactly, by sampling,
// and by the asymptotic formulas of the literature.
//
// [Exact] computes the distribution of the broadcast time T, in fractions or in
// floats, and [CheckReach] says beforehand whether it can. [Simulate] samples it
// and [Limit] approximates it, both for any n that a network could have.
// [Formulas] evaluates the bounds of the literature. README.md leads to the methods
// and their proofs.
package analysis
