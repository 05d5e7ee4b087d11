package counts

import (
	"fmt"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/nodewise"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/machines"
)

// A monger gives up after R calls in a row that an informed node answered.
type monger struct {
	informed bool
	inVain   int
}

// These two are one protocol.
const (
	mongeringMachine    model.Protocol = "mongering-machine"
	mongeringDefinition model.Protocol = "mongering-definition"
)

func registerMongering() error {
	err := model.Register(model.Definition{
		Name:  mongeringDefinition,
		Uses:  []model.Setting{model.SettingR},
		Stops: true,
		Own:   []int{0},
		Call: func(t *model.Turn) {
			if t.Push(t.Pick()) == model.KnewBefore {
				t.Own[0]++
			} else {
				t.Own[0] = 0
			}
			if t.Own[0] == t.R {
				t.Stop()
			}
		},
	})
	if err != nil {
		return err
	}
	return model.Machine[monger, bool]{
		Name:     mongeringMachine,
		Uses:     []model.Setting{model.SettingR},
		Stops:    true,
		Source:   monger{informed: true},
		Informed: func(s monger) bool { return s.informed },
		Says:     func(s monger) bool { return s.informed },
		Calls: func(p model.Params, s monger) int {
			if s.informed && s.inVain < p.R {
				return 1
			}
			return 0
		},
		Next: func(r *model.Round[bool], s monger) monger {
			switch {
			case !s.informed:
				s.informed = r.CalledWith(true)
			case r.Answers(true) > 0:
				s.inVain++
			case r.Calls > 0:
				s.inVain = 0
			}
			return s
		},
	}.Register()
}

func init() {
	if err := registerMongering(); err != nil {
		panic(err)
	}
}

// BenchmarkMachine has each machine beside the same protocol in another form.
func BenchmarkMachine(b *testing.B) {
	for _, c := range []struct {
		sampling.Sampler
		model.Params
	}{
		{Sampler, model.Params{Protocol: model.Push, N: 1 << 60}},
		{Sampler, model.Params{Protocol: machines.Copy(model.Push), N: 1 << 60}},
		{nodewise.Reference, model.Params{Protocol: mongeringDefinition, N: 1000, R: 2}},
		{Sampler, model.Params{Protocol: mongeringMachine, N: 1000, R: 2}},
	} {
		b.Run(fmt.Sprint(c.Protocol), func(b *testing.B) { benchmark(b, c.Sampler, c.Params) })
	}
}
