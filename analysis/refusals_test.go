package analysis

import (
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

// The limit law's refusal names what takes the parameters, and how far.
func TestLimitSaysWhatWouldWork(t *testing.T) {
	for _, c := range []struct {
		p      model.Params
		ending string
	}{
		{model.Params{Protocol: model.Pull, N: 1 << 20}, "up to n=2^62"},
		{model.Params{Protocol: model.Push, N: 9, Fanout: 2}, "up to n=2^62"},
		{model.Params{Protocol: model.Hybrid, N: 9, R: 1, Crashed: 1}, "up to n=2^24"},
		{model.Params{Protocol: model.Hybrid, N: 9, R: 2, Ties: model.AnyTies}, "range over all schedulers for small n"},
		{model.Params{Protocol: model.Hybrid, N: 9, R: 2, Ties: model.AnyTies, Crashed: 1}, "does not take the setting crashed"},
	} {
		_, err := Limit(c.p)
		if err == nil || !strings.HasSuffix(err.Error(), c.ending) {
			t.Errorf("%v: got %v, want an error that ends in %q", c.p, err, c.ending)
		}
	}
}
