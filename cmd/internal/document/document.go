// Package document holds the saved outcome of each command. It builds documents
// from the libraries' results, and writes, reads, checks and merges them. It
// knows nothing of flags, tables or pictures.
package document

import (
	"runtime/debug"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// Version returns the module version that the go command stamped on the binary.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// The versions of the JSON. A reader skips the fields that it does not know, so a
// field that changes the meaning of others needs a new version: see
// [Document.leastFormat].
const (
	firstFormat = 1
	// faultsFormat adds faults and the other settings of [laterParams].
	faultsFormat = 2
	// correctedFormat adds the figures that differ from those of released.go.
	correctedFormat = 3
	fileFormat      = correctedFormat
)

// A Document is the whole outcome of a command. Every format is made from it
// alone, which is why merge can print what one machine would have.
type Document struct {
	Format  int    `json:"format"`
	Command string `json:"command"`
	Version string `json:"version"`
	Job     Job    `json:"parameters,omitzero"`
	Shard   Shard  `json:"shard,omitzero"`
	// Stopped says why the command ended early, if it did.
	Stopped string `json:"stopped,omitzero"`
	Results Report `json:"results"`
	// Warnings are doubts about the files that it was read from.
	Warnings []string `json:"-"`
	// justMade says that this binary has just written it, so that no law needs
	// solving again.
	justMade bool
}

// A Report is the results of one kind of document.
type Report interface {
	// validate checks results from a file, so that the other methods can trust them.
	validate(d *Document) error
	// Status sums them up.
	Status() Status
}

// A Status sums up a report.
type Status int

// A violation outranks results that are missing.
const (
	Done Status = iota
	Violated
	Incomplete
)

// newReport makes an empty report for each kind of document.
var newReport = map[string]func() Report{
	"check":          func() Report { return &CheckReport{} },
	"exact":          func() Report { return &ExactReport{} },
	"bounds":         func() Report { return &BoundsReport{} },
	"limit":          func() Report { return &LimitReport{} },
	"simulate":       func() Report { return &SimulateReport{} },
	"compare":        func() Report { return &CompareReport{} },
	"trace":          func() Report { return &TraceReport{} },
	"counterexample": func() Report { return &CounterexampleReport{} },
}

// New returns the document of a command that this binary ran.
func New(command string, j Job, results Report) *Document {
	if r, ok := results.(*CompareReport); ok {
		for i, gains := range r.gainsByRow() {
			(*r)[i].Gains = gains
		}
	}
	j.addTwins()
	d := &Document{Command: command, Version: Version(), Job: j, Results: results}
	d.Format = d.leastFormat()
	return d
}

// leastFormat returns the first format whose readers take d whole.
func (d *Document) leastFormat() int {
	switch {
	case d.departsFromReleases():
		return correctedFormat
	case d.hasLaterSettings():
		return faultsFormat
	}
	return firstFormat
}

// hasLaterSettings reports whether d has anything that the first release did not.
func (d *Document) hasLaterSettings() bool {
	j := &d.Job
	later := len(j.Protocols)+len(j.Loss)+len(j.Quantiles) > 0 || j.Retry || j.Crashed != Amount{} || j.Fanout != 0 ||
		j.Until != Amount{} || j.Curve || j.Sampler != analysis.AutoSampler
	switch r := d.Results.(type) {
	case *LimitReport:
		later = true
	case *CompareReport:
		later = later || j.settings(model.Params{}) != model.Params{} ||
			slices.ContainsFunc(*r, func(x CompareResult) bool { return x.Sampler == analysis.CountsSampler })
	case *SimulateReport:
		later = later || slices.ContainsFunc(*r, func(x SimulateResult) bool { return x.Sampler == analysis.CountsSampler })
	case *TraceReport:
		later = later || slices.ContainsFunc(*r, func(x TraceResult) bool { return laterTrace(x.Trace) })
	case *CounterexampleReport:
		later = later || slices.ContainsFunc(*r, func(x Counterexample) bool { return laterTrace(x.Trace) })
	}
	return later
}

// laterParams reports whether p has anything that the first release did not.
func laterParams(p model.Params) bool {
	return p.Faulty() || p.Retry || p.Fanout != 0 || p.Until != 0 || !p.Protocol.BuiltIn()
}

func laterTrace(t model.Trace) bool {
	return laterParams(t.Params) || t.Cut != 0
}
