package document

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// maxTraceN bounds a trace, whose slowest runs have about n²/2 calls.
const maxTraceN = 8192

// A TraceResult is one run. Its Trace decides all the rest.
type TraceResult struct {
	model.Trace
	Seed *uint64 `json:"seed,omitempty"`
	// Time is the number of rounds played. T is the same, or nil if the run ends
	// short of its goal: all nodes have stopped, or else the trace has a Cut.
	Time int  `json:"-"`
	T    *int `json:"time"`
	// Uninformed counts the live nodes that are left at the end.
	Uninformed int `json:"uninformed,omitzero"`
	// Messages is nil if the protocol never stops, or takes too long to.
	Messages *int         `json:"messages,omitempty"`
	Calls    []model.Call `json:"calls"`
}

// stopsAtOnce reports whether t needs format 3: a reader of format 2 would make
// the calls that a stopped node has dropped.
func stopsAtOnce(t model.Trace) bool { return t.StopsAtOnce }

// stepsToStop is about the work, in calls, that the reference has until every
// node has stopped.
func stepsToStop(p model.Params) int { return p.N * (2*p.R + p.Delay/16) }

// Record fills in the result from the run that play returns.
func (r *TraceResult) Record(p model.Params, play func() (*model.Run, error)) error {
	if p.N > maxTraceN {
		return fmt.Errorf("n is %d, but a trace has at most %d nodes: simulate takes more", p.N, maxTraceN)
	}
	run, err := play()
	if err != nil {
		return err
	}
	r.Trace, r.Time, r.Calls, r.Messages = run.Trace, run.Time(), append([]model.Call{}, slices.Concat(run.Rounds...)...), nil
	if r.T, r.Uninformed = nil, run.Final.Uninformed; run.Final.Reached() {
		r.T = new(r.Time)
	}
	if stepsToStop(p) <= 1<<22 {
		if messages, ok := run.Messages(); ok {
			r.Messages = &messages
		}
	}
	return nil
}

// A TraceReport has exactly one run.
type TraceReport []TraceResult

// validate plays each run again, and keeps what the reference shows.
func (r TraceReport) validate(d *Document) error {
	if len(r) != 1 {
		return fmt.Errorf("a trace has one run, not %d", len(r))
	}
	x := &r[0]
	if len(d.Job.N) > 0 { // one that was written by hand may have no parameters
		name := func(*TraceResult) row { return row{Params: x.Params} }
		if err := validateRows(&d.Job, r, rowsOf(d.Job.Cells()), name, func(*TraceResult) error { return nil }); err != nil {
			return err
		}
	}
	most := max(len(x.Calls), maxUnlistedCalls)
	if err := x.Record(x.Params, func() (*model.Run, error) { return replayWithin(x.Trace, most) }); err != nil {
		return err
	}
	if x.Seed != nil && !x.DrawnBy(model.Seeded(*x.Seed, 0)) {
		d.warn("the seed %d does not give this run, and is left out", *x.Seed)
		x.Seed = nil
	}
	if x.Seed == nil {
		d.Job.Seed, d.Job.SeedText = 0, ""
	} else if len(d.Job.N) > 0 && d.Job.Seed != *x.Seed {
		return fmt.Errorf("its run has the seed %d, but its parameters have %d", *x.Seed, d.Job.Seed)
	}
	return nil
}

// maxUnlistedCalls bounds the run of a file that does not list its calls, as a
// few picks can stand for a run that fills the memory.
const maxUnlistedCalls = 1 << 19

// replayWithin is t.Replay, but gives up on a run of more than so many calls.
func replayWithin(t model.Trace, most int) (*model.Run, error) {
	for part, cut := t, 32; ; cut *= 2 {
		part.Cut = min(cut, cmp.Or(t.Cut, cut))
		run, err := part.Replay()
		switch {
		case err != nil || run.Cut == 0 || run.Cut == t.Cut:
			return run, err
		case run.Final.Calls > most:
			return nil, fmt.Errorf("the run has more than %d calls, which is too many for a file that does not list them", most)
		}
	}
}

// Status is always Done: a run that misses its goal is a result too.
func (r TraceReport) Status() Status { return Done }
