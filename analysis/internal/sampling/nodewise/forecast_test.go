package nodewise

import (
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
)

// BenchmarkForecast reports the time of a run, as a multiple of its forecast.
func BenchmarkForecast(b *testing.B) {
	for _, sampler := range []sampling.Sampler{Engine, Reference} {
		for _, p := range []model.Params{
			{Protocol: model.Reversing, N: 1 << 10, R: 1},
			{Protocol: model.Reversing, N: 1 << 16, R: 4},
			{Protocol: model.Push, N: 1 << 14},
		} {
			b.Run(sampler.Name+"/"+p.String(), func(b *testing.B) {
				player, err := sampler.New(p, 1, sampling.Extras{})
				for run := 0; err == nil && b.Loop(); run++ {
					_, err = player(b.Context(), run)
				}
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/sampler.Cost(p).Seconds, "measured/forecast")
			})
		}
	}
}
