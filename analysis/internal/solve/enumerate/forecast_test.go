package enumerate

import (
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
)

// BenchmarkForecast reports the forecast time beside the measured one, on one core.
func BenchmarkForecast(b *testing.B) {
	for _, text := range []string{
		"reversing n=13 r=1", "reversing n=5 r=1 loss=0.1", "reversing n=4 r=1 loss=0.1 fraction",
		"reversing n=7 r=1 loss=0.1 retry", "reversing n=9 r=1 crashed=2", "quasirandom n=7 loss=0.1",
	} {
		b.Run(text, func(b *testing.B) {
			r := request(b, text)
			for b.Loop() {
				if _, err := Reduced.Law(solve.NewJob(b.Context(), 1, 0, nil), r); err != nil {
					b.Fatal(err)
				}
			}
			measured := b.Elapsed().Seconds() / float64(b.N)
			forecast := Reduced.Cost(r).Seconds
			b.ReportMetric(forecast, "forecast-s")
			b.ReportMetric(measured/forecast, "measured/forecast")
		})
	}
}
