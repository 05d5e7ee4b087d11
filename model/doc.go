// Package model defines protocols of rumor spreading, and plays
// them: Winzen's direction-reversing protocol (arXiv 1103.2429), those it is compared
// with, and your own.
//
// # Names to start from
//
// To play a protocol:
//
//   - [Params] name a [Protocol], such as [Reversing], and give its settings, which
//     may include a [Graph].
//   - [Play] plays one [Run], on random choices from [Seeded].
//   - A [Trace] holds those choices, and replays them.
//   - A [State] is a run between two calls.
//
// To write a protocol:
//
//   - A [Definition] is for nodes that walk lists or remember names. Its functions get
//     a [Turn], and [Register] makes it known.
//   - A [Machine] is for nodes that call random partners and remember no names. Its
//     functions get a [Round].
//
// The fields and methods of these lead to all else that a user needs. Packages analysis
// and exhaustive compute distributions and check claims.
//
// # For authors of methods
//
// A method is an exact solver, a sampler or a search. What serves only those is marked
// "For authors of methods", and users can skip it:
//
//   - every way in which a step can go: [Starts], [Branch], [Odometer];
//   - choices, recorded or played back: [Recording], [Playback];
//   - a definition's turns outside a run: [Rehearsal], [Stance], [Act];
//   - a machine as states and decision trees: [Chart], [MachineState], [Decision],
//     [Question], [QuestionKind], [Census], [Group];
//   - what a method takes and reports: [Support], [Cost], [Description], [ParseName],
//     [GivenUp].
//
// # Reading the reference
//
// This package is the reference that every faster part of rumorcheck is tested against,
// so it is naive: it keeps a record for each node, and makes one call at a time. All its
// choices come from a [Chooser]. To hold it against the paper and docs/model.md, read:
//
//  1. names.go, state.go and start.go: the modes, what is kept, and round 0;
//  2. step.go: a round, and a step of it;
//  3. order.go: who calls when;
//  4. turn.go and partners.go: what a node may do, and whom it may pick;
//  5. call.go: what a call does;
//  6. reversing.go: Algorithm 1 of the paper. The other protocols have like files.
//
// For graphs, add graph.go and families.go. For machines, go on to machine_run.go and machine_inbox.go, and to census.go for when
// their runs end. The code that looks for bugs in a user's protocol can break a run off,
// and changes it in no other way.
package model
