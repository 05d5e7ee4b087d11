// Package engine plays rumor-spreading protocols fast, on up to 2^32 nodes.
//
// It shares no stepping code with the reference in package model. Given the
// same picks in call order, it has the same informed set and the same numbers
// of calls after every round, which package fuzz tests. It gets its speed by
// forgetting who the callers are, so it cannot say who informed whom, and it
// takes only the parameters that [Supports] names. [Ordered] keeps the
// callers apart, and plays faults, and [OnGraph] plays graphs. The designs and
// their justification are in README.md.
package engine
