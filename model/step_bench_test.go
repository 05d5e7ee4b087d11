package model

import "testing"

// BenchmarkLargeRun plays one run to its goal at a size that no cache holds.
func BenchmarkLargeRun(b *testing.B) {
	const n = 1 << 20
	tenth := Probability{num: 1, den: 10}
	for _, c := range []struct {
		name string
		Params
	}{
		{"reversing", Params{Protocol: Reversing, N: n, R: 1}},
		{"copy", Params{Protocol: define(b, reversing), N: n, R: 1}},
		{"loss", Params{Protocol: Reversing, N: n, R: 1, Loss: tenth}},
		{"crashes", Params{Protocol: Reversing, N: n, R: 1, Crashed: n / 10}},
	} {
		b.Run(c.name, func(b *testing.B) {
			for run := uint64(0); b.Loop(); run++ {
				ch := Seeded(1, run)
				s, err := Start(c.Params, ch)
				if err != nil {
					b.Fatal(err)
				}
				for !s.Reached() && !s.Stopped() {
					s.Step(ch)
					for !s.RoundOver() {
						s.Step(ch)
					}
				}
			}
		})
	}
}

// BenchmarkClone copies a small state in the middle of a round, as the searches do.
func BenchmarkClone(b *testing.B) {
	ch := Seeded(1, 0)
	s, err := New(Params{Protocol: Reversing, N: 10, R: 1})
	if err != nil {
		b.Fatal(err)
	}
	for s.Round < 3 {
		s.Step(ch)
	}
	for b.Loop() {
		s.Clone()
	}
}
