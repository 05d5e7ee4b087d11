package engine

import (
	"fmt"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

var benchmarkSizes = []int{6, 12, 20, 24, 28}

func benchmarkRuns(b *testing.B, p model.Params) {
	e, err := New(p)
	if err != nil {
		b.Fatal(err)
	}
	var stream Stream
	run := uint64(0)
	play := func() {
		run++
		stream.Seed(1, run)
		if _, err := e.Run(b.Context(), &stream); err != nil {
			b.Fatal(err)
		}
	}
	play() // the first run allocates
	b.ReportAllocs()
	for b.Loop() {
		play()
	}
	reportPerNode(b, p.N)
}

func reportPerNode(b *testing.B, n int) {
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(n), "ns/node")
}

func BenchmarkReversing(b *testing.B) {
	for _, log := range benchmarkSizes {
		for _, r := range []int{1, 2, 8} {
			b.Run(fmt.Sprintf("log2n=%d/R=%d", log, r), func(b *testing.B) {
				benchmarkRuns(b, model.Params{Protocol: model.Reversing, N: 1 << log, R: r})
			})
		}
	}
}

func BenchmarkProtocols(b *testing.B) {
	for _, protocol := range []model.Protocol{model.Hybrid, model.Quasirandom, model.Push, model.Pull, model.PushPull} {
		p := model.Params{Protocol: protocol, N: 1 << 24}
		if protocol.Uses(model.SettingR) {
			p.R = 1
		}
		b.Run(string(protocol), func(b *testing.B) { benchmarkRuns(b, p) })
	}
}

// BenchmarkFloor does the least that a run with R = 1 must do: it draws n picks
// and sets a bit for each.
func BenchmarkFloor(b *testing.B) {
	for _, log := range benchmarkSizes {
		b.Run(fmt.Sprintf("log2n=%d", log), func(b *testing.B) {
			n := 1 << log
			set, picks := newBitset(n), make([]uint32, min(n, batchSize))
			clear(set) // the first touch of its pages is not timed
			var stream Stream
			for run := uint64(0); b.Loop(); run++ {
				clear(set)
				stream.Seed(1, run)
				for range n / len(picks) {
					stream.Fill(picks, n)
					push(picks, set)
				}
			}
			reportPerNode(b, n)
		})
	}
}

// BenchmarkFaults plays the same runs on the engine and on the reference.
func BenchmarkFaults(b *testing.B) {
	const n = 1 << 20
	loss := probability("0.1")
	for _, p := range []model.Params{
		{Protocol: model.Reversing, N: n, R: 1, Loss: loss},
		{Protocol: model.Reversing, N: n, R: 3, Loss: loss, Retry: true},
		{Protocol: model.Hybrid, N: n, R: 1, Loss: loss, Crashed: n / 10},
		{Protocol: model.Quasirandom, N: n, Loss: loss},
	} {
		b.Run("engine/"+p.String(), func(b *testing.B) {
			e := mustNewOrdered(b, p)
			for run := uint64(0); b.Loop(); run++ {
				playOrdered(b, e, Seeded(1, run))
			}
			reportPerNode(b, n)
			b.ReportMetric(float64(OrderedMemory(p))/n, "B/node")
		})
		b.Run("reference/"+p.String(), func(b *testing.B) {
			for run := uint64(0); b.Loop(); run++ {
				playReference(b, p, model.Seeded(1, run))
			}
			reportPerNode(b, n)
		})
	}
}
