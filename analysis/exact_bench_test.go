package analysis_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// BenchmarkExact gives the figures of docs/performance.md.
func BenchmarkExact(b *testing.B) {
	for _, c := range []struct {
		p                 model.Params
		floats, fractions []int
	}{
		{model.Params{Protocol: model.Reversing, R: 1}, []int{64, 128}, []int{32, 64}},
		{model.Params{Protocol: model.Reversing, R: 1, Ties: model.BackwardFirst}, []int{64}, []int{32}},
		{model.Params{Protocol: model.Reversing, R: 2}, []int{20, 24}, []int{16}},
		{model.Params{Protocol: model.Reversing, R: 2, Delay: 1}, []int{16}, []int{12}},
		{model.Params{Protocol: model.Reversing, R: 3}, []int{16, 20}, []int{12}},
		{model.Params{Protocol: model.Reversing, R: 4, Delay: 1}, []int{16}, []int{12}},
		{model.Params{Protocol: model.Hybrid, R: 1}, []int{256}, []int{64}},
		{model.Params{Protocol: model.Hybrid, R: 2}, []int{16, 32}, []int{12}},
		{model.Params{Protocol: model.Hybrid, R: 6}, []int{16}, []int{12}},
		{model.Params{Protocol: model.Quasirandom}, []int{256}, []int{64}},
		{model.Params{Protocol: model.Push}, []int{1024}, []int{32}},
		{model.Params{Protocol: model.Pull}, []int{1024}, []int{32}},
		{model.Params{Protocol: model.PushPull}, []int{1024}, []int{32}},
		{model.Params{Protocol: model.PushPull, Loss: probability(b, "0.1"), Crashed: 10, Fanout: 3}, []int{1000, 4096}, nil},
		{model.Params{Protocol: model.Reversing, R: 1, Ties: model.AnyTies}, nil, []int{12, 16}},
		{model.Params{Protocol: model.Reversing, R: 1, Ties: model.ByID}, nil, []int{10}},
	} {
		for arith, sizes := range [][]int{analysis.Fraction: c.fractions, analysis.Float: c.floats} {
			p, opts := c.p, analysis.Options{Arith: analysis.Arith(arith)}
			for _, p.N = range sizes {
				b.Run(strings.ReplaceAll(fmt.Sprintf("%v,%v", p, opts.Arith), ", ", ","), func(b *testing.B) {
					for b.Loop() {
						mustExact(b, p, opts)
					}
				})
			}
		}
	}
}
