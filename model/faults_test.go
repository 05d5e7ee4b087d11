package model

import (
	"encoding/json"
	"fmt"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var tenth = Probability{1, 10}

// The expected calls were worked out from the rules, not by the model.
func TestFaultScenarios(t *testing.T) {
	ring := Params{Protocol: Reversing, N: 4, R: 1, Loss: tenth}
	retrying := ring
	retrying.Retry = true
	for name, test := range map[string]struct {
		trace   Trace
		want    []string
		reached bool
	}{
		"a caller walks past a lost call, and the gap stays": {
			Trace{Params: ring, Picks: []int{0, 3}, Lost: []int{1}},
			[]string{"0f1", "0f2!", "0f3! 2r0", "0f0 2b3 3r3", "0b3 3b2"}, false,
		},
		"a lost random call walks forward from its pick": {
			Trace{Params: ring, Picks: []int{2, 0}, Lost: []int{2, 3, 4}},
			[]string{"0f1!", "0f2 1r2", "0f3 1f3!", "0f0 1f0 3r0", "0b3 1b1 3b3"}, false,
		},
		"a retry calls the same node": {
			Trace{Params: retrying, Picks: []int{3, 0}, Lost: []int{1, 4}},
			[]string{"0f1", "0f1!", "0f2! 1r3", "0f3! 1f3 2r0"}, true,
		},
		"a retry keeps its place on a shuffled list": {
			Trace{Params: Params{Protocol: Quasirandom, N: 2, Lists: Shuffled, Loss: tenth, Retry: true}, Picks: []int{0, 0}, Lost: []int{1}},
			[]string{"0r0", "0f0", "0r1!"}, true,
		},
		"a crashed node is walked past, and is not part of the goal": {
			Trace{Params: Params{Protocol: Hybrid, N: 4, R: 1, Crashed: 1}, Picks: []int{0}, Dead: []int{1}},
			[]string{"0f1", "0f2!", "0f3! 2r0"}, true,
		},
		"a crashed node does not pull": {
			Trace{Params: Params{Protocol: Pull, N: 3, Crashed: 1}, Picks: []int{1, 0}, Dead: []int{1}},
			[]string{"2r1", "2r0!"}, true,
		},
		"a puller makes all its calls": {
			Trace{Params: Params{Protocol: Pull, N: 3, Fanout: 2}, Picks: []int{0, 0, 1, 0}},
			[]string{"1r0! 1r0 2r1 2r0!"}, true,
		},
		"the run ends at its goal": {
			Trace{Params: Params{Protocol: Doubling, N: 9, Until: 3}},
			[]string{"0f1!", "0f2! 1f3!"}, true,
		},
		"the run ends at its cut": {
			Trace{Params: Params{Protocol: Push, N: 2}, Picks: []int{0, 0}, Cut: 2},
			[]string{"0r0", "0r0"}, false,
		},
	} {
		run, err := test.trace.Replay()
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if diff := cmp.Diff(test.want, describe(run)); diff != "" || run.Final.Reached() != test.reached {
			t.Errorf("%s: reached is %t (-want +got):\n%s", name, run.Final.Reached(), diff)
		}
	}
}

func TestFaultyRunsReplay(t *testing.T) {
	for _, p := range allSettings(9) {
		p.Loss, p.Crashed = Probability{1, 3}, 2
		if p.Protocol.Uses(SettingFanout) {
			p.Fanout = 2
		}
		run, err := Play(p, Seeded(3, 0))
		if err != nil {
			t.Fatal(err)
		}
		var saved Trace
		data, _ := json.Marshal(run.Trace)
		if err := json.Unmarshal(data, &saved); err != nil {
			t.Fatal(err)
		}
		again, err := saved.Replay()
		if err != nil || !cmp.Equal(run.Rounds, again.Rounds) || !cmp.Equal(run.Trace, again.Trace) || len(run.Dead) != 2 {
			t.Errorf("%v does not replay from %s: %v", p, data, err)
		}
	}
}

// A counter answers with the digits of a number, so that counting tries all picks.
type counter struct{ Branch }

func (c *counter) Pick(_, options int) (pick int) {
	pick, c.PickIndex = c.PickIndex%options, c.PickIndex/options
	return pick
}

func TestCrashedNodesAreUniform(t *testing.T) {
	p := Params{Protocol: Push, N: 6, Crashed: 3}
	want, got := map[string]int{}, map[string]int{}
	starts, _ := Starts(p)
	for s := range starts {
		want[string(s.AppendKey(nil))] = 3 * 4 * 5 / 10
	}
	for i := range 3 * 4 * 5 {
		s, _ := Start(p, &counter{Branch{PickIndex: i}})
		got[string(s.AppendKey(nil))]++
	}
	if len(want) != 10 || !cmp.Equal(want, got) {
		t.Errorf("%d sets of crashed nodes are listed, want 10, and they are drawn so often: %v", len(want), got)
	}
}

func TestSuccessorsCoverLosses(t *testing.T) {
	starts, _ := Starts(Params{Protocol: Push, N: 4, Loss: tenth, Crashed: 1})
	for s := range starts {
		informed, total := new(big.Rat), new(big.Rat)
		for b, next := range s.Successors() {
			weight := big.NewRat(1, int64(b.Picks))
			if b.Lossy {
				weight.Mul(weight, map[bool]*big.Rat{true: big.NewRat(1, 10), false: big.NewRat(9, 10)}[b.Lost])
			}
			if total.Add(total, weight); next.Uninformed == 1 {
				informed.Add(informed, weight)
			}
		}
		if got := fmt.Sprint(informed, total); got != "9/20 1/1" {
			t.Errorf("the chance of news and the total are %s, want 9/20 and 1", got)
		}
	}
}

func TestParseProbability(t *testing.T) {
	for text, want := range map[string]string{
		"0.1": "0.1", "10%": "0.1", "1/10": "0.1", " 10 % ": "0.1", ".10": "0.1", "1e-1": "0.1", "010/100": "0.1", "010%": "0.1",
		"0": "0", "0/7": "0", "2/6": "1/3", "0.5%": "0.005",
		"1": "below 1", "100%": "below 1", "10": "was 10% meant", "0,1": "write 0.1", "-0.1": "not a probability",
		"1/0": "not a probability", "0x1p-2": "not a probability", "": "not a probability", "1e-19": "18 decimal places",
	} {
		q, err := ParseProbability(text)
		if err == nil && q.String() != want || err != nil && (len(want) < 6 || !strings.Contains(err.Error(), want)) {
			t.Errorf("%q: got %v, %v, want %q", text, q, err, want)
		}
	}
}

func TestBadFaults(t *testing.T) {
	for want, trace := range map[string]Trace{
		"from 0 to 3 can":               {Params: Params{Protocol: Push, N: 4, Crashed: 4}},
		"to the 3 live ones":            {Params: Params{Protocol: Push, N: 4, Crashed: 1, Until: 4}},
		"would wait for ever":           {Params: Params{Protocol: Quasirandom, N: 4, Crashed: 1, Retry: true}},
		`no use for the setting "retry`: {Params: Params{Protocol: Push, N: 4, Retry: true}},
		`setting "fanout"`:              {Params: Params{Protocol: Quasirandom, N: 4, Fanout: 2}},
		"0 are named as dead":           {Params: Params{Protocol: Push, N: 4, Crashed: 1}},
		"be from 1 to 3":                {Params: Params{Protocol: Push, N: 4, Crashed: 1}, Dead: []int{0}},
		"the loss is 0":                 {Params: Params{Protocol: Push, N: 4}, Lost: []int{1}},
		"must ascend from 1":            {Params: Params{Protocol: Push, N: 4, Loss: tenth}, Lost: []int{2, 2}},
	} {
		if _, err := trace.Replay(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// Every method goes by Params.Settings, so a field that it missed would be ignored.
func TestEveryFieldIsASetting(t *testing.T) {
	base := Params{Protocol: Push, N: 9}
	seen := map[Setting]bool{}
	for field := range reflect.TypeFor[Params]().Fields() {
		if field.Name == "Protocol" || field.Name == "N" {
			continue
		}
		p := base
		switch value := reflect.ValueOf(&p).Elem().FieldByIndex(field.Index); {
		case value.CanInt():
			value.SetInt(2)
		case value.CanUint():
			value.SetUint(1)
		case value.Kind() == reflect.Bool:
			value.SetBool(true)
		case value.Kind() == reflect.String:
			value.SetString(string(Line))
		default:
			value.Set(reflect.ValueOf(tenth))
		}
		set := p.Settings()
		if len(set) != 1 || seen[set[0]] || (Support{AnyProtocol: true}).Check(p) == nil {
			t.Fatalf("the field %s shows as the settings %v, want one of its own", field.Name, set)
		}
		seen[set[0]] = true
	}
}

// Each trial walks over dozens of crashed nodes, which is long but not endless.
func TestManyTrialsAmongCrashedNodesEnd(t *testing.T) {
	ch := Seeded(2, 0)
	starts, err := Starts(Params{Protocol: Reversing, N: 40, R: 2000, Crashed: 30})
	if err != nil {
		t.Fatal(err)
	}
	for s := range starts { // in the first, the crashed nodes are in a row
		for !s.Stopped() {
			s.PlayRound(ch)
		}
		if s.Err() != nil {
			t.Error(s.Err())
		}
		break
	}
}
