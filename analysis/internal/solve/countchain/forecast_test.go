package countchain

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// BenchmarkForecast reports the forecast time beside the measured one. It takes
// one worker, as the forecast is of the time on one core.
func BenchmarkForecast(b *testing.B) {
	for _, c := range []struct {
		params string
		exact  bool
	}{
		{`{"protocol": "push", "n": 500}`, false},
		{`{"protocol": "push-pull", "n": 400}`, false},
		{`{"protocol": "push-pull", "n": 400, "loss": "0.1", "fanout": 2}`, false},
		{`{"protocol": "push", "n": 40}`, true},
		{`{"protocol": "pull", "n": 24, "loss": "0.1"}`, true},
	} {
		r := solve.Request{Exact: c.exact}
		if err := json.Unmarshal([]byte(c.params), &r.Params); err != nil {
			b.Fatal(err)
		}
		b.Run(fmt.Sprintf("%v exact=%t", r.Params, r.Exact), func(b *testing.B) {
			for b.Loop() {
				if _, err := law(solve.NewJob(b.Context(), 1, 0, nil), r); err != nil {
					b.Fatal(err)
				}
			}
			measured := b.Elapsed().Seconds() / float64(b.N)
			forecast := cost(r).Seconds
			b.ReportMetric(forecast, "forecast-s")
			b.ReportMetric(measured/forecast, "measured/forecast")
		})
	}
}
