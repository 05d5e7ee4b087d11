package slots

import (
	"fmt"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// BenchmarkForecast reports the time of one worker beside its forecast.
func BenchmarkForecast(b *testing.B) {
	for _, r := range []solve.Request{
		{Params: model.Params{Protocol: model.Reversing, N: 72, R: 1}},
		{Params: model.Params{Protocol: model.Reversing, N: 40, R: 1}, Exact: true},
		{Params: model.Params{Protocol: model.Hybrid, N: 160, R: 1}},
		{Params: model.Params{Protocol: model.Reversing, N: 20, R: 2}},
		{Params: model.Params{Protocol: model.Hybrid, N: 20, R: 2}, Exact: true},
	} {
		b.Run(fmt.Sprintf("%s,n=%d,R=%d,exact=%t", r.Protocol, r.N, r.R, r.Exact), func(b *testing.B) {
			for b.Loop() {
				if _, err := Method.Law(solve.NewJob(b.Context(), 1, 0, nil), r); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N), "measured-s")
			b.ReportMetric(cost(r).Seconds, "forecast-s")
		})
	}
}
