package exhaustive

import (
	"context"
	"math/bits"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/branch"
	"github.com/rumorcheck/rumorcheck/model"
)

// reach returns the largest n for which all pairs of runs are tried.
func (c *coupling) reach(p model.Params, opts Options) int {
	switch {
	case p.R == 1 && !c.everyNode:
		return model.MaxNodes // there is nothing to try
	case !c.anonymous(p, opts):
		return 30
	}
	return 30
}

// anonymous reports whether a pairSearch may forget ids. That needs a
// rival that makes only first picks, and no tie rule that looks at ids.
func (c *coupling) anonymous(p model.Params, opts Options) bool {
	return !opts.Unreduced && (c.everyNode || p.Ties != model.ByID && (p.Delay == 0 || p.Delay >= p.N))
}

// A pairSearch plays a run and its rival on the reference, a round of each in
// turn, and goes through all picks depth first. A pick is fixed when either
// side first needs it.
type pairSearch struct {
	meter
	*coupling
	// anonymous forgets ids, and pruned skips pairs that cannot be violations.
	anonymous, pruned bool
	// observe, if not nil, is shown the pair at the end of each round.
	observe func(run, rival *model.State)
	seen    map[string]struct{}
	key     []byte
	picks   pickTable
	// ties are the answers given to the run so far.
	ties []int

	tally
	// deadline is the round of the earliest violation so far, and worstPicks and
	// worstTies lead to it.
	deadline   int
	worstPicks pickTable
	worstTies  []int
}

func newPairSearch(ctx context.Context, c *coupling, p model.Params, opts Options) *pairSearch {
	return &pairSearch{
		meter: meter{ctx: ctx, opts: opts}, coupling: c, anonymous: c.anonymous(p, opts), pruned: !opts.Unreduced,
		seen: map[string]struct{}{}, picks: newPickTable(p), deadline: never,
	}
}

func (s *pairSearch) explore(p model.Params) error {
	a, b := s.sides(p)
	run, err := model.New(a)
	if err != nil {
		return err
	}
	rival, err := model.New(b)
	if err != nil {
		return err
	}
	s.visit(run, rival, false)
	return s.err
}

func searchAllPairs(ctx context.Context, c *coupling, p model.Params, opts Options) (pairsFound, error) {
	s := newPairSearch(ctx, c, p, opts)
	err := s.explore(p)
	found := pairsFound{tally: s.tally, states: s.states}
	if err != nil || !s.violated {
		return found, err
	}
	played, rivalPlayed, err := c.playBoth(p, s.worstPicks, &tieList{answers: s.worstTies})
	if err == nil {
		found.runs = Counterexample{Trace: played.Trace, Rival: &rivalPlayed.Trace, Deadline: s.deadline}
	}
	return found, err
}

// visit goes on from a pair. Only after a choice or a whole round is it worth
// asking whether the pair has been seen.
func (s *pairSearch) visit(run, rival *model.State, chosen bool) {
	level := run.Round == rival.Round && rival.RoundOver()
	settled := s.settled(run, rival)
	if s.err != nil || settled && !level {
		return
	}
	if chosen || level {
		s.key = s.appendKey(s.key[:0], run, rival)
		if _, ok := s.seen[string(s.key)]; ok {
			return
		}
		s.seen[string(s.key)] = struct{}{}
		s.store(len(s.key))
	}
	if level && run.Round > 0 {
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

// compare judges the two sides at the end of the same round. The case is tight
// if they have informed equally many nodes.
func (s *pairSearch) compare(run, rival *model.State) {
	if s.observe != nil {
		s.observe(run, rival)
	}
	if s.cases++; run.Uninformed == rival.Uninformed {
		s.tight++
	}
	if s.behind(run, rival) != noNode && run.Round < s.deadline {
		s.violated, s.deadline, s.worstTies, s.worstPicks = true, run.Round, slices.Clone(s.ties), nil
		for _, row := range s.picks {
			s.worstPicks = append(s.worstPicks, slices.Clone(row))
		}
	}
}

// settled reports whether no continuation can be a violation, or an earlier one.
func (s *pairSearch) settled(run, rival *model.State) bool {
	if run.Round == 1 && (rival.Round == 0 || !rival.RoundOver()) {
		return false // so that the smallest n have a case too
	}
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
	if !s.everyNode && rival.RoundOver() { // the number informed at most doubles
		soonest = max(soonest, rival.Round+bits.Len(uint((rival.N-1)/(rival.N-rival.Uninformed))))
	}
	return soonest >= min(s.deadline, run.Round+longestGap(run))
}

// longestGap bounds the rounds after the present one that the run can take.
func longestGap(s *model.State) int {
	longest, length := 0, 0
	for _, node := range s.Nodes { // no gap passes node 0
		if length++; node.Informer >= 0 {
			length = 0
		}
		longest = max(longest, length)
	}
	return longest
}

// branch calls f after each way in which the next step of one side can go.
func (s *pairSearch) branch(side *model.State, f func(next *model.State, chosen bool)) {
	ch := pairChooser{search: s}
	for ch.ties = 1; ch.tie < ch.ties; ch.tie++ {
		for ch.pick, ch.picks = 0, 1; ch.pick < ch.picks; ch.pick++ {
			ties := len(s.ties)
			ch.side, ch.fixed = side.Clone(), nil
			ch.side.Step(&ch)
			f(ch.side, ch.ties*ch.picks > 1)
			if s.ties = s.ties[:ties]; ch.fixed != nil {
				*ch.fixed = unpicked
			}
		}
	}
}

// A pairChooser takes one branch of a step, and notes how many there are. It
// has no choice about a pick that the other side has made.
type pairChooser struct {
	search                 *pairSearch
	side                   *model.State
	tie, ties, pick, picks int
	// fixed is the entry of the table that the step filled in, if any.
	fixed *int
}

func (c *pairChooser) Pick(v, options int) int {
	entry := &c.search.picks[v][c.side.Nodes[v].Trial-1]
	if *entry == unpicked {
		*entry, c.fixed, c.picks = c.pick, entry, options
	}
	return *entry
}

func (c *pairChooser) Tie(callers []int) int {
	c.ties, c.search.ties = len(callers), append(c.search.ties, c.tie)
	return c.tie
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

// appendKey appends all that the future of the pair depends on.
func (s *pairSearch) appendKey(key []byte, run, rival *model.State) []byte {
	key = append(key, byte(run.Round), byte(rival.Round))
	if !s.anonymous {
		key = rival.AppendKey(run.AppendKey(key))
		for v, row := range s.picks {
			for i, pick := range row {
				if toPick(run, v, i+1) || toPick(rival, v, i+1) {
					key = append(key, byte(pick))
				}
			}
		}
		return key
	}
	for i, side := range [...]*model.State{run, rival} {
		key = append(key, flags(side.RoundOver()))
		key = branch.AppendAnonymousKey(key, side, func(node model.Node) model.Node {
			return blur(side, node, i == 0 && node.Trial < side.R)
		})
	}
	// What ties the sides together is the first picks that one has yet to make.
	// Such a node's id matters only while it is uninformed on some side.
	links := make([]uint32, 0, 32)
	for v := 1; v < run.N; v++ {
		a, b := toPick(run, v, 1), toPick(rival, v, 1)
		if !a && !b || !run.Informed(v) && !rival.Informed(v) {
			continue
		}
		link := uint32(byte(s.picks[v][0]))<<8 | uint32(flags(a, b, a && run.Pending(v), b && rival.Pending(v)))
		if !run.Informed(v) || !rival.Informed(v) {
			link |= uint32(v) << 16
		}
		links = append(links, link)
	}
	slices.Sort(links)
	for _, link := range links {
		key = append(key, byte(link>>16), byte(link>>8), byte(link))
	}
	return key
}

// toPick reports whether node v has yet to make its pick for the trial.
func toPick(s *model.State, v, trial int) bool {
	node := s.Nodes[v]
	return trial <= max(s.R, 1) && (node.Trial < trial || node.Trial == trial && node.Mode == model.Random)
}

// blur erases where a caller is going if it is bound to fail there, and the
// whole caller if it can inform nobody again.
func blur(s *model.State, node model.Node, restarts bool) model.Node {
	const nowhere = 255
	switch {
	case node.Wait >= s.N-s.Round:
		return model.Node{}
	case node.Mode != model.Forward && node.Mode != model.Backward:
		return node
	}
	if node.Mode == model.Backward || s.Protocol != model.Reversing || s.Informed(node.Anchor-1) {
		node.Anchor = nowhere
	}
	if s.Informed(node.Target) {
		node.Target = nowhere
	}
	if node.Anchor == nowhere && node.Target == nowhere && !restarts {
		return model.Node{}
	}
	return node
}

func flags(bits ...bool) (b byte) {
	for _, bit := range bits {
		if b <<= 1; bit {
			b++
		}
	}
	return b
}
