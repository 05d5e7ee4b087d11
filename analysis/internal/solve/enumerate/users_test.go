package enumerate

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

func init() {
	ties := []model.Setting{model.SettingTies}
	for _, d := range []model.Definition{
		// It calls at random until it hears that the rumor is known.
		{Name: "monger", Uses: ties, Stops: true, Call: func(t *model.Turn) {
			if t.Push(t.Pick()).Known() {
				t.Stop()
			}
		}},
		// It picks a node, and calls that one for ever.
		{Name: "faithful", Uses: ties, Call: func(t *model.Turn) {
			if t.Mode == model.Random {
				t.Walk(model.Forward, 0, t.Pick())
			}
			t.Push(t.Target)
		}},
		// It calls the sum of its last two picks, which makes for dense components.
		{Name: "shuffler", Own: []int{0}, Call: func(t *model.Turn) {
			pick := t.Pick()
			t.Push((t.Own[0] + pick*pick) % t.N)
			t.Own[0] = (t.Own[0] + pick) % t.N
		}},
		// It makes a pick, but calls the nodes in turn.
		{Name: "dutiful", Own: []int{0}, Learn: (*model.Turn).Stop, Call: func(t *model.Turn) {
			t.Pick()
			t.Own[0]++
			t.Push(t.Own[0])
		}},
		{Name: "counter", Call: func(t *model.Turn) {
			t.Push(t.Pick())
			t.Trial++
		}},
		{Name: "hoarder", Call: func(t *model.Turn) {
			t.Own = append(t.Own, t.Pick())
			t.Push(t.Own[len(t.Own)-1])
		}},
		{Name: "stray", Call: func(t *model.Turn) { t.Push(t.Pick() + 1) }},
		{Name: "mute", Start: (*model.Turn).Stop, Call: func(*model.Turn) {}},
	} {
		if err := model.Register(d); err != nil {
			panic(err)
		}
	}
}

func TestProtocolsThatMissTheirGoal(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]map[string]string{
		// Node 0 picks itself and stops, or is done.
		"monger n=2": {"pmf 1": "1/2", "never": "1/2", "residue": "1/4", "calls": "1", "picks": "1", "curve 0": "1", "curve 1": "3/2"},
		// Node 0 picks another with 2/3, and that one the last with 1/3. The calls have no end.
		"faithful n=3": {"pmf 2": "2/9", "never": "7/9", "residue": "10/27", "curve 0": "1", "curve 1": "5/3", "curve 2": "17/9"},
		"mute n=4":     {"never": "1", "residue": "3/4", "curve 0": "1"},
	} {
		rats := figures{}
		for name, x := range want {
			rats[name], _ = new(big.Rat).SetString(x)
		}
		same(t, text, figuresOf(t, Plain, request(t, text+" curve fraction")), rats, 0)
		same(t, text, figuresOf(t, Plain, request(t, text+" curve")), rats, 1e-30)
	}
}

// Three thirds fall short of 1 in floats, which would give T a variance.
func TestACertainTimeIsExact(t *testing.T) {
	law, err := Plain.Law(newJob(t), request(t, "dutiful n=3"))
	if err != nil {
		t.Fatal(err)
	}
	if len(law.PMF) != 3 || law.PMF[2].Cmp(integer(1)) != 0 {
		t.Errorf("the law is %v, want T = 2 for sure", law.PMF)
	}
}

func TestProtocolsThatCannotBeSolved(t *testing.T) {
	defer func(bytes int) { mostBytesOfUser = bytes }(mostBytesOfUser)
	mostBytesOfUser = 16 << 20
	for text, want := range map[string]string{
		"counter n=2":           "no state came twice: enumeration needs finitely many states",
		"hoarder n=3":           "may have no end of them",
		"stray n=3":             "node 0 calls node 3",
		"monger n=3 ties=any":   "take another tie rule",
		"faithful n=2 ties=any": "take another tie rule",
	} {
		r := request(t, text)
		var err error
		if r.Ties == model.AnyTies {
			_, err = Plain.Extremes(newJob(t), r)
		} else {
			_, err = Plain.Law(newJob(t), r)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", text, err, want)
		}
	}
	if _, err := Plain.Law(solve.NewJob(t.Context(), 0, 1<<20, nil), request(t, "hoarder n=3")); !errors.Is(err, solve.ErrMemory) {
		t.Errorf("endless states within a budget: got %v", err)
	}
}
