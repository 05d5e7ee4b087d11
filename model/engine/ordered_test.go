package engine

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

func probability(text string) model.Probability {
	q, err := model.ParseProbability(text)
	if err != nil {
		panic(err)
	}
	return q
}

// faultVariants returns every kind of run that an Ordered plays, on n nodes.
func faultVariants(n int) (all []model.Params) {
	for _, p := range variants(n) {
		if p.Protocol.Epidemic() {
			continue
		}
		for _, faults := range []model.Params{
			{Loss: probability("0.1")},
			{Loss: probability("0.333333333333333333"), Retry: true},
			{Loss: probability("1/2"), Crashed: n / 2},
			{Crashed: n / 5},
			{Crashed: n - 1},
			{Retry: true},
		} {
			p.Loss, p.Retry, p.Crashed = faults.Loss, faults.Retry, faults.Crashed
			all = append(all, p)
		}
	}
	return all
}

func mustNewOrdered(t testing.TB, p model.Params) *Ordered {
	t.Helper()
	e, err := NewOrdered(p)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// playOrdered plays until all have stopped or, if they never do, are informed.
func playOrdered(t testing.TB, e *Ordered, ch model.Chooser) {
	stops := e.params.Protocol.Stops()
	e.Reset(ch)
	for !e.Stopped() && (stops || e.Counts().Informed < e.params.Live()) {
		if err := e.Step(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
}

// playReference is playOrdered on the reference.
func playReference(t testing.TB, p model.Params, ch model.Chooser) *model.State {
	s, err := model.Start(p, ch)
	if err != nil {
		t.Fatal(err)
	}
	for !s.RoundOver() || !s.Stopped() && (p.Protocol.Stops() || s.Uninformed > 0) {
		s.Step(ch)
	}
	if err := s.Err(); err != nil {
		t.Fatal(err)
	}
	return s
}

// A question is what a Chooser is asked.
type question struct{ node, options int }

// A questionLog is a Chooser that keeps the questions.
type questionLog struct {
	model.Chooser
	asked []question
}

func (l *questionLog) Pick(node, options int) int {
	l.asked = append(l.asked, question{node, options})
	return l.Chooser.Pick(node, options)
}

func checkOrderedRun(t *testing.T, e *Ordered, run uint64) {
	t.Helper()
	got := questionLog{Chooser: Seeded(7, run)}
	want := questionLog{Chooser: model.Seeded(7, run)}
	s := playReference(t, e.params, &want)
	playOrdered(t, e, &got)
	if !slices.Equal(got.asked, want.asked) {
		t.Fatalf("%v, run %d: the engine's %d draws are not the reference's %d", e.params, run, len(got.asked), len(want.asked))
	}
	if c := e.Counts(); c.Rounds != s.Round || c.Calls() != s.Calls || c.Informed != s.Live()-s.Uninformed {
		t.Fatalf("%v, run %d: %+v, want %d rounds, %d calls and %d uninformed", e.params, run, c, s.Round, s.Calls, s.Uninformed)
	}
}

func TestOrderedDrawsAsTheReference(t *testing.T) {
	for _, n := range []int{1, 2, 3, 65, 3 * batchSize} {
		for _, p := range faultVariants(n) {
			if n > batchSize && (p.R > 2 || p.Live() == 1) {
				continue // slow on the reference
			}
			e := mustNewOrdered(t, p)
			for run := range 1 + 100/uint64(n+10) {
				checkOrderedRun(t, e, run)
			}
		}
	}
}

func TestNewOrderedRefuses(t *testing.T) {
	for p, want := range map[model.Params]string{
		{Protocol: model.Hybrid, N: 4, R: 1, Crashed: 1, Retry: true}:             "retries cannot be combined",
		{Protocol: model.Quasirandom, N: MaxOrderedNodes + 1}:                     "at most 268435456 nodes",
		{Protocol: model.Push, N: 4, Crashed: 1}:                                  "does not play",
		{Protocol: model.Reversing, N: 4, R: 1, Crashed: 1, Ties: model.ByID}:     "does not play",
		{Protocol: model.Hybrid, N: 4, R: 1, Crashed: 1, Timing: model.AnyTiming}: "does not play",
		{Protocol: model.Quasirandom, N: 4, Crashed: 1, Lists: model.Shuffled}:    "does not play",
	} {
		if _, err := NewOrdered(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", p, err, want)
		}
	}
}

// A cancellingChooser ends a context at a given pick.
type cancellingChooser struct {
	model.Chooser
	picks  int
	cancel func()
}

func (c *cancellingChooser) Pick(node, options int) int {
	if c.picks--; c.picks == 0 {
		c.cancel()
	}
	return c.Chooser.Pick(node, options)
}

func TestOrderedRecoversFromAnUnfinishedRound(t *testing.T) {
	e := mustNewOrdered(t, model.Params{Protocol: model.Reversing, N: 20_000, R: 2, Loss: probability("0.1")})
	ctx, cancel := context.WithCancel(t.Context())
	ch := &cancellingChooser{Chooser: model.Seeded(1, 1), picks: 50_000, cancel: cancel}
	e.Reset(ch)
	for !e.Stopped() && e.Step(ctx) == nil {
	}
	if late := -ch.picks; late > 2*batchSize {
		t.Errorf("%d picks after the context ended", late)
	}
	if err := e.Step(t.Context()); !errors.Is(err, context.Canceled) {
		t.Errorf("a step after the unfinished round gives %v", err)
	}
	checkOrderedRun(t, e, 0)
}

func TestOrderedMemory(t *testing.T) {
	p := model.Params{Protocol: model.Reversing, N: 1 << 16, R: 3, Delay: 2, Loss: probability("0.1"), Crashed: 1000}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	playOrdered(t, mustNewOrdered(t, p), model.Seeded(1, 1))
	runtime.ReadMemStats(&after)
	if used := int64(after.TotalAlloc - before.TotalAlloc); used > OrderedMemory(p) || OrderedMemory(p) > int64(24*p.N) {
		t.Errorf("%v: allocated %d bytes, and OrderedMemory is %d, which must be at most 24 a node", p, used, OrderedMemory(p))
	}
}

func TestSeededMatchesTheReference(t *testing.T) {
	// A quarter of the words are rejected for the last.
	for _, options := range []int{1, 2, 3, 10, 1 << 20, MaxOrderedNodes - 1, 1e18, 1<<62 + 1} {
		got, want := Seeded(1<<63+5, 1<<40), model.Seeded(1<<63+5, 1<<40)
		callers := make([]int, 7)
		for i := range 500 {
			if got.Pick(0, options) != want.Pick(0, options) || got.Tie(callers) != want.Tie(callers) {
				t.Fatalf("choice %d among %d differs", i, options)
			}
		}
	}
}
