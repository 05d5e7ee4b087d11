package exhaustive_test

import (
	"fmt"
	"testing"

	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/definitions"
)

func BenchmarkSymmetric(b *testing.B) {
	mine := definitions.Copy(model.Reversing)
	all := exhaustive.DefaultClaims()
	noInformers := []exhaustive.Claim{exhaustive.Observation2, exhaustive.Lemma7, exhaustive.Messages, exhaustive.Termination}
	for _, c := range []struct {
		model.Params
		claims []exhaustive.Claim
	}{
		{model.Params{Protocol: mine, N: 12, R: 1}, noInformers},
		{model.Params{Protocol: mine, N: 16, R: 1}, noInformers},
		{model.Params{Protocol: mine, N: 13, R: 1}, all},
		{model.Params{Protocol: mine, N: 13, R: 2}, noInformers},
		{model.Params{Protocol: mine, N: 11, R: 1, Timing: model.AnyTiming}, all},
		{model.Params{Protocol: model.Reversing, N: 13, R: 2, Delay: 1}, noInformers},
		{model.Params{Protocol: model.Reversing, N: 12, R: 1, Crashed: 2}, all},
	} {
		b.Run(fmt.Sprintf("%v, %d claims", c.Params, len(c.claims)), func(b *testing.B) {
			for b.Loop() {
				results, err := exhaustive.Check(b.Context(), c.Params, c.claims, exhaustive.Options{})
				if err != nil {
					b.Fatal(err)
				}
				var states int64
				for _, r := range results {
					states = max(states, r.States)
				}
				b.ReportMetric(float64(states), "states")
			}
		})
	}
}
