package pairs

import (
	"fmt"
	"testing"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// BenchmarkForecast reports the ratios of what it measures on one worker to the forecast.
func BenchmarkForecast(b *testing.B) {
	opts := search.Options{Workers: 1, MaxMemory: 1 << 30, Samples: 1000, Progress: func(int) {}, Share: func(float64) {}}
	for _, size := range []struct {
		method  search.Method
		rival   string
		rivalry search.Rivalry
		n, r    int
	}{
		{All, "quasirandom", AgainstQuasirandom, 10, 1},
		{All, "quasirandom", AgainstQuasirandom, 9, 2},
		{All, "delayed", AgainstDelayed, 10, 2},
		{Sampled, "quasirandom", AgainstQuasirandom, 128, 2},
	} {
		task := search.Task{
			Params:  model.Params{Protocol: model.Reversing, N: size.n, R: size.r},
			Claims:  []search.Claim{{Rivalry: size.rivalry}},
			Options: opts,
		}
		b.Run(fmt.Sprintf("%s/%s/n=%d/R=%d", size.method.Name, size.rival, size.n, size.r), func(b *testing.B) {
			var states int64
			for b.Loop() {
				findings, err := size.method.Run(b.Context(), task)
				if err != nil {
					b.Fatal(err)
				}
				states = findings[0].States
			}
			seconds := b.Elapsed().Seconds() / float64(b.N)
			b.ReportMetric(seconds/size.method.Cost(task).Seconds, "time/forecast")
			if states > 0 {
				b.ReportMetric(float64(states)/coupling(size.rivalry).forecast(task.Params, opts), "states/forecast")
			}
		})
	}
}
