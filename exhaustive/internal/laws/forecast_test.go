package laws

import (
	"fmt"
	"testing"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/pairs"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// BenchmarkForecast reports the ratio of the time on one worker to its forecast.
func BenchmarkForecast(b *testing.B) {
	for _, n := range []int{14, 16, 18} {
		task := search.Task{
			Params:  model.Params{Protocol: model.Reversing, N: n, R: 2},
			Claims:  []search.Claim{{Rivalry: pairs.AgainstDelayed}},
			Options: search.Options{Workers: 1, MaxMemory: 1 << 30, Share: func(float64) {}},
		}
		b.Run(fmt.Sprintf("n=%d", n), func(b *testing.B) {
			for b.Loop() {
				findings, err := run(b.Context(), task)
				if err != nil || findings[0].Unfinished {
					b.Fatal(findings, err)
				}
			}
			seconds := b.Elapsed().Seconds() / float64(b.N)
			b.ReportMetric(seconds/cost(task).Seconds, "time/forecast")
		})
	}
}
