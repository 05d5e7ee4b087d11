package census

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/draw"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/machines"
)

var (
	seeds      = flag.Uint64("seeds", 12, "the number of random machines")
	extraNodes = flag.Int("extra-nodes", 0, "play with so many nodes more")
)

// allDraws goes through every outcome of a sequence of draws, which is replayed for each.
type allDraws struct {
	choices []choice
	made    int
	chance  float64
}

type choice struct {
	law     []float64
	outcome int
}

// lawOf returns the law of what play returns.
func lawOf(play func(Draws) string) map[string]float64 {
	law := map[string]float64{}
	var a allDraws
	for more := true; more; more = a.advance() {
		a.made, a.chance = 0, 1
		outcome := play(&a)
		law[outcome] += a.chance
	}
	return law
}

func (a *allDraws) advance() bool {
	for ; len(a.choices) > 0; a.choices = a.choices[:len(a.choices)-1] {
		if a.choices[len(a.choices)-1].advance() {
			return true
		}
	}
	return false
}

func (c *choice) advance() bool {
	for c.outcome++; c.outcome < len(c.law); c.outcome++ {
		if c.law[c.outcome] > 0 {
			return true
		}
	}
	return false
}

// successes draws those of so many trials, each with odds that go by those before.
func (a *allDraws) successes(trials int, odds func(made, hits int) (hit, miss int)) int {
	if a.made == len(a.choices) {
		c := choice{law: make([]float64, trials+1), outcome: -1}
		c.law[0] = 1
		for made := range trials {
			for hits := made; hits >= 0; hits-- {
				if before := c.law[hits]; before > 0 {
					hit, miss := odds(made, hits)
					c.law[hits+1] += before * float64(hit) / float64(hit+miss)
					c.law[hits] = before * float64(miss) / float64(hit+miss)
				}
			}
		}
		c.advance()
		a.choices = append(a.choices, c)
	}
	c := a.choices[a.made]
	a.made++
	a.chance *= c.law[c.outcome]
	return c.outcome
}

func (a *allDraws) Binomial(d, hit, miss int) int {
	return a.successes(d, func(_, _ int) (int, int) { return hit, miss })
}

func (a *allDraws) Hypergeometric(k, good, bad int) int {
	return a.successes(k, func(made, hits int) (int, int) { return good - hits, bad - (made - hits) })
}

func (a *allDraws) Hit(d, u, q int) int {
	return a.successes(d, func(_, hits int) (int, int) { return u - hits, q - (u - hits) })
}

func describe(census model.Census) string {
	var groups []string
	for _, g := range census {
		groups = append(groups, fmt.Sprint(g.Nodes, " in ", g.State.Value))
	}
	slices.Sort(groups)
	return strings.Join(groups, ", ")
}

// referenceRound returns the law of the census and the messages of the reference's next
// round, and the states that it can end in.
func referenceRound(from *model.State) (law map[string]float64, ends []*model.State) {
	type weighted struct {
		*model.State
		chance float64
	}
	law = map[string]float64{}
	loss := from.Loss.Float64()
	for layer := []weighted{{from, 1}}; len(layer) > 0; {
		var next []weighted
		places := map[string]int{}
		for _, before := range layer {
			for branch, s := range before.Successors() {
				chance := before.chance / float64(branch.Picks)
				if branch.Lost {
					chance *= loss
				} else if branch.Lossy {
					chance *= 1 - loss
				}
				messages := s.Messages() - from.Messages()
				key := fmt.Sprint(string(s.AppendKey(nil)), messages, s.RoundOver())
				if i, ok := places[key]; ok {
					next[i].chance += chance
					continue
				}
				places[key] = len(next)
				next = append(next, weighted{s, chance})
			}
		}
		layer = nil
		for _, s := range next {
			if !s.RoundOver() {
				layer = append(layer, s)
				continue
			}
			law[fmt.Sprint(describe(s.Census()), "; ", s.Messages()-from.Messages())] += s.chance
			ends = append(ends, s.State)
		}
	}
	return law, ends
}

// holdToReference compares a round from each of the first so many censuses that p reaches.
func holdToReference(t *testing.T, p model.Params, censuses int) {
	t.Helper()
	round, err := New(p, true)
	if err != nil {
		t.Fatal(err)
	}
	start, err := model.Start(p, model.Seeded(0, 0))
	if err != nil {
		t.Fatal(err)
	}
	queue := []*model.State{start}
	seen := map[string]bool{describe(start.Census()): true}
	for i := 0; i < min(len(queue), censuses); i++ {
		from := queue[i].Census()
		if queue[i].Stopped() {
			continue
		}
		want, ends := referenceRound(queue[i])
		got := lawOf(func(draws Draws) string {
			o, err := round.Play(from, draws)
			if err != nil {
				t.Fatalf("%v: %v", p, err)
			}
			return fmt.Sprint(describe(o.Census), "; ", o.Messages.Lo)
		})
		for outcome := range got {
			want[outcome] += 0
		}
		for outcome, chance := range want {
			if !(math.Abs(got[outcome]-chance) <= 1e-9*chance) {
				t.Fatalf("%v: %q goes to %q with the chance %g, want %g", p, describe(from), outcome, got[outcome], chance)
			}
		}
		for _, s := range ends {
			if key := describe(s.Census()); !seen[key] {
				seen[key] = true
				queue = append(queue, s)
			}
		}
	}
}

func TestRandomMachinesHaveTheRoundOfTheReference(t *testing.T) {
	played, refused := 0, 0
	for seed := range *seeds {
		for _, p := range machines.Settings(machines.Random(seed), 3+*extraNodes) {
			if Supports(p) != nil {
				refused++
				continue
			}
			played++
			holdToReference(t, p, 4+20**extraNodes)
		}
	}
	if refused == 0 || played < 2*refused {
		t.Errorf("%d were played and %d refused", played, refused)
	}
}

func register(m model.AnyMachine) {
	if err := m.Register(); err != nil {
		panic(err)
	}
}

// A diary is a state that shows all that a node has heard in a round.
type diary struct {
	informed bool
	// The nodes that are informed in round 1 make fewer calls than the source.
	source bool
	heard  string
}

// diarist has every node call, and note its answers to the questions of each round. A
// question is a for answers, c for called and t for times called. The source asks none
// after a full stop.
func diarist(name model.Protocol, questions string) model.Protocol {
	register(model.Machine[diary, bool]{
		Name:     name,
		Uses:     []model.Setting{model.SettingFanout},
		Source:   diary{informed: true, source: true},
		Informed: func(s diary) bool { return s.informed },
		Says:     func(s diary) bool { return s.informed },
		Calls: func(p model.Params, s diary) int {
			if s.informed && !s.source {
				return 1
			}
			return p.Fanout
		},
		Next: func(r *model.Round[bool], s diary) diary {
			s.heard = ""
			for _, question := range questions {
				if question == '.' {
					if s.source {
						break
					}
					continue
				}
				for _, message := range []bool{false, true} {
					times := 0
					switch {
					case question == 'a':
						times = r.Answers(message)
					case question == 't':
						times = r.TimesCalledWith(message)
					case r.CalledWith(message):
						times = 1
					}
					s.informed = s.informed || message && times > 0
					s.heard += fmt.Sprint(times)
				}
			}
			return s
		},
	})
	return name
}

var (
	askWhether      = diarist("ask-whether", "c")
	askWhetherFirst = diarist("ask-whether-first", "ca")
	askHowOften     = diarist("ask-how-often", "t")
	sourceIsDeaf    = diarist("source-is-deaf", "a.c")
	askAll          = diarist("ask-all", "at")
)

func TestNodesHearWhatTheyDoOnTheReference(t *testing.T) {
	third, _ := model.ParseProbability("1/3")
	for _, p := range []model.Params{
		{Protocol: askAll, N: 1, NoSelfCalls: true, Fanout: 2},
		{Protocol: askAll, N: 2, NoSelfCalls: true, Fanout: 3, Loss: third},
		{Protocol: askAll, N: 4},
		{Protocol: askAll, N: 4, NoSelfCalls: true},
		{Protocol: askAll, N: 3, NoSelfCalls: true, Fanout: 2},
		{Protocol: askHowOften, N: 3, Fanout: 2},
		{Protocol: askHowOften, N: 4, NoSelfCalls: true, Crashed: 1, Loss: third},
		{Protocol: askWhether, N: 3, Fanout: 2, Loss: third},
		{Protocol: askWhether, N: 3, Fanout: 2, Loss: third, Distinct: true},
		{Protocol: askWhether, N: 4, Fanout: 2, NoSelfCalls: true, Distinct: true},
		{Protocol: askWhetherFirst, N: 3, Fanout: 2, Distinct: true},
		{Protocol: askWhetherFirst, N: 4, Fanout: 2, NoSelfCalls: true, Distinct: true},
		{Protocol: askWhetherFirst, N: 4, Fanout: 2, NoSelfCalls: true, Crashed: 1},
		{Protocol: sourceIsDeaf, N: 3, NoSelfCalls: true},
		{Protocol: model.PushLimited, N: 5, R: 3, Fanout: 2, NoSelfCalls: true, Distinct: true, Loss: third},
	} {
		p.N += *extraNodes
		holdToReference(t, p, 5)
	}
}

// countsNews is push, but counts only the answers of the uninformed, and none at a node
// that is called.
var countsNews = model.Machine[bool, bool]{
	Name:     "counts-news",
	Stops:    true,
	Source:   true,
	Informed: func(informed bool) bool { return informed },
	Says:     func(informed bool) bool { return informed },
	Calls: func(_ model.Params, informed bool) int {
		if informed {
			return 1
		}
		return 0
	},
	Next: func(r *model.Round[bool], informed bool) bool { return informed || r.CalledWith(true) },
	Messages: func(r *model.Round[bool], _ bool) int {
		if r.CalledWith(true) {
			return 0
		}
		return r.Answers(false)
	},
}

func init() { register(countsNews) }

// The count waits for the delivery before it asks for answers. If those were drawn only
// then, a call could inform nobody and yet be answered by an uninformed node.
func TestWhatOnlyTheCountAsksForFitsTheDelivery(t *testing.T) {
	holdToReference(t, model.Params{Protocol: countsNews.Name, N: 3}, 2)
}

func TestManyCallsOfOneNode(t *testing.T) {
	third, _ := model.ParseProbability("1/3")
	for _, p := range []model.Params{
		{Protocol: model.PushLimited, N: 7, R: 6, Fanout: 6, Distinct: true, Loss: third},
		{Protocol: model.PushLimited, N: 3, R: 12, Fanout: 12, Loss: third},
		{Protocol: askWhetherFirst, N: 2, Fanout: 10, Loss: third},
	} {
		holdToReference(t, p, 1)
	}
}

func TestTimesCalledIsRefusedWithDistinctCalls(t *testing.T) {
	p := model.Params{Protocol: askHowOften, N: 5, Fanout: 2}
	if err := Supports(p); err != nil {
		t.Error(err)
	}
	p.Distinct = true
	if Supports(p) == nil {
		t.Error("it is supported")
	}
	round, _ := New(p, true)
	if _, err := round.Play(round.Start(), new(draw.Stream)); err == nil {
		t.Error("a round is played")
	}
}

// The two histograms have nothing in common but their law.
func TestStreamHasTheHistogramsOfCallByCall(t *testing.T) {
	const samples = 10_000
	for name, histogram := range map[string]func(Histograms) []int{
		"tally":          func(h Histograms) []int { return h.Tally(3, 3, 2, 5, false) },
		"distinct tally": func(h Histograms) []int { return h.Tally(3, 4, 5, 3, true) },
		"tally of few":   func(h Histograms) []int { return h.Tally(2, 5, 2, 5, false) },
		"distinct, many": func(h Histograms) []int { return h.Tally(4, 3, 5, 3, true) },
		"loads":          func(h Histograms) []int { return h.Loads(6, 4) },
		"many loads":     func(h Histograms) []int { return h.Loads(45, 3) },
		"pair":           func(h Histograms) []int { return h.Mutual(2, 2) },
		"mutual":         func(h Histograms) []int { return h.Mutual(4, 3) },
		"open mutual":    func(h Histograms) []int { return h.Mutual(4, 6) },
	} {
		key := func(h Histograms) string {
			return strings.TrimRight(fmt.Sprintf("%#x", histogram(h)), "0x ]")
		}
		law := lawOf(func(draws Draws) string { return key(callByCall{sparing{draws}}) })
		var stream draw.Stream
		stream.Seed(1, 0)
		seen := map[string]float64{}
		for range samples {
			seen[key(&stream)]++
		}
		for outcome := range seen {
			law[outcome] += 0
		}
		for outcome, chance := range law {
			want := chance * samples
			if chance == 0 || math.Abs(seen[outcome]-want) > 4.5*math.Sqrt(want)+2 {
				t.Errorf("%s gives %s] %v times, want %.1f", name, outcome, seen[outcome], want)
			}
		}
	}
}
