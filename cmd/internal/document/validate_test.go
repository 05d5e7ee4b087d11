package document

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

// tree decodes JSON with its numbers as text.
func tree(data []byte) (root any) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	must(0, decoder.Decode(&root))
	return root
}

// edit calls try once for each small change of a value below x, with the value's
// path. Of a long list, it changes only the ends.
func edit(path string, x any, set func(any), try func(path string)) {
	change := func(to any, how string) {
		set(to)
		try(path + how)
		set(x)
	}
	switch x := x.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(x)) {
			edit(strings.TrimPrefix(path+"."+key, "."), x[key], func(to any) { x[key] = to }, try)
		}
	case []any:
		for _, i := range slices.Compact([]int{0, len(x) - 1})[:min(len(x), 2)] {
			if !strings.HasSuffix(path, "pmf") && !strings.HasSuffix(path, "curve") || i == 0 || len(x) < 9 { // their last rows may be below rounding
				change(slices.Delete(slices.Clone(x), i, i+1), "-")
				edit(path, x[i], func(to any) { x[i] = to }, try)
			}
			change(slices.Insert(slices.Clone(x), i, x[i]), "+")
		}
	case json.Number:
		if n, ok := new(big.Int).SetString(string(x), 10); ok {
			change(n.Add(n, big.NewInt(1)), "")
		} else {
			change(Number(x).Float()*0.999, "")
		}
	case string:
		if fraction, ok := new(big.Rat).SetString(x); ok {
			change(fraction.Add(fraction, big.NewRat(1, 1<<60)).RatString(), "")
		} else {
			change(x+"x", "")
		}
	case bool:
		change(!x, "")
	}
}

// Whatever is changed in a file, it is refused or worked out again, unless nothing
// else in the file speaks of it. Those primary fields are listed.
func TestEveryDerivedFigureIsChecked(t *testing.T) {
	const law = "mean_calls mean_picks"
	for _, c := range []struct{ command, parameters, primary string }{
		{"check", `{"protocol": "reversing", "n": [7], "r": [1], "timing": "any", "claims": ["lemma3", "lemma7"]}`, "cases tight states slack picks"},
		{"exact", `{"protocol": "reversing", "n": [6], "r": [1], "quantiles": [0.1]}`, "mean_calls_fraction mean_picks_fraction"},
		{"exact", `{"protocol": "reversing", "n": [7], "r": [1], "ties": "any", "timing": "any"}`, "least_fraction greatest_fraction cdf_range-"},
		{"exact", `{"protocol": "pull", "n": [5], "arith": "float"}`, law + " formulas-"}, // the release had none for pull
		{"exact", `{"protocol": "hybrid", "n": [5], "r": [1], "crashed": "1", "curve": true, "arith": "float"}`, law},
		{"exact", `{"protocol": "doubling", "n": [3], "loss": ["0.5"], "quantiles": [0.2, 0.3]}`, "mean_calls_fraction residue_fraction"},
		{"limit", `{"protocol": "hybrid", "n": [1000], "r": [9], "quantiles": [0.9999]}`, "pmf-"}, // its first row is below rounding
		{"bounds", `{"n": [1], "r": [2]}`, ""},
		{"simulate", `{"protocol": "reversing", "n": [6], "r": [1], "runs": 60, "seed": 5, "quantiles": [0.8]}`, ""},
		{"simulate", `{"protocol": "hybrid", "n": [30], "r": [1], "loss": ["0.05"], "curve": true, "runs": 9, "seed": 5}`, "left_squares"},
		{"compare", `{"protocols": ["reversing", "hybrid"], "n": [5, 90], "r": [1], "runs": 30, "seed": 5}`, law},
		{"exact", `{"protocol": "push-limited", "n": [3], "r": [2], "fanout": 2, "coverage": true}`, "mean_calls_fraction mean_picks_fraction " + law},
		{"exact", `{"protocol": "push-limited", "n": [4], "r": [2], "method": "final-size", "arith": "float", "coverage": true}`, ""},
		{"simulate", `{"protocol": "push-limited", "n": [9], "r": [2], "coverage": true, "runs": 20, "seed": 5}`, "left_squares"},
		{"compare", `{"protocols": ["push-limited"], "n": [3, 9], "r": [2], "coverage": true, "runs": 20, "seed": 5}`, law + " mean low high"},
		{"trace", `{"protocol": "reversing", "n": [6], "r": [1], "loss": ["0.3"], "crashed": "1", "seed": 5}`, ""},
	} {
		d := build(c.command, c.parameters, Shard{})
		data := must(d.marshal())
		if opened, err := Parse(data); err != nil || !bytes.Equal(must(opened.marshal()), data) || opened.Warnings != nil {
			t.Errorf("%s %s does not open as it was saved: %v", c.command, c.parameters, err)
			continue
		}
		root, passed, refused := tree(data).(map[string]any), map[string]bool{}, 0
		edit("", root["results"], func(to any) { root["results"] = to }, func(path string) {
			opened, err := Parse(must(json.Marshal(root)))
			if err != nil {
				refused++
			} else if !bytes.Equal(must(opened.marshal()), data) && opened.Warnings == nil {
				passed[path] = true
			}
		})
		delete(passed, "tight_formulas-") // the releases had none
		maps.DeleteFunc(passed, func(path string, _ bool) bool {
			return slices.Contains(strings.Fields(c.primary), path[strings.LastIndex(path, ".")+1:])
		})
		if len(passed) > 0 || refused == 0 {
			t.Errorf("%s %s opens after a change of %v", c.command, c.parameters, slices.Sorted(maps.Keys(passed)))
		}
	}
}

func TestContradictionsAreNamed(t *testing.T) {
	saved := func(command, parameters string, shard Shard) string {
		return string(must(json.Marshal(build(command, parameters, shard))))
	}
	var (
		check   = saved("check", `{"protocol": "reversing", "n": [7], "r": [1], "timing": "any", "claims": ["lemma3", "lemma7"]}`, Shard{})
		exact   = saved("exact", `{"protocol": "reversing", "n": [4], "r": [1]}`, Shard{})
		ranges  = saved("exact", `{"protocol": "reversing", "n": [7], "r": [1], "ties": "any", "timing": "any"}`, Shard{})
		pull    = saved("exact", `{"protocol": "pull", "n": [4], "arith": "float"}`, Shard{})
		shard   = saved("simulate", `{"protocol": "push", "n": [9], "runs": 6, "seed": 5}`, Shard{1, 3})
		lossy   = saved("simulate", `{"protocol": "hybrid", "n": [30], "r": [1], "loss": ["0.05"], "runs": 9}`, Shard{})
		bounds  = saved("bounds", `{"n": [1152921504606846976], "r": [1]}`, Shard{})
		compare = saved("compare", `{"protocols": ["push"], "n": [90], "runs": 30}`, Shard{})
	)
	for _, c := range []struct{ file, pattern, edit, want string }{
		{check, `"violated"`, `"holds"`, `"holds", but there is a counterexample`},
		{check, `"violated"(.*?),"counterexample":.*?"finding":"[^"]*"}`, `"holds"$1`, "the slack is negative"},
		{check, `,"counterexample":.*?"finding":"[^"]*"}`, ``, "there is no counterexample"},
		{check, `"holds"`, `"vacuous"`, "there are cases"},
		{check, `("holds".*)"cases":\d+,"tight":\d+(.*),"slack":0`, `$1"cases":0,"tight":0$2`, "no case was checked"},
		{check, `"results":\[.*{"claim":"lemma7"`, `"results":[{"claim":"lemma7"`, "call for lemma3"},
		{check, `,{"claim":"lemma7".*`, `]}`, "lacks the result for lemma7"},
		{check, `,"lemma7"\]`, `]`, "it has 2 results, but its parameters call for 1"},
		{check, `"verdict":"violated"`, `"verdict":"violated","Verdict":"holds"`, `"verdict" is given twice`},
		{check, `"claims"`, `"tighten":1,"claims"`, "tightened by 0"},
		{check, `lemma7`, `my-lemma`, `needs the claim "my-lemma", which this binary lacks`},
		{check, `"reversing"`, `"my-walk"`, `needs the protocol "my-walk", which this binary lacks`},
		{exact, `"mean":2.75`, `"mean":3.1`, "the mean is 3.1, but its fraction 11/4 is 2.75"},
		{exact, `"mean":2.75,"mean_fraction":"11/4"`, `"mean":3,"mean_fraction":"3"`, "its pmf makes it 2.75"},
		{exact, `{"t":2,"p".*?},`, ``, "add up to 0.75"},
		{exact, `"results"`, `"stopped":"interrupted","results"`, "no result is incomplete"},
		{exact, `"method"`, `"incomplete":"interrupted","method"`, "arith is"},
		{exact, `"n":\[4\]`, `"n":[4],"loss":["0.1"]`, "loss 0.1) there"},
		{exact, `"n":\[4\]`, `"n":[4],"curve":true`, "must have a curve"},
		{exact, `"eps":0.1`, `"eps":0.2`, "formulas[0].value"},
		{ranges, `({"t":\d+,)"least"(:[^}]*?)"least_fraction"(:[^}]*?)"greatest"(:[^}]*?)"greatest_fraction"`,
			`$1"greatest"$2"greatest_fraction"$3"least"$4"least_fraction"`, "the least P(T ≤"},
		{pull, `("pmf":\[{"t":\d+,"p":)[^,]*`, `${1}0`, "below 1e-308"},
		{pull, `("pmf":\[{"t":\d+,"p":)[^,]*`, `${1}1e-999999999`, "P(T = 1)"},
		{shard, `"index":1`, `"index":0`, "not those of shard 0/3"},
		{shard, `,"shard":{.*?}`, ``, "2 of 6 runs, but is not marked incomplete"},
		{shard, `"seed":5}`, `"seed":6}`, "it has the seed 5, but its parameters have 6"},
		{bounds, `([\[:])1152921504606846976`, `${1}1152921504606847000`, "jq round integers"},
		{bounds, `"results"`, `"shard":{"index":0,"count":1},"results"`, "bounds has no shards"},
		{lossy, `"never":.*?"never_interval"`, `"never_interval"`, "never is absent"},
		{compare, `"never":0`, `"never":0,"never_interval":{"level":0.95,"low":0,"high":1}`, "never_interval is"},
		{compare, `"sampled"`, `"exact"`, "interval is"},
		{compare, `"mean":1`, `"mean":2`, "not within its interval"},
	} {
		edited := regexp.MustCompile(c.pattern).ReplaceAllString(c.file, c.edit)
		if _, err := Parse([]byte(edited)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s for %s gives %v, want %q", c.edit, c.pattern, err, c.want)
		}
	}
}

// Push on three nodes has this law if one run in a hundred gets stuck, and another
// is very slow. No rule about the protocol stands against it, but the mean must fit.
func TestLawNeedNotFitItsProtocol(t *testing.T) {
	const file = `{"format": 2, "command": "exact", "parameters": {"protocol": "push", "n": [3], "loss": ["0.5"], "eps": 0.1, "h": 1},
		"results": [{"protocol": "push", "n": 3, "loss": "0.5", "method": "count-chain", "arith": "float", "never": 0.01, "residue": 0.005,
		"pmf": [{"t": 2, "p": 0.98, "cdf": 0.98, "survival": 0.02}], "tail": 0.01, "mean": 12, "variance": 9800, "std_dev": 98.99494936611666,
		"quantiles": [{"q": 0.5, "t": 2}, {"q": 0.9, "t": 2}]}]}`
	// The slow runs end in round 992: 10 = 990/99 and 9800 = (98·10² + 980²)/99.
	if _, err := Parse([]byte(file)); err != nil {
		t.Error(err)
	}
	if _, err := Parse([]byte(strings.Replace(file, `"mean": 12`, `"mean": 12.001`, 1))); err == nil {
		t.Error("a mean that would take a greater variance opens")
	}
}

func TestUsersClaimsOpenOnceAdded(t *testing.T) {
	defer func() { usersClaims = nil }()
	atOnce := exhaustive.NewClaim("at-once", "all is done in a round", func(_ exhaustive.View, e *exhaustive.Expect) { e.Done(1) })
	if err := AddClaim(atOnce); err != nil {
		t.Fatal(err)
	}
	data := must(build("check", `{"protocol": "hybrid", "n": [4], "r": [1], "claims": ["at-once"]}`, Shard{}).marshal())
	if d, err := Parse(data); err != nil || d.Results.Status() != Violated {
		t.Errorf("the binary that has the claim gives %v", err)
	}
	usersClaims = nil
	if _, err := Parse(data); err == nil || !strings.Contains(err.Error(), `the claim "at-once"`) {
		t.Errorf("the stock binary gives %v", err)
	}
}

// A node of lazy pushes once and stops, and one of stubborn calls its neighbour for
// ever. Counting is push with endless states.
var usersProtocols = sync.OnceValue(func() error {
	return errors.Join(
		model.Register(model.Definition{Name: "lazy", Stops: true, Call: func(t *model.Turn) { t.Push(t.Pick()); t.Stop() }}),
		model.Register(model.Definition{Name: "counting", Own: []int{0}, Call: func(t *model.Turn) { t.Push(t.Pick()); t.Own[0]++ }}),
		model.Register(model.Definition{Name: "stubborn", Call: func(t *model.Turn) { t.Push(t.ID ^ 1) }}),
	)
})

func TestUnusualRunsOpen(t *testing.T) {
	must(0, usersProtocols())
	for _, c := range [][2]string{
		{"check", `{"protocol": "lazy", "n": [1, 3], "claims": ["termination", "observation2"]}`},
		{"check", `{"protocol": "stubborn", "n": [2, 4], "claims": ["observation2"]}`},
		{"exact", `{"protocol": "lazy", "n": [1, 3], "curve": true}`},
		{"exact", `{"protocol": "stubborn", "n": [4], "curve": true, "quantiles": [0.5]}`},
		{"exact", `{"protocol": "hybrid", "n": [2], "r": [1], "loss": ["0.9999"], "curve": true, "arith": "float"}`}, // most of it is tail
		{"simulate", `{"protocol": "lazy", "n": [1, 3, 30], "runs": 40, "curve": true, "quantiles": [0.5]}`},
		{"simulate", `{"protocol": "counting", "n": [4], "runs": 5}`},
		{"trace", `{"protocol": "lazy", "n": [30]}`},
	} {
		data := must(build(c[0], c[1], Shard{}).marshal())
		if d, err := Parse(data); err != nil || !bytes.Equal(must(d.marshal()), data) || d.Warnings != nil {
			t.Errorf("%s %s does not open as it was saved: %v", c[0], c[1], err)
		}
	}
}
