package analysis

import (
	"errors"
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
		{model.Params{Protocol: model.Hybrid, N: 9, R: 1, Crashed: 1}, "up to n=2^28"},
		{model.Params{Protocol: model.Hybrid, N: 9, R: 2, Ties: model.AnyTies}, "range over all schedulers for small n"},
		{model.Params{Protocol: model.Hybrid, N: 9, R: 2, Ties: model.AnyTies, Crashed: 1}, "does not take the setting crashed"},
	} {
		_, err := Limit(c.p)
		if err == nil || !strings.HasSuffix(err.Error(), c.ending) {
			t.Errorf("%v: got %v, want an error that ends in %q", c.p, err, c.ending)
		}
	}
}

// No n is named at which the goal or the crashed nodes would be too many.
func TestLargestNLeavesRoomForTheSettings(t *testing.T) {
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 1 << 30, R: 1, Ties: model.ByID, Until: 1 << 29},
		{Protocol: model.Reversing, N: 1 << 30, R: 1, Crashed: 1 << 29},
	} {
		reach, ok := errors.AsType[*ReachError](CheckReach(p, Options{}))
		if !ok || reach.MaxN != 0 || reach.MaxFloatN != 0 {
			t.Errorf("%v: exact says %v", p, reach)
		}
		size, ok := errors.AsType[*SizeError](CheckSimulate(p, SimulateOptions{Runs: 1, Sampler: ReferenceSampler}))
		if !ok || size.MaxN != 0 {
			t.Errorf("%v: simulate says %v", p, size)
		}
	}
}
