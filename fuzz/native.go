package fuzz

import (
	"slices"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

// Fuzz is the body of a native fuzz target. It adds seeds for each protocol, and
// fails where engine and reference differ. A failure is shrunk, and reported as
// a [Mismatch]. A saved corpus depends on the order of h.Protocols.
func (h Harness) Fuzz(f *testing.F) {
	f.Helper()
	if len(h.Protocols) == 0 {
		f.Fatal(noProtocols)
	}
	for protocol := range h.Protocols {
		for i, seed := range seeds {
			f.Add(uint8(protocol), seed.n-1, seed.r-1, seed.delay, i%2 == 1, encode(seed.phases))
		}
	}
	f.Fuzz(func(t *testing.T, protocol uint8, n uint16, r, delay uint32, variant bool, script []byte) {
		p := newParams(h.Protocols[int(protocol)%len(h.Protocols)],
			1+int(n)%maxNodes, 1+int(r)%model.MaxR, int(delay)%(model.MaxDelay+1), variant)
		judge(t, h.try(scenario{p, decode(script)}))
	})
}

var seeds = []struct {
	n        uint16
	r, delay uint32
	phases   []phase
}{
	{1, 1, 0, []phase{{Aim: aimUniform}}},
	{2, model.MaxR, model.MaxDelay, []phase{{Aim: aimSelf}}},
	{14, 2, 1, []phase{{Aim: aimWrap, OtherAim: aimUniform, Mix: 100}}},
	{63, 3, 0, []phase{{Aim: aimGapEnd, OtherAim: aimRepeat, Mix: 128}}},
	{64, 1, 0, []phase{{Aim: aimUniform, OtherAim: aimAdjacent, Mix: 128}}},
	{65, 1000, 2, []phase{{Aim: aimFailing, OtherAim: aimGapStart, Mix: 30}}},
	// The engine is reset in the thick of a run, and after a whole one.
	{128, 2, 0, []phase{
		{Rounds: 5, Aim: aimUniform, Then: giveUpRun},
		{Aim: aimWordEdge, Then: finishRun},
		{Aim: aimUniform},
	}},
	// A few walks cross several words, before the ring is crowded.
	{641, 1, 0, []phase{{Rounds: 2, Aim: aimStride, Arg: 200}, {Rounds: 150, Aim: aimSelf}, {Aim: aimUniform}}},
	// The callers grow many, then few, then many again.
	{1023, 2, 0, []phase{{Rounds: 4, Aim: aimStride, Arg: 7}, {Rounds: 30, Aim: aimSelf}, {Aim: aimUniform}}},
	// A round has more random calls than fit in one batch.
	{4097, 2, 0, []phase{{Aim: aimUseful, OtherAim: aimUniform, Mix: 60}}},
}

const phaseBytes = 6

func encode(phases []phase) []byte {
	var script []byte
	for _, ph := range phases {
		script = append(script, ph.Rounds, byte(ph.Aim), byte(ph.OtherAim), ph.Mix, ph.Arg, byte(ph.Then))
	}
	return script
}

// decode reads any bytes as at least one phase.
func decode(script []byte) []phase {
	var phases []phase
	for chunk := range slices.Chunk(script[:min(len(script), maxPhases*phaseBytes)], phaseBytes) {
		var b [phaseBytes]byte
		copy(b[:], chunk)
		phases = append(phases, phase{
			Rounds:   b[0],
			Aim:      aim(b[1]) % aims,
			OtherAim: aim(b[2]) % aims,
			Mix:      b[3],
			Arg:      b[4],
			Then:     sequel(b[5]) % sequels,
		})
	}
	if len(phases) == 0 {
		return []phase{{}}
	}
	return phases
}
