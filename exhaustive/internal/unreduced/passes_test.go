package unreduced

import (
	"testing"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
)

func TestWhichFindingSurvives(t *testing.T) {
	var open, violated search.Finding
	violated.Violated = true
	first := &explorer{}
	whole := &explorer{bounded: true}
	cut := &explorer{bounded: true, Meter: search.Meter{Err: errEndless}}
	for _, test := range []struct {
		name   string
		pass   *explorer
		f, old search.Finding
		want   bool
	}{
		{"the first pass", first, open, open, true},
		{"a new violation in a pass that was cut", cut, violated, open, true},
		{"a whole pass that misses an old violation", whole, open, violated, false},
		{"a whole pass that finds it again", whole, violated, violated, true},
		{"a pass that was cut and finds it again", cut, violated, violated, false},
		{"a whole pass that finds nothing", whole, open, open, true},
		{"a pass that was cut and finds nothing", cut, open, open, false},
	} {
		if got := test.pass.supersedes(test.f, test.old); got != test.want {
			t.Errorf("%s: supersedes is %t", test.name, got)
		}
	}
}
