package symmetric

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"iter"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
)

// maxRounds is the most rounds that a run is followed for.
const maxRounds = 1 << 13

var (
	errEndless = fmt.Errorf("%w: some runs go on and on", symmetric.ErrDeclined)
	// errTooCoarse ends a pass once each of its claims has asked for more than it shows.
	errTooCoarse = errors.New("the pass has no claim left")
)

// An explorer makes one pass through the states, depth first.
type explorer struct {
	search.Meter
	search.Task
	ctx    context.Context
	space  *symmetric.Space
	detail detail
	// endings says that a claim is about those, and untilStopped that they count the
	// calls after the broadcast time.
	endings, untilStopped bool

	summaries summaries
	key       []byte
	snapshot  *search.Snapshot
	// judges and earliest have one entry for each claim.
	judges   []search.Judge
	earliest []placedMiss
	// tallies and states are those at the end of the pass. Finding a witness may add to neither.
	tallies []search.Tally
	states  int64
}

// A placedMiss is the earliest miss of a claim, and the start that leads to it.
type placedMiss struct {
	deadline int
	dead     []int
	ending   search.Ending
}

// explore judges the claims on every run. Even with an error, the explorer tells what
// they have asked for.
func explore(ctx context.Context, t search.Task, d detail) (*explorer, error) {
	x := &explorer{
		Meter:        search.NewMeter(ctx, t.Options, 0),
		Task:         t,
		ctx:          ctx,
		detail:       d,
		endings:      t.Has(search.Endings),
		untilStopped: t.Has(search.Endings) && t.Protocol.Stops(),
		summaries:    newSummaries(t.N, len(t.Claims)),
		snapshot:     search.NewSnapshot(t.N),
	}
	for _, c := range t.Claims {
		x.judges = append(x.judges, c.NewJudge())
		x.earliest = append(x.earliest, placedMiss{deadline: search.Never})
	}
	var err error
	x.space, err = symmetric.New(t.Params, symmetric.Options{
		Informers: d&informers != 0,
		ByTrial:   search.HasRoles(t.Params),
		Brief:     d&rounds == 0, // or the last rounds of a run that falls short would go unseen
	})
	if err != nil {
		return x, err
	}
	starts, err := model.Starts(t.Params)
	if err != nil {
		return x, err
	}
	err = x.exploreStarts(starts)
	x.states = x.States
	for _, judge := range x.judges {
		x.tallies = append(x.tallies, judge.Tally())
	}
	if err == errTooCoarse {
		return x, nil
	}
	return x, err
}

// exploreStarts judges each ending once, with the first start that leads to it.
func (x *explorer) exploreStarts(starts iter.Seq[*model.State]) error {
	judged := map[search.Ending]bool{}
	for ref := range starts {
		if err := context.Cause(x.ctx); err != nil {
			return err
		}
		move, start, err := x.space.Start(ref)
		if err != nil {
			return err
		}
		o := x.summaries.blank()
		if err := x.include(o, start.Uninformed, move, start); err != nil {
			return err
		}
		for i, deadline := range o.deadlines {
			x.keepEarliest(i, placedMiss{deadline: deadline, dead: search.Dead(ref)})
		}
		for _, end := range o.endings {
			if judged[end] {
				continue
			}
			judged[end] = true
			for i, judge := range x.judges {
				x.keepEarliest(i, placedMiss{judge.Ending(x.Params, end).Deadline, search.Dead(ref), end})
			}
		}
	}
	return nil
}

func (x *explorer) keepEarliest(claim int, s placedMiss) {
	if s.deadline < x.earliest[claim].deadline {
		x.earliest[claim] = s
	}
}

// asked returns the details that claim number i has asked for.
func (x *explorer) asked(i int) detail { return askedBy(x.Claims[i], x.judges[i].Tally()) }

// visit returns the number of the summary of s, and the node that comes first in it.
// It judges s if that is new.
func (x *explorer) visit(s *symmetric.State) (number, origin int, err error) {
	x.key, origin = x.space.AppendKey(x.key[:0], s)
	if x.detail&rounds != 0 {
		x.key = binary.BigEndian.AppendUint16(x.key, uint16(s.Round))
	}
	number, met := x.summaries.numbers[string(x.key)]
	if met && number == onPath || s.Round > maxRounds {
		return 0, 0, errEndless
	}
	if met {
		return number, origin, nil
	}
	key := string(x.key)
	x.Store(len(key))
	if x.Err != nil {
		return 0, 0, x.Err
	}
	if s.RoundOver() { // every cycle has such a state
		x.summaries.numbers[key] = onPath
	}
	o, err := x.lookAhead(s)
	if err != nil {
		return 0, 0, err
	}
	if s.RoundOver() && s.Uninformed > 0 {
		err = x.judge(s, o)
	}
	number, bytes := x.summaries.keep(key, o, origin)
	x.Use(bytes)
	return number, origin, err
}

// lookAhead returns the summary of s, but for the misses in s itself.
func (x *explorer) lookAhead(s *symmetric.State) (*summary, error) {
	o := x.summaries.blank()
	if x.endsRun(s) {
		x.endAt(s, o)
		return o, nil
	}
	err := x.space.Moves(s, func(move symmetric.Move, next *symmetric.State) error {
		return x.include(o, s.Uninformed, move, next)
	})
	for u := range o.waits {
		if !awaits(s, u) {
			o.waits[u] = 0
		}
	}
	return o, err
}

// endsRun reports whether no claim can see anything that follows s.
func (x *explorer) endsRun(s *symmetric.State) bool {
	return s.Stopped() || s.Uninformed == 0 && !x.untilStopped
}

// endAt notes that a run ends in s.
func (x *explorer) endAt(s *symmetric.State, o *summary) {
	for u := range o.waits {
		if awaits(s, u) {
			o.waits[u] = search.Never
		}
	}
	switch {
	case x.untilStopped:
		o.add(search.Ending{Uninformed: s.Uninformed})
	case x.endings:
		o.add(search.Ending{Uninformed: s.Uninformed, Messages: search.Never})
	}
}

func awaits(s *symmetric.State, u int) bool { return !s.Informed(u) && !s.Crashed(u) }

// include adds to o all that a move can lead to. It is from a state with so many
// uninformed nodes.
func (x *explorer) include(o *summary, uninformed int, move symmetric.Move, next *symmetric.State) error {
	number, origin, err := x.visit(next)
	if err != nil {
		return err
	}
	after := x.summaries.at(number)
	rounds := roundsOf(move)
	for place, wait := range after.waits {
		u := search.Wrap(origin+place, x.N)
		o.waits[u] = max(o.waits[u], search.Later(wait, rounds))
	}
	for i, deadline := range after.deadlines {
		o.deadlines[i] = min(o.deadlines[i], search.Later(deadline, rounds))
	}
	for _, end := range after.endings {
		o.add(endingBefore(move, uninformed, end))
	}
	return nil
}

// roundsOf returns the number of rounds that a move begins.
func roundsOf(move symmetric.Move) int {
	if move.Begins {
		return 1
	}
	return 0
}

// endingBefore counts an ending from the state before a move, which has so many
// uninformed nodes.
func endingBefore(move symmetric.Move, uninformed int, end search.Ending) search.Ending {
	if end.Uninformed > 0 { // its round is that of the last call
		end.Round = max(end.Round, move.Lingers)
	}
	if uninformed > 0 {
		end.Round += roundsOf(move)
	}
	end.Messages = search.Later(end.Messages, move.Calls)
	return end
}
