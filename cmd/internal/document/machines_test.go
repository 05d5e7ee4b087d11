package document

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

// registerLoud adds a machine whose informed nodes make five calls a round, at any fanout.
var registerLoud = sync.OnceFunc(func() {
	informed := func(s bool) bool { return s }
	loud := model.Machine[bool, bool]{
		Name: "loud", Source: true, Informed: informed, Says: informed,
		Calls: func(_ model.Params, s bool) int { return map[bool]int{true: 5}[s] },
		Next:  func(r *model.Round[bool], s bool) bool { return s || r.CalledWith(true) },
	}
	must(0, loud.Register())
})

func TestMachinesMakeTheirOwnCalls(t *testing.T) {
	registerLoud()
	for _, command := range []string{"exact", "simulate"} {
		d := build(command, `{"protocol": "loud", "n": [2], "runs": 9, "coverage": true}`, Shard{})
		if _, err := d.Encode(unexpected); err != nil || d.Format != 3 {
			t.Errorf("%s has format %d: %v", command, d.Format, err)
		}
	}
}

func TestFanoutsInFiles(t *testing.T) {
	for fanout, format := range map[string]int{"2": 2, "[2,3]": 3} {
		d := build("exact", `{"protocol": "push", "n": [2], "fanout": `+fanout+`}`, Shard{})
		text := strings.Join(strings.Fields(string(must(d.Encode(unexpected)))), "")
		if d.Format != format || !strings.Contains(text, `"n":[2],"fanout":`+fanout+",") {
			t.Errorf("the fanout %s has format %d in %.200s", fanout, d.Format, text)
		}
	}
}

func TestNamesakeOfAReleaseIsRefused(t *testing.T) {
	d := build("exact", `{"protocol": "push-limited", "n": [2], "r": [1]}`, Shard{})
	for format := 1; format <= 2; format++ {
		d.Format = format
		if _, err := Parse(must(d.marshal())); err == nil || !strings.Contains(err.Error(), "a program's own protocol") {
			t.Errorf("format %d gives %v", format, err)
		}
	}
}

// With one copy each, the source of three nodes calls itself with probability 1/3,
// and else the second node finds the third with 1/3.
func TestCoverageOfThreeNodes(t *testing.T) {
	d := build("exact", `{"protocol": "push-limited", "n": [3], "r": [1], "arith": "fraction", "coverage": true}`, Shard{})
	c := first[ExactReport](d).Coverage
	var got []string
	for _, row := range c.Final {
		got = append(got, fmt.Sprint(row.To, " ", row.Fraction, " ", row.CDF.Fixed(3)))
	}
	if want := "1 1/3 0.333, 2 4/9 0.778, 3 2/9 1.000"; strings.Join(got, ", ") != want {
		t.Errorf("the coverage is %v, want %s", got, want)
	}

	// This is a law too, with the same never, but it leaves another residue.
	c.Final[0].P, c.Final[1].P = c.Final[1].P, c.Final[0].P
	c.Final[0].Fraction, c.Final[1].Fraction = c.Final[1].Fraction, c.Final[0].Fraction
	c.accumulate()
	if _, err := Parse(must(d.marshal())); err == nil || !strings.Contains(err.Error(), "the residue is") {
		t.Errorf("a coverage with another residue gives %v", err)
	}
}

func TestTinyNumbersAdd(t *testing.T) {
	for _, c := range [][3]Number{
		{"9e-5000", "2.5e-4999", "3.400e-4999"},
		{"6e-400", "7e-400", "1.300e-399"},
		{"1e-9000", "0.25", "2.500e-01"},
	} {
		if got := c[0].plus(c[1]).Scientific(4); got != string(c[2]) {
			t.Errorf("%s + %s is %s", string(c[0]), string(c[1]), got)
		}
	}
}
