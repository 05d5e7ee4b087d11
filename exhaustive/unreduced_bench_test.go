package exhaustive

import (
	"fmt"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

// BenchmarkForecastOfUnreduced sets the time and the states of a search beside its forecast.
func BenchmarkForecastOfUnreduced(b *testing.B) {
	opts := Options{Unreduced: true}
	for _, p := range []model.Params{reversing(6, 1), reversing(8, 1), reversing(6, 2), reversing(7, 2)} {
		b.Run(fmt.Sprintf("n=%d/R=%d", p.N, p.R), func(b *testing.B) {
			claims := []Claim{Lemma7}
			forecast, err := Estimate(p, claims, opts)
			if err != nil {
				b.Fatal(err)
			}
			var results []Result
			for b.Loop() {
				if results, err = Check(b.Context(), p, claims, opts); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(results[0].States), "states")
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/forecast.Seconds, "measured/forecast")
		})
	}
}
