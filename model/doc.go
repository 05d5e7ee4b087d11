// Package model is the reference round model of rumor spreading on the
// complete graph: Winzen's direction-reversing protocol (arXiv 1103.2429) and
// the protocols it is compared with.
//
// The reference is deliberately naive. It keeps one record for each node and
// makes one call at a time, and every faster piece of rumorcheck is tested
// against it. All picks and ties come from a [Chooser], so the same stepping
// code serves seeded runs, replay, enumeration and fuzzing.
//
// [Register] adds a protocol of your own, given as a [Definition]. One whose nodes
// call random partners and remember no names is better written as a [Machine]. The
// built-in ones are defined in the same ways.
package model
