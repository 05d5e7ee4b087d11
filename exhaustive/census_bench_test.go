package exhaustive

import (
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/machines"
)

func BenchmarkCensus(b *testing.B) {
	for _, p := range []model.Params{
		{Protocol: machines.Copy(model.Push), N: 1000},
		{Protocol: model.PushLimited, N: 200, R: 13, Fanout: 13, Distinct: true, NoSelfCalls: true},
		{Protocol: model.PushLimited, N: 32, R: 8, Fanout: 3},
	} {
		b.Run(p.String(), func(b *testing.B) {
			for b.Loop() {
				results, err := Check(b.Context(), p, []Claim{someoneInformed}, Options{})
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(results[0].States), "censuses")
			}
		})
	}
}
