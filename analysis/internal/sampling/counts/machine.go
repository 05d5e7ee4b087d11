package counts

import (
	"cmp"
	"context"
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis/internal/census"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/draw"
	"github.com/rumorcheck/rumorcheck/model"
)

// A machine plays runs of a [model.Machine].
type machine struct {
	p      model.Params
	extras sampling.Extras
	stops  bool
	round  *census.Round
	first  model.Census
	stream draw.Stream
	idleLimit

	// The rest belongs to the run under way.
	census model.Census
	// canChange says that the census is known not to be the last, and ended that it is.
	canChange, ended bool
	rounds           int
	// outcome has the informed nodes so far as its Final.
	outcome sampling.Outcome
}

func newMachine(p model.Params, extras sampling.Extras) (*machine, error) {
	round, err := census.New(p, true)
	if err != nil {
		return nil, err
	}
	return &machine{
		p:         p,
		extras:    extras,
		stops:     p.Protocol.Stops(),
		round:     round,
		first:     round.Start(),
		idleLimit: newIdleLimit(p),
	}, nil
}

func newMachinePlayer(p model.Params, seed uint64, extras sampling.Extras) (sampling.Player, error) {
	m, err := newMachine(p, extras)
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, run int) (sampling.Outcome, error) {
		m.start(seed, run)
		for m.needsMore() {
			if err := ctx.Err(); err != nil {
				return sampling.Outcome{}, err
			}
			if err := m.playRound(); err != nil {
				return sampling.Outcome{}, fmt.Errorf("run %d: %w", run, err)
			}
		}
		return m.finish(), nil
	}, nil
}

func (m *machine) start(seed uint64, run int) {
	m.stream.Seed(seed, uint64(run))
	m.idleLimit.reset()
	m.census = append(m.census[:0], m.first...)
	m.canChange, m.ended = false, false
	m.rounds = 0
	m.outcome = sampling.Outcome{Final: 1, Informed: m.outcome.Informed[:0]}
	if m.extras.Curve {
		m.outcome.Informed = append(m.outcome.Informed, 1)
	}
}

func (m *machine) reached() bool { return m.outcome.Final >= m.p.Goal() }

// needsMore reports whether the outcome depends on rounds that are yet to be played.
func (m *machine) needsMore() bool {
	switch {
	case m.ended:
		return false
	case m.stops || !m.reached():
		return true
	}
	return m.extras.PastGoal() && m.outcome.Final < m.p.Live()
}

// playRound plays the next round, or finds that the run has ended. To ask the chart
// for that is dear, and needless if the round changes a state.
func (m *machine) playRound() error {
	played, err := m.round.Play(m.census, &m.stream)
	changed := err == nil && played.Changed
	if !changed && !m.canChange && !m.round.Chart().CanChange(m.census) {
		m.ended = true
		return nil
	}
	if err != nil {
		return err
	}
	m.canChange = !changed
	m.census = append(m.census[:0], played.Census...)
	m.rounds++

	o := &m.outcome
	o.Messages = o.Messages.Plus(played.Messages)
	if !m.reached() {
		o.Time = m.rounds
		o.Calls = o.Calls.Plus(played.Calls)
	}
	if informed := census.Informed(m.census); informed > o.Final {
		return m.bookNews(informed)
	}
	if !m.idleLimit.allows(played) {
		return cmp.Or(m.census.FaultAhead(), model.GivenUp(m.p, m.rounds, m.reached()))
	}
	return nil
}

// longestCurve bounds the memory for a machine that takes about n rounds.
const longestCurve = 1 << 22

// bookNews notes that the last round has raised the informed nodes to so many.
func (m *machine) bookNews(informed int) error {
	o := &m.outcome
	if m.extras.Curve {
		if m.rounds > longestCurve {
			return fmt.Errorf("%v still informs nodes after %d rounds, which is too long for a curve", m.p, longestCurve)
		}
		for len(o.Informed) < m.rounds { // rounds that informed nobody
			o.Informed = append(o.Informed, o.Final)
		}
		o.Informed = append(o.Informed, informed)
	}
	o.Final = informed
	o.LastNews = m.rounds
	m.idleLimit.reset()
	return nil
}

func (m *machine) finish() sampling.Outcome {
	o := m.outcome
	o.Picks = o.Calls
	if !m.reached() {
		o.Never = true
		o.Time = 0
		o.Left = m.p.Live() - o.Final
	}
	return o
}
