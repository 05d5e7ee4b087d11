// Package document holds the saved outcome of each command. It builds documents
// from the libraries' results, and writes, reads, checks and merges them. It
// knows nothing of flags, tables or pictures.
package document

import "runtime/debug"

// Version returns the module version that the go command stamped on the binary.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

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
	j.addTextCopies()
	d := &Document{Command: command, Version: Version(), Job: j, Results: results}
	d.Format = d.leastFormat()
	return d
}
