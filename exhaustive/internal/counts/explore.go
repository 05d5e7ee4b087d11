package counts

import (
	"context"
	"errors"
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis/censuskey"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// An explorer finds the censuses in the order of the first rounds that can end in them.
type explorer struct {
	search.Meter
	ctx    context.Context
	chart  *model.Chart
	router router
	coder  censuskey.Coder

	found []record
	seen  map[string]struct{}
	// parent is the census whose rounds are being tried, and splits counts all tried.
	parent, splits int

	checks []claimCheck
	// open counts the checks that have not failed.
	open int
}

// A record is a census, with the one before it on a shortest run.
type record struct {
	key           string
	parent, round int
}

// recordBytes allows for the room that a growing slice keeps free.
const recordBytes = 2 * 32

// A claimCheck is the check of one claim. It ends with the first census that fails.
type claimCheck struct {
	search.Judge
	failed bool
	// last is the last census that it has judged.
	last int
}

func run(ctx context.Context, t search.Task) ([]search.Finding, error) {
	chart, err := model.ChartOf(t.Params)
	if err != nil {
		return nil, err
	}
	x := &explorer{
		Meter:  search.NewMeter(ctx, t.Options, 0),
		ctx:    ctx,
		chart:  chart,
		router: router{Params: t.Params},
		seen:   map[string]struct{}{},
		parent: none,
		open:   len(t.Claims),
	}
	for _, c := range t.Claims {
		x.checks = append(x.checks, claimCheck{Judge: c.NewJudge()})
	}
	if err := x.explore(); err != nil {
		return nil, err
	}
	findings := make([]search.Finding, len(t.Claims))
	for i, q := range x.checks {
		findings[i], err = x.finding(q)
		if err != nil {
			return nil, err
		}
	}
	return findings, nil
}

func (x *explorer) explore() error {
	x.coder.Add(x.chart.Source, 1)
	x.coder.Add(x.chart.Others, x.router.Live()-1)
	x.note(string(x.coder.Finish()), 0)
	for next := 0; next < len(x.found) && !x.done(); next++ {
		x.parent = next
		x.heedContext()
		census := x.coder.Census(x.found[next].key)
		if !x.chart.CanEverChange(census) {
			continue
		}
		r, err := newRound(&x.router, census)
		if err != nil {
			return err
		}
		r.visit(x)
	}
	return nil
}

func (x *explorer) heedContext() {
	if x.Err == nil {
		x.Err = context.Cause(x.ctx)
	}
}

func (x *explorer) wants(split []subgroup) bool {
	const splitsBetweenLooks = 1 << 12
	x.splits++
	if x.splits%splitsBetweenLooks == 0 {
		x.heedContext()
	}
	_, seen := x.seen[string(keyAfter(&x.coder, split))]
	return !seen
}

func (x *explorer) take(split []subgroup) {
	x.note(string(keyAfter(&x.coder, split)), x.found[x.parent].round+1)
}

// keyAfter returns the key of the census that a split leads to.
func keyAfter(coder *censuskey.Coder, split []subgroup) []byte {
	for i := range split {
		coder.Add(split[i].way.leaf.To, split[i].Nodes)
	}
	return coder.Finish()
}

func (x *explorer) done() bool { return x.open == 0 || x.Err != nil }

// note stores a new census, and judges it.
func (x *explorer) note(key string, round int) {
	x.Store(len(key) + recordBytes)
	x.seen[key] = struct{}{}
	x.found = append(x.found, record{key, x.parent, round})
	census := x.coder.Census(key)
	for i := range x.checks {
		q := &x.checks[i]
		if q.failed {
			continue
		}
		q.last = len(x.found) - 1
		q.Census(x.router.Params, census, round)
		tally := q.Tally()
		if tally.Violated || tally.Bug != nil {
			q.failed = true
			x.open--
		}
	}
}

func (x *explorer) finding(q claimCheck) (f search.Finding, err error) {
	f = search.Finding{Tally: q.Tally(), States: int64(q.last + 1)}
	switch {
	case f.Bug != nil:
	case f.Violated:
		f.Tally = f.Partial()
		f.Note = "counted up to the first violation"
		f.Witness, err = x.witness(q.last)
	case x.Err != nil:
		f.MarkUnfinished(fmt.Sprintf("no violation up to round %d, then %v", x.roundsCovered(), x.Err))
		f.OutOfMemory = errors.Is(x.Err, search.ErrMemory)
	}
	return f, err
}

// roundsCovered returns the last round of which all censuses have been judged.
func (x *explorer) roundsCovered() int { return x.found[max(x.parent, 0)].round }
