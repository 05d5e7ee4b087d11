package pictures

import (
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/picture"
)

func drawCounterexample(r document.CounterexampleReport) (*picture.Picture, error) {
	if len(r) == 0 {
		return nil, ErrNothingToDraw
	}
	x := r[0]
	run, err := x.Trace.Replay()
	if err != nil {
		return nil, err
	}
	var missed *picture.Deadline
	if x.Node >= 0 {
		missed = &picture.Deadline{Node: x.Node, Round: x.Deadline}
	}
	return picture.Run(document.ClaimTitle(x.Claim, x.TightenedBy)+": "+run.Params.String(), run, missed)
}

func drawTrace(r document.TraceReport) (*picture.Picture, error) {
	run, err := r[0].Replay()
	if err != nil {
		return nil, err
	}
	return picture.Run(run.Params.String(), run, nil)
}
