package reduced_test

import (
	"fmt"
	"testing"

	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/reduced"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// BenchmarkForecast checks the default claims on one worker, and reports the ratios
// of what it measures to the forecast.
func BenchmarkForecast(b *testing.B) {
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: 18, R: 1},
		{Protocol: model.Reversing, N: 16, R: 2},
		{Protocol: model.Reversing, N: 16, R: 1000},
		{Protocol: model.Reversing, N: 16, R: 1, Timing: model.AnyTiming},
		{Protocol: model.Hybrid, N: 16, R: 2},
	} {
		var claims []exhaustive.Claim
		for _, c := range exhaustive.DefaultClaims() {
			if c.AppliesTo(p.Protocol) {
				claims = append(claims, c)
			}
		}
		b.Run(fmt.Sprintf("%s/%s/n=%d/R=%d", p.Protocol, p.Timing, p.N, p.R), func(b *testing.B) {
			var states int64
			for b.Loop() {
				results, err := exhaustive.Check(b.Context(), p, claims, exhaustive.Options{Workers: 1})
				if err != nil {
					b.Fatal(err)
				}
				states = results[0].States
			}
			seconds := b.Elapsed().Seconds() / float64(b.N)
			b.ReportMetric(seconds/reduced.Method.Cost(search.Task{Params: p}).Seconds, "time/forecast")
			b.ReportMetric(float64(states)/reduced.ForecastStates(p), "states/forecast")
		})
	}
}
