package document

import (
	"fmt"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

func answers(list []Enough) (words []string) {
	for _, x := range list {
		switch {
		case x.Unreachable:
			words = append(words, "never")
		case x.T == nil:
			words = append(words, "unknown")
		default:
			words = append(words, fmt.Sprint(*x.T))
		}
	}
	return words
}

func TestEnoughCountsRunsThatNeverFinish(t *testing.T) {
	must(0, usersProtocols())
	for _, c := range []struct{ parameters, want string }{
		// Both calls arrive with 0.81, in round 2.
		{`"protocol": "doubling", "n": [3], "loss": ["0.1"], "quantiles": [1e-20, 0.8, 0.81, 0.8100001]`, "[2 2 2 never]"},
		// Each of two nodes picks the next that is not informed: with 2/3 · 1/3.
		{`"protocol": "lazy", "n": [3], "quantiles": [0.22, 0.23]`, "[2 never]"},
		{`"protocol": "stubborn", "n": [4], "quantiles": [0.5]`, "[never]"},
		// All runs finish, by round t with 1 − 2^−t, but not all rounds are listed.
		{`"protocol": "push", "n": [2], "quantiles": [0.75, 0.76, 0.9999999999999999]`, "[2 3 unknown]"},
	} {
		for _, arith := range []string{"fraction", "float"} {
			d := build("exact", fmt.Sprintf(`{%s, "arith": %q}`, c.parameters, arith), Shard{})
			opened, err := Parse(must(d.marshal()))
			if got := fmt.Sprint(answers(first[ExactReport](d).Enough)); got != c.want || err != nil || opened.Warnings != nil {
				t.Errorf("%s in %s gives %s and %v, want %s", c.parameters, arith, got, err, c.want)
			}
		}
	}
}

func TestEnoughIsTheFirstRoundOfTheCDF(t *testing.T) {
	x := first[ExactReport](build("exact", `{"protocol": "hybrid", "n": [5], "r": [1], "loss": ["0.5"], "arith": "float", "quantiles": [0.1, 0.2, 0.3, 0.4]}`, Shard{}))
	for _, e := range x.Enough {
		i := *e.T - x.PMF[0].T
		if x.PMF[i].CDF.Float() < e.Q || i > 0 && x.PMF[i-1].CDF.Float() >= e.Q {
			t.Errorf("%d rounds are enough for %v, but its row is %+v", *e.T, e.Q, x.PMF[i])
		}
	}
}

// Of 1000 runs, 300 end in round 2, 200 in round 3 and 500 never. Each share is
// then known to within about 0.03.
func TestSampledEnoughCountsRunsThatNeverFinish(t *testing.T) {
	s := &analysis.Sample{
		Params:    model.Params{Protocol: model.Hybrid, N: 4, R: 1, Crashed: 1},
		Runs:      1000,
		Never:     500,
		Histogram: []analysis.Bin{{T: 2, Count: 300}, {T: 3, Count: 200}},
	}
	j := Job{Quantiles: []float64{0.25, 0.3, 0.45, 0.49, 0.52, 0.55, 0.9999}}
	if got, want := fmt.Sprint(answers(j.sampledEnough(s))), "[2 3 3 unknown unknown never never]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
