package fuzz

import (
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

// A picker answers [model.Chooser.Pick] with a view of the reference in the
// middle of a round. It returns false to give the run up.
type picker func(s *model.State, node, options int) (pick int, ok bool)

// A duel plays runs on one engine, each beside a fresh reference.
type duel struct {
	params  model.Params
	engine  Engine
	earlier []model.Trace
}

func (h Harness) newDuel(p model.Params) (*duel, error) {
	if _, err := model.New(p); err != nil {
		return nil, err
	}
	if p.Ties.Open() {
		return nil, fmt.Errorf("ties %q leave choices other than picks, which an Engine cannot be told", p.Ties)
	}
	if h.New == nil {
		return nil, errors.New("the harness has no New function")
	}
	e, err := h.New(p)
	return &duel{params: p, engine: e}, err
}

// play compares one run, to its end or until choose gives it up.
func (d *duel) play(choose picker) error {
	s, err := model.New(d.params)
	if err != nil {
		return err
	}
	ref := &reference{state: s, choose: choose, picks: []int{}, counts: engine.Counts{Informed: 1}}
	m := d.compareAfter(d.engine.Reset, ref)
	for m == nil && s.Uninformed > 0 {
		picks, ok := ref.playRound()
		if !ok {
			break
		}
		m = d.compareAfter(func() { d.engine.Step(picks) }, ref)
	}
	if ref.err != nil {
		return ref.err
	}
	if m == nil {
		d.earlier = append(d.earlier, ref.trace())
		return nil
	}
	// A trace runs to the broadcast time, and these picks get there soon.
	ref.choose = new(aimer).finish
	for s.Uninformed > 0 {
		ref.playRound()
	}
	m.Trace = ref.trace()
	m.Earlier = d.earlier
	return m
}

// A view is what is compared after a round.
type view struct {
	engine.Counts
	// Nodes says who is informed, for the first few nodes in dispute.
	Nodes map[int]bool
	// Messages is 0 unless it is compared.
	Messages int
}

const disputesShown = 8

// compareAfter lets the engine act, and returns how it then differs from the
// reference, or nil.
func (d *duel) compareAfter(act func(), ref *reference) (m *Mismatch) {
	s := ref.state
	defer func() {
		if cause := recover(); cause != nil {
			m = &Mismatch{Round: s.Round, Node: -1, Diff: fmt.Sprintf("panic: %v\n%s", cause, debug.Stack())}
		}
	}()
	act()

	want := view{Counts: ref.counts}
	got := view{Counts: d.engine.Counts()}
	first := -1 // the first node in dispute
	for v := 0; v < s.N && len(want.Nodes) < disputesShown; v++ {
		if informed := s.Informed(v); informed != d.engine.Informed(v) {
			if first < 0 {
				first = v
				want.Nodes = map[int]bool{}
				got.Nodes = map[int]bool{}
			}
			want.Nodes[v] = informed
			got.Nodes[v] = !informed
		}
	}
	e, countsMessages := d.engine.(interface{ Messages() (int, bool) })
	if countsMessages && s.Uninformed == 0 && quickToStop(s.Params) {
		want.Messages, _ = (&model.Run{Trace: ref.trace(), Final: s}).Messages()
		got.Messages, _ = e.Messages()
	}
	if first < 0 && got.Counts == want.Counts && got.Messages == want.Messages {
		return nil
	}
	return &Mismatch{Round: s.Round, Node: first, Diff: cmp.Diff(want, got)}
}

// quickToStop reports whether the reference soon plays the rounds after T.
func quickToStop(p model.Params) bool {
	const mostNodeRounds = 1 << 12
	return p.N*(p.R+p.Delay) <= mostNodeRounds
}

// A reference is a run on the reference model, and the Chooser that records it.
type reference struct {
	state  *model.State
	choose picker
	picks  []int
	counts engine.Counts
	// givenUp says that a pick was refused, or out of range if err is set.
	givenUp bool
	err     error
}

func (r *reference) trace() model.Trace { return model.Trace{Params: r.state.Params, Picks: r.picks} }

// playRound returns a copy of the round's picks, or false if the run is given up.
func (r *reference) playRound() ([]int, bool) {
	before := len(r.picks)
	calls := r.state.PlayRound(r)
	if r.givenUp {
		r.picks = r.picks[:before]
		return nil, false
	}
	for _, call := range calls {
		switch call.Mode {
		case model.Forward:
			r.counts.Forward++
		case model.Backward:
			r.counts.Backward++
		default:
			r.counts.Random++
		}
	}
	r.counts.Rounds = r.state.Round
	r.counts.Informed = r.state.Live() - r.state.Uninformed
	return append([]int{}, r.picks[before:]...), true
}

func (r *reference) Pick(node, options int) int {
	pick, ok := r.choose(r.state, node, options)
	if ok && (pick < 0 || pick >= options) {
		r.err = fmt.Errorf("a pick is %d, but must be from 0 to %d", pick, options-1)
		ok = false
	}
	if !ok {
		r.givenUp = true
		return 0
	}
	r.picks = append(r.picks, pick)
	return pick
}

// Tie is never asked, as newDuel refuses the rules that would.
func (r *reference) Tie([]int) int { return 0 }
