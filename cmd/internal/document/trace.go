package document

import (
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
	History
	// GraphNodes has the graph if it is from a file, so that a replay can do without that.
	GraphNodes []ListedNode `json:"graph_nodes,omitempty"`
}

// stepsToStop is about the work, in calls, that the reference has until every
// node has stopped.
func stepsToStop(p model.Params) int {
	const failedCallsPerTrial = 2
	const waitsPerCall = 16 // so many rounds of waiting count as one call
	return p.N * (failedCallsPerTrial*p.R + p.Delay/waitsPerCall)
}

// maxMessageSteps is the most [stepsToStop] at which a trace counts its messages.
const maxMessageSteps = 1 << 22

// Record fills in the result from the run that play returns.
func (r *TraceResult) Record(p model.Params, play func() (*model.Run, error)) error {
	if p.N > maxTraceN {
		return fmt.Errorf("n is %d, but a trace has at most %d nodes: simulate takes more", p.N, maxTraceN)
	}
	run, err := play()
	if err != nil {
		return err
	}
	*r = TraceResult{
		Trace:      run.Trace,
		Seed:       r.Seed,
		Time:       run.Time(),
		Uninformed: run.Final.Uninformed,
		Calls:      append([]model.Call{}, slices.Concat(run.Rounds...)...), // never null in JSON
		GraphNodes: listedNodes(run),
	}
	if p.Protocol.IsMachine() {
		shown, err := Show(run.Trace, 0)
		if err != nil {
			return err
		}
		r.History = shown.History
	}
	if run.Final.Reached() {
		r.T = new(r.Time)
	}
	if stepsToStop(p) <= maxMessageSteps {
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
	if err := x.restoreGraph(); err != nil {
		return err
	}
	hasJob := len(d.Job.N) > 0 // a trace that was written by hand may have no parameters
	if hasJob {
		name := func(*TraceResult) row { return row{Params: x.Params} }
		noCheck := func(*TraceResult, *audit, *Document) {}
		if err := auditRows(d, r, rowsOf(d.Job.Cells()), name, noCheck); err != nil {
			return err
		}
	}
	if err := x.checkTosses(); err != nil {
		return err
	}
	coins := len(x.Coins)
	most := max(len(x.Calls), maxUnlistedCalls)
	replay := func() (*model.Run, error) { return replayWithin(x.Trace, most) }
	if err := x.Record(x.Params, replay); err != nil {
		return err
	}
	if len(x.Coins) < coins {
		return fmt.Errorf("the run tosses %d coins, but the file has %d", len(x.Coins), coins)
	}
	if x.Seed != nil && !x.DrawnBy(model.Seeded(*x.Seed, 0)) {
		d.warn("the seed %d does not give this run, and is left out", *x.Seed)
		x.Seed = nil
	}
	switch {
	case x.Seed == nil:
		d.Job.Seed, d.Job.SeedText = 0, ""
	case hasJob && d.Job.Seed != *x.Seed:
		return fmt.Errorf("its run has the seed %d, but its parameters have %d", *x.Seed, d.Job.Seed)
	}
	return nil
}

// checkTosses makes sure that the tosses, if a file lists them, have the results of its
// coins. A wrong coin would else give another run, or an error about some later pick.
func (r *TraceResult) checkTosses() error {
	if len(r.Tosses) > 0 && len(r.Tosses) != len(r.Coins) {
		return fmt.Errorf("it lists %d tosses, but has %d coins", len(r.Tosses), len(r.Coins))
	}
	for i, toss := range r.Tosses {
		if toss.Result != r.Coins[i] {
			return fmt.Errorf(`coin number %d is %t, but its toss says %t: to play other coins, delete the "tosses"`,
				i+1, r.Coins[i], toss.Result)
		}
	}
	return nil
}

// maxUnlistedCalls bounds the run of a file that does not list its calls, as a
// few picks can stand for a run that fills the memory.
const maxUnlistedCalls = 1 << 19

// replayWithin is t.Replay, but gives up on a run of more than so many calls. To
// find that out in time, it plays the first rounds, then twice as many, and so on.
func replayWithin(t model.Trace, most int) (*model.Run, error) {
	const firstRounds = 32
	for rounds := firstRounds; ; rounds *= 2 {
		part := t
		if t.Cut == 0 || rounds < t.Cut {
			part.Cut = rounds
		}
		run, err := part.Replay()
		switch {
		case err != nil:
			return run, err
		case run.Cut == 0, run.Cut == t.Cut: // it has ended, or got as far as t does
			return run, nil
		case run.Final.Calls > most:
			return nil, fmt.Errorf("the run has more than %d calls, which is too many for a file that does not list them", most)
		}
	}
}

// Status is always Done: a run that misses its goal is a result too.
func (r TraceReport) Status() Status { return Done }
