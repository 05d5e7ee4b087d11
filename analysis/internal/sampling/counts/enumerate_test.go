package counts

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// An Enumerated is what all outcomes of the draws add up to, in the rounds played.
type Enumerated struct {
	PMF, Curve   []*big.Rat
	Calls, Picks *big.Rat
}

// Enumerate plays every outcome of every draw, for at most so many rounds. It
// merges equal states between rounds.
func Enumerate(p model.Params, rounds int) Enumerated {
	type weighted struct {
		process[int]
		weight *big.Rat
	}
	tree := &tree{laws: map[[4]int][]outcome{}}
	first := newProcess(p, tree)
	first.start()
	states := map[string]weighted{"": {first, big.NewRat(1, 1)}}
	e := Enumerated{[]*big.Rat{new(big.Rat)}, []*big.Rat{big.NewRat(1, 1)}, new(big.Rat), new(big.Rat)}
	add := func(sum, weight *big.Rat, times int) {
		sum.Add(sum, new(big.Rat).Mul(weight, big.NewRat(int64(times), 1)))
	}
	for range rounds {
		next, ends, news := map[string]weighted{}, new(big.Rat), new(big.Rat)
		for _, s := range states {
			before, _ := s.progress()
			for more := true; more; more = tree.advance() {
				game := clone(s.process)
				tree.weight = new(big.Rat).Set(s.weight)
				calls, picks := game.round()
				informed, _ := game.progress()
				if add(news, tree.weight, informed-before); before < p.Goal() {
					add(e.Calls, tree.weight, int(calls.Lo))
					if add(e.Picks, tree.weight, int(picks.Lo)); informed >= p.Goal() {
						add(ends, tree.weight, 1)
					}
				}
				if informed == p.Live() {
					continue
				}
				if twin, ok := next[key(game)]; ok {
					add(twin.weight, tree.weight, 1)
				} else {
					next[key(game)] = weighted{game, tree.weight}
				}
			}
		}
		states, e.PMF, e.Curve = next, append(e.PMF, ends), append(e.Curve, news.Add(news, e.Curve[len(e.Curve)-1]))
	}
	return e
}

func clone(game process[int]) process[int] {
	r, ok := game.(*ring[int])
	if !ok {
		e := *game.(*epidemic[int])
		return &e
	}
	s := r.ringState
	s.runs, s.waiting = slices.Clone(s.runs), slices.Clone(s.waiting)
	for i := range s.failing {
		s.failing[i] = slices.Clone(s.failing[i])
	}
	return &ring[int]{Source: r.Source, p: r.p, rules: r.rules, ringState: s, picks: slices.Clone(r.picks), places: r.places}
}

func key(game process[int]) string {
	r, ok := game.(*ring[int])
	if !ok {
		return fmt.Sprint(game.progress())
	}
	var groups []string
	for _, h := range r.runs {
		if h.count > 0 {
			groups = append(groups, fmt.Sprint(h))
		}
	}
	slices.Sort(groups)
	s := r.ringState
	s.runs = nil
	return fmt.Sprint(groups, s)
}

// A tree is a source that goes through all sequences of outcomes, depth first.
// Its laws are the definitions of the draws, and owe nothing to package draw.
type tree struct {
	path   []branch
	depth  int
	weight *big.Rat
	laws   map[[4]int][]outcome
}

type branch struct{ taken, of int }

type outcome struct {
	x, y int
	p    *big.Rat
}

// advance moves on to the next sequence, if there is one.
func (t *tree) advance() bool {
	for t.depth = 0; len(t.path) > 0; t.path = t.path[:len(t.path)-1] {
		if last := &t.path[len(t.path)-1]; last.taken+1 < last.of {
			last.taken++
			return true
		}
	}
	return false
}

// choose takes an outcome (x, y) up to most, in proportion to its ways.
func (t *tree) choose(name [4]int, mostX, mostY int, ways func(x, y int) *big.Int) (x, y int) {
	if t.laws[name] == nil {
		all := new(big.Rat)
		for x := range mostX + 1 {
			for y := range mostY + 1 {
				if w := new(big.Rat).SetInt(ways(x, y)); w.Sign() > 0 {
					t.laws[name] = append(t.laws[name], outcome{x, y, w})
					all.Add(all, w)
				}
			}
		}
		for _, o := range t.laws[name] {
			o.p.Quo(o.p, all)
		}
	}
	law := t.laws[name]
	if len(law) == 1 {
		return law[0].x, law[0].y
	}
	if t.depth == len(t.path) {
		t.path = append(t.path, branch{0, len(law)})
	}
	o := law[t.path[t.depth].taken]
	t.depth++
	t.weight.Mul(t.weight, o.p)
	return o.x, o.y
}

func choose(a, b int) *big.Int {
	if b < 0 || b > a {
		return new(big.Int)
	}
	return new(big.Int).Binomial(int64(a), int64(b))
}

func power(a, b int) *big.Int {
	return new(big.Int).Exp(big.NewInt(int64(a)), big.NewInt(int64(b)), nil)
}

func product(factors ...*big.Int) *big.Int {
	p := big.NewInt(1)
	for _, x := range factors {
		p.Mul(p, x)
	}
	return p
}

func (t *tree) Hypergeometric(k, good, bad int) int {
	x, _ := t.choose([4]int{0, k, good, bad}, k, 0, func(x, _ int) *big.Int { return product(choose(good, x), choose(bad, k-x)) })
	return x
}

func (t *tree) Binomial(d, hit, miss int) int {
	x, _ := t.choose([4]int{1, d, hit, miss}, d, 0, func(x, _ int) *big.Int {
		return product(choose(d, x), power(hit, x), power(miss, d-x))
	})
	return x
}

func (t *tree) Nonempty(k, z int) int {
	if k == 0 {
		return 0
	}
	x, _ := t.choose([4]int{2, k, z}, k, 0, func(x, _ int) *big.Int { return product(choose(z, x), choose(k-1, x-1)) })
	return x
}

func (t *tree) Occupy(d, m int) (once, more int) {
	// fill counts the ways for picks to hit given boxes once, and others more often.
	var fill func(picks, once, more int) *big.Int
	fill = func(picks, once, more int) *big.Int {
		sum := new(big.Int)
		switch {
		case once > 0 && picks > 0:
			return product(choose(picks, 1), fill(picks-1, once-1, more))
		case once == 0 && more > 0:
			for j := 2; j <= picks; j++ {
				sum.Add(sum, product(choose(picks, j), fill(picks-j, 0, more-1)))
			}
		case once+more+picks == 0:
			sum.SetInt64(1)
		}
		return sum
	}
	return t.choose([4]int{3, d, m}, d, d/2, func(once, more int) *big.Int {
		return product(choose(m, once), choose(m-once, more), fill(d, once, more))
	})
}
