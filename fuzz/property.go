package fuzz

import (
	"errors"

	"pgregory.net/rapid"

	"github.com/rumorcheck/rumorcheck/model"
)

const noProtocols = "the harness names no protocols"

// Check fails t unless engine and reference agree on the scenarios that rapid
// generates. A failure is shrunk, and reported as a [Mismatch]. Flags such as
// -rapid.checks and -rapid.seed apply.
func (h Harness) Check(t rapid.TB) {
	t.Helper()
	if len(h.Protocols) == 0 {
		t.Fatal(noProtocols)
	}
	generator := scenarios(h.Protocols)
	var failing *scenario // the last that rapid played, and so its smallest
	defer func() {
		if failing != nil {
			t.Error(h.try(*failing))
		}
	}()
	rapid.Check(t, func(t *rapid.T) {
		sc := generator.Draw(t, "scenario")
		err := h.play(sc)
		if _, ok := errors.AsType[*Mismatch](err); ok {
			failing = &sc
			t.Fatal("the engine and the reference differ")
		}
		judge(t, err)
	})
}

func judge(t rapid.TB, err error) {
	t.Helper()
	if errors.Is(err, errors.ErrUnsupported) {
		t.Skip(err)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func scenarios(protocols []model.Protocol) *rapid.Generator[scenario] {
	nearWordEdge := rapid.Custom(func(t *rapid.T) int {
		return wordBits*rapid.IntRange(1, 10).Draw(t, "words") + rapid.IntRange(-2, 2).Draw(t, "offset")
	})
	sizes := rapid.OneOf(rapid.IntRange(1, 70), nearWordEdge, rapid.IntRange(60, 400), rapid.IntRange(1, maxNodes))
	trials := rapid.OneOf(rapid.IntRange(1, 2), rapid.IntRange(2, 6), rapid.IntRange(1, model.MaxR))
	delays := rapid.OneOf(rapid.Just(0), rapid.IntRange(0, 4), rapid.IntRange(0, model.MaxDelay))
	// A permutation is unbiased, where other generators favour the first aims.
	allAims := make([]aim, aims)
	for i := range allAims {
		allAims[i] = aim(i)
	}
	phases := rapid.Custom(func(t *rapid.T) phase {
		order := rapid.Permutation(allAims).Draw(t, "aims")
		return phase{
			Rounds:   rapid.Uint8().Draw(t, "rounds"),
			Aim:      order[0],
			OtherAim: order[1],
			Mix:      rapid.Uint8().Draw(t, "mix"),
			Arg:      rapid.Uint8().Draw(t, "arg"),
			Then:     rapid.SampledFrom([]sequel{nextPhase, nextPhase, finishRun, giveUpRun}).Draw(t, "then"),
		}
	})
	return rapid.Custom(func(t *rapid.T) scenario {
		p := newParams(rapid.SampledFrom(protocols).Draw(t, "protocol"),
			sizes.Draw(t, "n"), trials.Draw(t, "r"), delays.Draw(t, "delay"), rapid.Bool().Draw(t, "variant"))
		return scenario{p, rapid.SliceOfN(phases, 1, maxPhases).Draw(t, "phases")}
	})
}
