package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/page"
	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/picture"
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

// A counterexample is a run with the claim that it is meant to refute.
type counterexample struct {
	Claim       string `json:"claim"`
	TightenedBy int    `json:"tightened_by,omitzero"`
	// Violated says that the reference showed the violation.
	Violated bool `json:"violated"`
	exhaustive.Counterexample
}

type counterexampleReport []counterexample

// maxCounterexampleN is the most that check can find a counterexample for.
const maxCounterexampleN = 1024

// validate replays each counterexample, and replaces what the file says of it
// by what the reference shows.
func (r *counterexampleReport) validate() error {
	for i := range *r {
		if err := (*r)[i].replay(); err != nil {
			return err
		}
	}
	return nil
}

func (x *counterexample) replay() error {
	claim, err := exhaustive.ClaimNamed(x.Claim)
	if err != nil {
		return err
	}
	if err := x.Trace.Validate(); err != nil {
		return err
	}
	if x.Trace.N > maxCounterexampleN {
		return fmt.Errorf("n is %d, but a counterexample has at most %d nodes", x.Trace.N, maxCounterexampleN)
	}
	if x.Rival != nil && x.Rival.N != x.Trace.N {
		return errors.New("the rival run has another number of nodes")
	}
	if name := claim.Name(); (name == exhaustive.Messages.Name() || name == exhaustive.Termination.Name()) && stepsToStop(x.Trace.Params) > 1<<26 {
		return errors.New("n times R is too large to replay until every node has stopped")
	}
	found, err := claim.Tightened(x.TightenedBy).Replay(x.Counterexample)
	if x.Claim, x.Violated = claim.Name(), found != nil; x.Violated {
		x.Counterexample = *found
	} else {
		x.Counterexample = exhaustive.Counterexample{Trace: x.Trace, Rival: x.Rival, Node: -1}
	}
	return err
}

func (r *counterexampleReport) code() exitCode {
	for _, x := range *r {
		if x.Violated {
			return exitViolated
		}
	}
	return exitDone
}

func (r *counterexampleReport) layOut(p *page.Page, _ *job) {
	for _, x := range *r {
		x.layOut(p)
	}
	if r.code() == exitViolated {
		p.Paragraph("Verdict: violated (the violation recurs)")
	} else {
		p.Paragraph("Verdict: no violation in this run")
	}
}

func (x counterexample) layOut(p *page.Page) {
	heading := []string{"Run saved against " + claimTitle(x.Claim, x.TightenedBy)}
	if x.Violated {
		heading[0] = "Counterexample to " + claimTitle(x.Claim, x.TightenedBy)
	}
	if claim, err := exhaustive.ClaimNamed(x.Claim); err == nil {
		heading = append(heading, "Claim: "+claim.Statement()+".")
	}
	if x.Violated {
		heading = append(heading, "Here "+x.Finding+".")
	}
	p.Paragraph(heading...)
	var marks ringMarks
	if x.Violated && x.Node >= 0 {
		marks = ringMarks{x.Node, x.Deadline, map[int][]string{
			x.Deadline: {fmt.Sprintf("deadline for node %d", x.Node)},
			x.Informed: {fmt.Sprintf("node %d is informed, %d late", x.Node, x.Informed-x.Deadline)},
		}}
		if x.Rival == nil {
			marks.notes[x.Round] = append(marks.notes[x.Round], fmt.Sprintf("the hypothesis holds at node %d", x.Origin))
		}
	}
	layOutTrace(p, x.Trace, marks)
	if x.Rival != nil {
		p.Paragraph("The rival run, in which each node has the same picks:")
		layOutTrace(p, *x.Rival, ringMarks{})
	}
	p.Paragraph(ringLegend(marks))
}

func (r *counterexampleReport) records() *page.Table {
	t := &page.Table{Headings: paramHeadings("claim", "tightened_by", "violated", "round", "origin", "node", "deadline", "informed", "finding")}
	for _, x := range *r {
		t.Add(paramCells(x.Trace.Params, x.Claim, x.TightenedBy, x.Violated, x.Round, x.Origin, x.Node, x.Deadline, x.Informed, x.Finding)...)
	}
	return t
}

func (r *counterexampleReport) draw(*job) (*picture.Picture, error) {
	if len(*r) == 0 {
		return nil, errNothingToDraw
	}
	x := (*r)[0]
	run, err := x.Trace.Replay()
	if err != nil {
		return nil, err
	}
	var missed *picture.Deadline
	if x.Node >= 0 {
		missed = &picture.Deadline{Node: x.Node, Round: x.Deadline}
	}
	return picture.Run(claimTitle(x.Claim, x.TightenedBy)+": "+run.Params.String(), run, missed)
}

// fileName tells the counterexample from those of any other check.
func (x counterexample) fileName() string {
	p := x.Trace.Params
	parts := []string{x.Claim}
	add := func(when bool, format string, args ...any) {
		if when {
			parts = append(parts, fmt.Sprintf(format, args...))
		}
	}
	if x.Rival != nil && x.Rival.Delay != p.N {
		p.Delay = max(p.Delay, x.Rival.Delay)
	}
	add(x.TightenedBy != 0, "tightened%d", x.TightenedBy)
	add(p.Protocol != model.Reversing, "%s", p.Protocol)
	add(true, "n%d-r%d", p.N, p.R)
	add(p.Delay != 0, "delay%d", p.Delay)
	add(p.Timing != model.RandomLast, "timing-%s", p.Timing)
	add(p.Ties != model.ForwardFirst && p.Ties != model.AnyTies, "%s", p.Ties)
	return strings.Join(parts, "-") + ".json"
}
