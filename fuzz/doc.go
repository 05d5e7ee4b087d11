// Package fuzz compares an engine with the reference model, round by round.
//
// A [Harness] plays the same picks on both, and after every round compares the
// informed sets and the numbers of calls. At the end of a run it compares the
// messages, unless R or the delay makes the reference slow to stop. The picks come
// from a rapid property, from native fuzzing, from enumeration or from given traces.
//
// A generated scenario is one set of parameters, with n up to 5000, and up to 12
// phases. A phase aims the picks of some rounds, looking at the reference's state,
// and may end with a reset of the engine. Scenarios aim where fast code goes wrong:
//
//   - Word boundaries: n within 2 of a multiple of 64, and picks beside such
//     multiples, counted from either end.
//   - The wrap-around: picks within 2 of node 0.
//   - Ties: picks that repeat, are adjacent, or hit the edge of a gap.
//   - Walks across several words: failing picks, for up to 256 rounds.
//   - Changes of density: failing picks thin the callers out, and useful picks
//     crowd them.
//   - Many trials: R and the delay up to 2^20.
//   - Stale state: several runs on one engine, some given up half-way.
//
// A failing scenario is shrunk: n, R, the delay and the phases are lowered while
// the difference lasts.
//
// The tests of this package put model/engine through the harness. To test your
// own engine, implement [Engine]. See docs/fuzzing.md.
package fuzz
