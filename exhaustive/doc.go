// Package exhaustive checks claims about the reversing and hybrid protocols,
// and about users' own, over every sequence of picks and every order of calls.
//
// The paper's statements are values such as [Lemma3], and [NewClaim],
// [NewStateClaim] and [NewRunClaim] make your own. [Check] gives a verdict on
// each for one n and R, says how often its hypothesis held and its bound was met
// exactly, and returns a shortest counterexample to a false one. For a machine,
// [NewCensusClaim] makes a claim about how many nodes are in each state.
//
// Running the tests of this package checks the paper:
//
//	go test ./exhaustive -v -run Paper -n1 23 -n2 20
package exhaustive
