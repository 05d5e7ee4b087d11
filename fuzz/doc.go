// Package fuzz compares an engine with the reference model, round by round.
//
// A [Harness] plays the same picks on both, and after every round compares the
// informed sets and the numbers of calls. The picks come from a rapid property,
// from native fuzzing, from enumeration or from given traces. The generated ones
// aim at the places where fast code goes wrong: word boundaries, the wrap-around,
// collisions, long walks, sudden changes of density, and reuse.
//
// The tests of this package put model/engine through the harness. To test your
// own engine, implement [Engine]. See docs/fuzzing.md.
package fuzz
