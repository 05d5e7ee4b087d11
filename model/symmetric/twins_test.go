package symmetric

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/definitions"
)

var moreSeeds = flag.Uint64("more-seeds", 0, "number of further seeds for TestLawsOfRandomDefinitions")

// tellingSeeds show the mutants between them.
var tellingSeeds = []uint64{0, 2, 3, 5, 6, 10, 12, 14, 25, 43, 70}

// A score sums up a run so far.
type score struct {
	// lastNews is the last round that informed a node, and lastCall the last with a call.
	lastNews, lastCall       int
	uninformed, calls, picks int
}

// A law gives each final score its chance, summed over the starts.
type law map[score]*big.Rat

// A layer has the runs that have made the same number of steps, by their keys and scores.
type layer[S any] map[string]*runs[S]

type runs[S any] struct {
	state S
	score
	chance *big.Rat
}

func (l layer[S]) add(key []byte, round int, r runs[S]) {
	full := fmt.Sprint(string(key), round, r.score)
	if old := l[full]; old != nil {
		r.chance = new(big.Rat).Add(r.chance, old.chance)
	}
	l[full] = &r
}

func (l law) add(s score, chance *big.Rat) {
	if l[s] == nil {
		l[s] = new(big.Rat)
	}
	l[s].Add(l[s], chance)
}

func (l law) text() map[string]string {
	text := map[string]string{}
	for s, chance := range l {
		text[fmt.Sprintf("%+v", s)] = chance.String()
	}
	return text
}

func part(chance *big.Rat, ways, of int) *big.Rat {
	return new(big.Rat).Mul(chance, big.NewRat(int64(ways), int64(of)))
}

// plainLaw tries every step on the reference.
func plainLaw(t *testing.T, p model.Params) law {
	starts, err := model.Starts(p)
	if err != nil {
		t.Fatal(err)
	}
	now := layer[*model.State]{}
	for s := range starts {
		now.add(s.AppendKey(nil), 0, runs[*model.State]{s, score{uninformed: s.Uninformed}, big.NewRat(1, 1)})
	}
	l := law{}
	for len(now) > 0 {
		then := layer[*model.State]{}
		for _, r := range now {
			if r.state.Stopped() {
				l.add(r.score, r.chance)
				continue
			}
			var odometer model.Odometer
			for odometer.Next() {
				next := r.state.Clone()
				sc := r.score
				if call, ok := next.Step(&odometer); ok {
					sc.note(call)
				}
				then.add(next.AppendKey(nil), next.Round, runs[*model.State]{next, sc, part(r.chance, 1, odometer.Ties*odometer.Picks)})
			}
		}
		now = then
	}
	return l
}

func (s *score) note(call model.Call) {
	s.calls++
	s.lastCall = call.Round
	if call.Mode == model.Random {
		s.picks++
	}
	if call.Success {
		s.uninformed--
		s.lastNews = call.Round
	}
}

// after returns the score once a move has led to the state.
func (s score) after(move Move, next *State) score {
	s.calls += move.Calls
	s.picks += move.Picks
	s.lastCall = max(s.lastCall, next.Round+move.Lingers)
	if next.Uninformed < s.uninformed {
		s.uninformed = next.Uninformed
		s.lastNews = next.Round
	}
	return s
}

// reducedLaw tries every move, and merges states with one key.
func reducedLaw(t *testing.T, p model.Params, opts Options) (law, error) {
	sp, err := New(p, opts)
	if err != nil {
		t.Fatal(err)
	}
	starts, _ := model.Starts(p)
	then := layer[*State]{}
	arrive := func(sc score, move Move, s *State, chance *big.Rat) {
		key, _ := sp.AppendKey(nil, s)
		then.add(key, s.Round, runs[*State]{s.Clone(), sc.after(move, s), chance})
	}
	for ref := range starts {
		move, s, err := sp.Start(ref)
		if err != nil {
			return nil, err
		}
		arrive(score{uninformed: s.Uninformed}, move, s, big.NewRat(1, 1))
	}
	l := law{}
	for len(then) > 0 {
		now := then
		then = layer[*State]{}
		// The order decides which of two merged states goes on, and so whether a mutant shows.
		for _, key := range slices.Sorted(maps.Keys(now)) {
			r := now[key]
			if r.state.Stopped() {
				l.add(r.score, r.chance)
				continue
			}
			err := sp.Moves(r.state, func(move Move, next *State) error {
				arrive(r.score, move, next, part(r.chance, move.Tie.Ways*move.Pick.Ways, move.Tie.Of*move.Pick.Of))
				return nil
			})
			if err != nil {
				return nil, err
			}
		}
	}
	return l, nil
}

// sameLaws holds the law under each of the options to that of the reference. It reports
// false if the reductions do not apply.
func sameLaws(t *testing.T, p model.Params) bool {
	t.Helper()
	var want law
	for _, opts := range []Options{{}, {Brief: true}, {Informers: true}} {
		got, err := reducedLaw(t, p, opts)
		if errors.Is(err, ErrDeclined) {
			return want != nil
		}
		if err != nil {
			t.Fatalf("%v: %v", p, err)
		}
		if want == nil {
			want = plainLaw(t, p)
		}
		if diff := cmp.Diff(want.text(), got.text()); diff != "" {
			t.Errorf("%v with %+v (-reference +reduced):\n%s", p, opts, diff)
		}
	}
	return true
}

// randomParams returns small settings for a random definition.
func randomParams(seed uint64) model.Params {
	r := rand.New(rand.NewPCG(seed, 2))
	p := model.Params{Protocol: definitions.Random(seed), N: 4, R: 1}
	if r.IntN(3) == 0 {
		p.N = 3
		p.R = 2
		p.Delay = r.IntN(3)
	}
	if r.IntN(3) == 0 {
		p.N++
		p.Crashed = 1
	}
	if r.IntN(2) == 0 {
		p.Timing = model.AnyTiming
	}
	if p.Protocol.Uses(model.SettingTies) {
		p.Ties = []model.Ties{model.RandomTies, model.RandomTies, model.ForwardFirst, model.BackwardFirst}[r.IntN(4)]
	}
	return p
}

func TestLawsOfRandomDefinitions(t *testing.T) {
	seeds := slices.Clone(tellingSeeds)
	for seed := range *moreSeeds {
		seeds = append(seeds, seed)
	}
	var tried, taken int
	for _, seed := range seeds {
		p := randomParams(seed)
		if !p.Protocol.Stops() {
			continue
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			tried++
			if sameLaws(t, p) {
				taken++
			}
		})
	}
	ranSeveral := tried > 1
	if ranSeveral && 2*taken <= tried {
		t.Errorf("the reductions apply to only %d of %d definitions", taken, tried)
	}
}

func TestLawsOfReversing(t *testing.T) {
	for _, p := range []model.Params{
		{N: 6, R: 1, Ties: model.BackwardFirst},
		{N: 4, R: 1, Ties: model.RandomTies, Timing: model.AnyTiming},
		{N: 3, R: 2, Ties: model.RandomTies, Delay: 2 * mostAhead},
	} {
		p.Protocol = model.Reversing
		if !sameLaws(t, p) {
			t.Errorf("%v: the reductions do not apply", p)
		}
	}
}

func startForward(t *model.Turn) {
	if t.ID == 0 {
		t.Walk(model.Forward, 0, 1)
	}
}

// A forward and a backward walker can meet at one node. Only the forward one goes on if it wins.
func TestLawsFollowTheTieRule(t *testing.T) {
	protocol := definitions.Once(model.Definition{
		Name:      "rivals-of-two-ranks",
		Uses:      []model.Setting{model.SettingTies},
		Stops:     true,
		Symmetric: true,
		Start:     startForward,
		Call: func(t *model.Turn) {
			if t.Mode == model.Random {
				pick := t.Pick()
				t.Push(pick)
				t.Walk(model.Backward, 0, pick-1)
				return
			}
			if t.Push(t.Target).Known() || t.Mode == model.Backward {
				t.Stop()
				return
			}
			t.Walk(model.Forward, 0, t.Target+1)
		},
	})
	for _, ties := range []model.Ties{model.ForwardFirst, model.BackwardFirst} {
		if !sameLaws(t, model.Params{Protocol: protocol, N: 5, Ties: ties}) {
			t.Errorf("the reductions do not apply with ties %v", ties)
		}
	}
}

// In round 3, two walkers that differ in their places alone are tied with nodes that pick.
func TestLawsTellWalkersApartByTheirPlaces(t *testing.T) {
	protocol := definitions.Once(model.Definition{
		Name:      "walkers-of-one-shape",
		Uses:      []model.Setting{model.SettingTies, model.SettingTiming},
		Stops:     true,
		Symmetric: true,
		Start:     startForward,
		Call: func(t *model.Turn) {
			stride := 1
			if t.Mode == model.Random {
				stride = 2 // or it would make no difference who wins a node
				t.Walk(model.Forward, 0, t.Pick())
			}
			if t.Push(t.Target).Known() {
				t.Stop()
				return
			}
			t.Walk(model.Forward, 0, t.Target+stride)
		},
	})
	if !sameLaws(t, model.Params{Protocol: protocol, N: 7, Ties: model.RandomTies, Timing: model.AnyTiming}) {
		t.Error("the reductions do not apply")
	}
}

// Node 0 picks four times, and stops early at a node that has only just learned. The
// others pick once and ignore the answer. They come after it among the callers.
func TestLawsKeepNewLearnersForAnyCallerThatTells(t *testing.T) {
	protocol := definitions.Once(model.Definition{
		Name:      "only-the-source-tells",
		Uses:      []model.Setting{model.SettingTies},
		Stops:     true,
		Symmetric: true,
		Own:       []int{1}, // the picks that are left
		Start: func(t *model.Turn) {
			if t.ID == 0 {
				t.Own[0] = 4
			}
		},
		Call: func(t *model.Turn) {
			answer := t.Push(t.Pick())
			t.Own[0]--
			if t.Own[0] == 0 || answer == model.JustLearned {
				t.Stop()
			}
		},
	})
	if !sameLaws(t, model.Params{Protocol: protocol, N: 5, Ties: model.RandomTies}) {
		t.Error("the reductions do not apply")
	}
}
