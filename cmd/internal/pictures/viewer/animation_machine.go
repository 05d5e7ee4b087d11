package viewer

import (
	"github.com/rumorcheck/rumorcheck/cmd/internal/codepoints"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

// animateMachine fills in the animation of a machine's run, up to the round through at least.
// A round has a frame for each call, and a last one in which all nodes take their next states.
func (f *animation) animateMachine(trace model.Trace, through int) error {
	run, err := document.Show(trace, through)
	if err != nil {
		return err
	}
	if run.Final.Calls+run.Time()+len(run.Changes)+len(run.Tosses) > maxSteps {
		return errTooLong
	}
	f.Machine = true
	f.Ending = endingOf(run.End)
	signs := run.Signs()
	for round := range run.Time() + 1 {
		events := run.In(round)
		last := frame{Round: round, Tosses: events.Tosses, Changes: []node{}}
		if round == 0 {
			for _, v := range run.Dead {
				last.Changes = append(last.Changes, node{ID: v, Mode: model.Crashed, InformedAt: -1})
			}
		} else {
			for _, call := range run.Rounds[round-1] {
				f.Frames = append(f.Frames, frame{Round: round, Call: &call, Changes: []node{}})
			}
		}
		for _, c := range events.Changes {
			shown := node{ID: c.Node, InformedAt: -1, State: codepoints.Escape(c.Name), Sign: string(signs[c.NodeState])}
			if c.Informed {
				shown.Informer = run.Final.Nodes[c.Node].Informer
				shown.InformedAt = run.Final.Nodes[c.Node].InformedAt
			}
			last.Changes = append(last.Changes, shown)
		}
		f.Frames = append(f.Frames, last)
	}
	return nil
}
