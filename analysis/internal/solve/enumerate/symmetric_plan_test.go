package enumerate_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
	"github.com/rumorcheck/rumorcheck/testdata/definitions"
)

// These tests of analysis.Exact stand here because they register definitions, and
// those of package analysis go through all protocols.

func TestSymmetricIsChosen(t *testing.T) {
	copied := definitions.Copy(model.Reversing)
	var loss model.Probability
	if err := loss.UnmarshalText([]byte("0.5")); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		p    model.Params
		want analysis.Method
	}{
		{model.Params{Protocol: copied, N: 5, R: 1}, analysis.SymmetricEnumeration},
		{model.Params{Protocol: copied, N: 5, R: 1, Ties: model.AnyTies}, analysis.SymmetricEnumeration},
		{model.Params{Protocol: copied, N: 5, R: 1, Ties: model.ByID}, analysis.Enumeration},
		{model.Params{Protocol: copied, N: 2, R: 1, Loss: loss}, analysis.Enumeration},
		{model.Params{Protocol: copied, N: symmetric.MaxNodes + 1, R: 1, Until: 2}, analysis.Enumeration},
		{model.Params{Protocol: model.Reversing, N: 5, R: 1, Ties: model.RandomTies}, analysis.ReducedEnumeration},
	} {
		result, err := analysis.Exact(t.Context(), c.p, analysis.Options{})
		if err != nil {
			t.Errorf("%v: %v", c.p, err)
		} else if result.Method != c.want {
			t.Errorf("%v: the method is %v, want %v", c.p, result.Method, c.want)
		}
	}
}

func TestSymmetricErrors(t *testing.T) {
	push := func(t *model.Turn) { t.Push(t.Pick()) }
	unpromised := definitions.Once(model.Definition{Name: "unpromised", Call: push})
	liar := definitions.Once(model.Definition{Name: "liar", Symmetric: true, Call: func(t *model.Turn) {
		push(t)
		if t.ID == 2 {
			t.Stop()
		}
	}})
	byID := model.Params{Protocol: definitions.Copy(model.Reversing), N: 9, R: 1, Ties: model.ByID}
	for name, c := range map[string]struct {
		p     model.Params
		opts  analysis.Options
		is    error
		words []string
	}{
		"named": {byID, analysis.Options{Method: analysis.SymmetricEnumeration}, symmetric.ErrDeclined,
			[]string{"ids break a tie", "--ties random"}},
		"both fail": {byID, analysis.Options{MaxMemory: 1 << 20}, analysis.ErrMemory,
			[]string{"ids break a tie", "--ties random", "without them"}},
		"false promise": {model.Params{Protocol: liar, N: 4}, analysis.Options{}, nil, []string{"liar", "Symmetric", "node 2"}},
		"no promise":    {model.Params{Protocol: unpromised, N: 5000}, analysis.Options{}, nil, []string{"Definition.Symmetric"}},
	} {
		_, err := analysis.Exact(t.Context(), c.p, c.opts)
		if err == nil || c.is != nil && !errors.Is(err, c.is) {
			t.Errorf("%s: got %v, want an error that is %v", name, err, c.is)
			continue
		}
		for _, word := range c.words {
			if !strings.Contains(err.Error(), word) {
				t.Errorf("%s: %q lacks %q", name, err, word)
			}
		}
	}
}
