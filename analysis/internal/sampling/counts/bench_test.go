package counts

import (
	"fmt"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/nodewise"
	"github.com/rumorcheck/rumorcheck/model"
)

func benchmark(b *testing.B, sampler sampling.Sampler, p model.Params) {
	player, err := sampler.New(p, 1, sampling.Extras{})
	for run := 0; err == nil && b.Loop(); run++ {
		_, err = player(b.Context(), run)
	}
	if err != nil {
		b.Fatal(err)
	}
}

func BenchmarkRun(b *testing.B) {
	for _, protocol := range append(ringSupport.Protocols, epidemicSupport.Protocols...) {
		trials := []int{0}
		if protocol.Uses(model.SettingR) {
			trials = []int{1, 2, 4, 1000}
		}
		for _, log := range []int{10, 28, 60} {
			for _, r := range trials {
				b.Run(fmt.Sprintf("%s/log2n=%d/R=%d", protocol, log, r), func(b *testing.B) {
					benchmark(b, Sampler, model.Params{Protocol: protocol, N: 1 << log, R: r})
				})
			}
		}
	}
}

func BenchmarkAgainstEngine(b *testing.B) {
	for _, sampler := range []sampling.Sampler{nodewise.Engine, Sampler} {
		b.Run(sampler.Name, func(b *testing.B) {
			benchmark(b, sampler, model.Params{Protocol: model.Reversing, N: 1 << 28, R: 1})
		})
	}
}
