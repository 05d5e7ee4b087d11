package unreduced

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// maxHorizon is the most rounds that a run is followed for to its broadcast
// time. It comes before [model.ErrEndless], unless dozens of nodes call in vain.
// That error then ends the check.
const maxHorizon = 2048

// unbounded stands for the horizon of the first pass.
const unbounded = 0

// run first tries to follow every run to its end, or until it repeats itself.
// Claims that this leaves open get passes that follow all runs for a fixed number
// of rounds, which grows for as long as a pass stays small. While some run passes
// that horizon, they can refute a claim, but not prove it.
func run(ctx context.Context, t search.Task) ([]search.Finding, error) {
	starts, err := model.Starts(t.Params)
	if err != nil {
		return nil, err
	}
	findings := make([]search.Finding, len(t.Claims))
	settled := make([]bool, len(t.Claims))
	for horizon := unbounded; horizon <= maxHorizon && slices.Contains(settled, false); horizon += horizon/2 + 1 {
		x := newExplorer(ctx, t, horizon)
		x.exploreAll(starts)
		limited := search.IsLimit(ctx, x.Err)
		if x.Err != nil && x.Err != errEndless && !limited {
			return nil, x.Err
		}
		for i, old := range findings {
			if settled[i] {
				continue
			}
			f, err := x.finding(i)
			switch {
			case err != nil:
				return nil, err
			case x.supersedes(f, old):
				findings[i] = f
			case limited && !old.Violated: // the old finding stands, and says what ended the search
				findings[i].Note += "; " + f.Note
				findings[i].OutOfMemory = f.OutOfMemory
			}
			settled[i] = limited || x.settles(f)
		}
	}
	return findings, nil
}

// supersedes reports whether the finding of this pass replaces that of the passes before.
func (x *explorer) supersedes(f, old search.Finding) bool {
	switch {
	case !x.bounded: // the first pass
		return true
	case f.Violated != old.Violated: // a violation is a real run, whichever pass has found it
		return f.Violated
	}
	return x.Err == nil // a whole pass has seen more rounds than any before it
}

// settles reports whether no further pass could say more than f does.
func (x *explorer) settles(f search.Finding) bool {
	switch {
	case !f.Unfinished:
		return true
	case !x.bounded: // a bounded pass may find a violation, or a shorter one
		return false
	}
	tooLarge := x.Err != nil
	return f.Violated || tooLarge || !x.open
}

// finding returns what a pass has found out about claim number i.
func (x *explorer) finding(i int) (search.Finding, error) {
	f := search.Finding{Tally: x.judges[i].Tally(), States: x.States}
	if f.Bug != nil {
		return f, nil
	}
	if x.Err != nil && !f.Violated {
		return x.CutShort(x.States, x.Err)[i], nil
	}
	if !x.sawAllRuns(f.Tally) {
		f.MarkUnfinished(x.whatIsLeftOut(i, f.Violated))
	}
	if !f.Violated {
		return f, nil
	}
	trace, err := x.witness(i)
	f.Witness = &search.Witness{Trace: trace, Deadline: x.earliest[i].Deadline, Loose: f.Unfinished}
	return f, err
}

// sawAllRuns reports whether the pass can prove a claim. Where a run repeats
// itself, one lap stands for all, unless the claim counts rounds or calls.
func (x *explorer) sawAllRuns(tally search.Tally) bool {
	lapsDiffer := x.looped && tally.Timed
	return x.Err == nil && !x.open && !lapsDiffer
}

// whatIsLeftOut is the note on claim number i, in a pass that has not seen all runs.
func (x *explorer) whatIsLeftOut(i int, violated bool) string {
	// Such a pass has tried all that a claim about rounds sees up to the horizon.
	upToHorizon := x.Err == nil && x.bounded && x.Claims[i].Subject != search.Endings
	switch {
	case violated && upToHorizon && x.earliest[i].Deadline <= x.horizon:
		return fmt.Sprintf("some runs go on and on, so the counts end with round %d", x.horizon)
	case violated:
		return fmt.Sprintf("%v, so a shorter counterexample may exist", cmp.Or(x.Err, errEndless))
	case upToHorizon:
		return fmt.Sprintf("no run fails up to round %d, but some go on and on", x.horizon)
	}
	return errEndless.Error() + ", so not all could be tried"
}
