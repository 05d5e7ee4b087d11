package pairs

import (
	"context"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// anonymous reports whether a pairSearch may forget ids. That needs a
// rival that makes only first picks, and no tie rule that looks at ids.
func (c coupling) anonymous(p model.Params, opts search.Options) bool {
	if opts.Unreduced {
		return false
	}
	onlyFirstPicks := p.Delay == 0 || p.Delay >= p.N
	return c.EveryNode || onlyFirstPicks && p.Ties != model.ByID
}

// A pairSearch plays a run and its rival on the reference, a round of each in
// turn, and goes through all picks depth first. A pick is fixed when either
// side first needs it.
type pairSearch struct {
	search.Meter
	coupling
	// anonymous forgets ids, and pruned skips pairs that cannot be violations.
	anonymous, pruned bool
	// observe, if not nil, is shown the pair at the end of each round.
	observe func(run, rival *model.State)
	seen    map[string]struct{}
	key     []byte
	picks   pickTable
	// ties are the answers given to the run so far.
	ties []int

	search.Tally
	// deadline is the round of the earliest violation so far, and worstPicks and
	// worstTies lead to it.
	deadline   int
	worstPicks pickTable
	worstTies  []int
}

func newPairSearch(ctx context.Context, c coupling, p model.Params, opts search.Options) *pairSearch {
	return &pairSearch{
		Meter:     search.NewMeter(ctx, opts, c.forecast(p, opts)),
		coupling:  c,
		anonymous: c.anonymous(p, opts),
		pruned:    !opts.Unreduced,
		seen:      map[string]struct{}{},
		picks:     newPickTable(p),
		deadline:  search.Never,
	}
}

func (s *pairSearch) explore(p model.Params) error {
	a, b := s.Sides(p)
	run, err := model.New(a)
	if err != nil {
		return err
	}
	rival, err := model.New(b)
	if err != nil {
		return err
	}
	s.visit(run, rival, false)
	return s.Err
}

func tryAll(ctx context.Context, t search.Task) ([]search.Finding, error) {
	c := coupling(t.Claims[0].Rivalry)
	if c.nothingToTry(t.Params) {
		return []search.Finding{search.NoSecondTrial}, nil
	}
	s := newPairSearch(ctx, c, t.Params, t.Options)
	err := s.explore(t.Params)
	found := search.Finding{Tally: s.Tally, States: s.States}
	switch {
	case !s.Violated && search.IsLimit(ctx, err):
		return t.CutShort(s.States, err), nil
	case !s.Violated:
		return []search.Finding{found}, err
	case err != nil:
		found.Note = fmt.Sprintf("the search was cut short (%v), so a shorter counterexample may exist", err)
	}
	run, rival, err := c.playBoth(t.Params, s.worstPicks, &tieList{answers: s.worstTies})
	if err != nil {
		return nil, err
	}
	found.Witness = &search.Witness{Trace: run.Trace, Rival: &rival.Trace, Deadline: s.deadline}
	return []search.Finding{found}, nil
}

// visit goes on from a pair. Only after a choice or a whole round is it worth
// asking whether the pair has been seen.
func (s *pairSearch) visit(run, rival *model.State, chosen bool) {
	// The pair is level if both sides have finished the same round.
	level := run.Round == rival.Round && rival.RoundOver()
	settled := s.settled(run, rival)
	if s.Err != nil {
		return
	}
	if settled && !level { // a level pair has still to be compared
		return
	}
	if chosen || level {
		if isNew := s.remember(run, rival); !isNew {
			return
		}
	}
	if level {
		s.compare(run, rival)
	}
	switch {
	case settled:
	case level || !run.RoundOver():
		s.branch(run, func(next *model.State, chosen bool) { s.visit(next, rival, chosen) })
	default:
		s.branch(rival, func(next *model.State, chosen bool) { s.visit(run, next, chosen) })
	}
}

// remember notes the pair as seen, and reports whether it is new.
func (s *pairSearch) remember(run, rival *model.State) bool {
	const bytesBesideKey = 8
	s.key = s.appendKey(s.key[:0], run, rival)
	if _, ok := s.seen[string(s.key)]; ok {
		return false
	}
	s.seen[string(s.key)] = struct{}{}
	s.Store(len(s.key) + bytesBesideKey)
	return true
}

// compare judges the two sides at the end of the same round. The case is tight
// if they have informed equally many nodes.
func (s *pairSearch) compare(run, rival *model.State) {
	if s.observe != nil {
		s.observe(run, rival)
	}
	s.Cases++
	if run.Uninformed == rival.Uninformed {
		s.Tight++
	}
	if s.behind(run, rival) != search.NoNode && run.Round < s.deadline {
		s.keepViolation(run.Round)
	}
}

// keepViolation notes that the choices so far leave the run behind after the round.
func (s *pairSearch) keepViolation(round int) {
	s.Violated = true
	s.deadline = round
	s.worstTies = slices.Clone(s.ties)
	s.worstPicks = nil
	for _, row := range s.picks {
		s.worstPicks = append(s.worstPicks, slices.Clone(row))
	}
}

// settled reports whether no continuation can be a violation, or an earlier one.
func (s *pairSearch) settled(run, rival *model.State) bool {
	// soonest is the first round after which the run may yet be behind.
	soonest := rival.Round
	if rival.RoundOver() {
		soonest++
	}
	if run.Uninformed == 0 || soonest >= s.deadline {
		return true
	}
	if !s.pruned {
		return false
	}
	if !s.EveryNode && rival.Uninformed > usefulCalls(rival) {
		soonest++ // the rival cannot finish in that round
	}
	return soonest >= min(s.deadline, run.Round+longestGap(run))
}

// usefulCalls bounds the nodes that the round under way, or else the next one,
// can still inform.
func usefulCalls(s *model.State) int {
	useful := 0
	for v, node := range s.Nodes {
		walks := node.Mode == model.Forward || node.Mode == model.Backward
		picks := node.Mode == model.Random && node.Wait == 0
		mayInform := picks || walks && !s.Informed(node.Target)
		if mayInform && (s.RoundOver() || s.Pending(v)) {
			useful++
		}
	}
	return useful
}

// longestGap bounds the rounds after the present one that the run can take.
func longestGap(s *model.State) int {
	longest, length := 0, 0
	for _, node := range s.Nodes { // no gap passes node 0
		length++
		if node.Informer >= 0 {
			length = 0
		}
		longest = max(longest, length)
	}
	return longest
}

// branch calls f after each way in which the next step of one side can go.
func (s *pairSearch) branch(side *model.State, f func(next *model.State, chosen bool)) {
	ch := pairChooser{pairs: s}
	tiesBefore := len(s.ties)
	for ch.Next() {
		ch.side = side.Clone()
		ch.fixed = nil
		ch.side.Step(&ch)
		chosen := ch.Ties > 1 || ch.Picks > 1
		f(ch.side, chosen)

		// Take the step's choices back.
		s.ties = s.ties[:tiesBefore]
		if ch.fixed != nil {
			*ch.fixed = unpicked
		}
	}
}

// A pairChooser goes through the branches of a step, and enters its choices in
// the search. It has no choice about a pick that the other side has made.
type pairChooser struct {
	model.Odometer
	pairs *pairSearch
	side  *model.State
	// fixed is the entry of the table that the step filled in, if any.
	fixed *int
}

func (c *pairChooser) Pick(v, options int) int {
	entry := &c.pairs.picks[v][c.side.Nodes[v].Trial-1]
	if *entry == unpicked {
		*entry = c.Odometer.Pick(v, options)
		c.fixed = entry
	}
	return *entry
}

func (c *pairChooser) Tie(callers []int) int {
	answer := c.Odometer.Tie(callers)
	c.pairs.ties = append(c.pairs.ties, answer)
	return answer
}

// A tieList gives its answers to the ties in turn, and then always the first caller.
type tieList struct {
	model.Branch
	answers []int
}

func (t *tieList) Tie([]int) int {
	if len(t.answers) == 0 {
		return 0
	}
	answer := t.answers[0]
	t.answers = t.answers[1:]
	return answer
}
