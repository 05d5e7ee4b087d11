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
}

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
func (r *TraceReport) validate() error {
	if len(*r) != 1 {
		return fmt.Errorf("a trace has one run, not %d", len(*r))
	}
	result := &(*r)[0]
	return result.Record(result.Params, result.Replay)
}

func (r TraceReport) Status() Status { return Done }
