package analysis

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/analysis/internal/batch"
	"github.com/rumorcheck/rumorcheck/analysis/internal/play"
	"github.com/rumorcheck/rumorcheck/analysis/internal/runs"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Sampler names the code that plays the runs of a [Sample]. All samplers that
// take the same parameters draw from the same law, but each gives a seed runs
// of its own.
type Sampler string

// The samplers.
const (
	// AutoSampler is the engine up to its largest n, and past that counts. With
	// faults, fanout or a partial goal it is counts at every n. It is the
	// reference for all that those two do not play. The choice depends on the
	// parameters alone, so that a seed always gives the same sample.
	AutoSampler      Sampler = ""
	EngineSampler    Sampler = "engine"    // package model/engine
	CountsSampler    Sampler = "counts"    // whole rounds on counts, at a cost that grows like log n
	ReferenceSampler Sampler = "reference" // package model, which plays everything
)

// samplers is where a sampler plugs in.
var samplers = []*play.Sampler{&runs.Engine, &batch.Sampler, &runs.Reference}

// UnmarshalText reads a sampler's name or "auto", in any letter case.
func (s *Sampler) UnmarshalText(text []byte) error {
	name := Sampler(strings.ToLower(string(text)))
	if name == "auto" {
		name = AutoSampler
	}
	if err := name.validate(); err != nil {
		return err
	}
	*s = name
	return nil
}

func (s Sampler) validate() error {
	names := []string{"auto"}
	for _, known := range samplers {
		names = append(names, known.Name)
	}
	if s != AutoSampler && !slices.Contains(names[1:], string(s)) {
		return unknownName("sampler", string(s), names)
	}
	return nil
}

func (s Sampler) noun() string {
	if s == CountsSampler {
		return "counts sampler"
	}
	return string(s)
}

// ChooseSampler returns the sampler that [AutoSampler] stands for, for valid
// parameters.
func ChooseSampler(p model.Params) Sampler {
	chosen, _ := AutoSampler.resolve(p)
	return Sampler(chosen.Name)
}

// resolve returns the sampler that a valid s names for p, or why it does not play
// p. It does not check that n is within the sampler's limit.
func (s Sampler) resolve(p model.Params) (*play.Sampler, error) {
	able := slices.DeleteFunc(slices.Clone(samplers), func(x *play.Sampler) bool { return x.Supports(p) != nil })
	if len(able) == 0 {
		return &runs.Reference, errors.New(`ties "any" stand for every scheduler, which cannot be sampled: choose one rule, such as "random"`)
	}
	if s == AutoSampler {
		if able[0] == &runs.Engine && (p.N > runs.Engine.MaxN || p.Goal() < p.N) {
			return able[1], nil
		}
		return able[0], nil
	}
	named := samplers[slices.IndexFunc(samplers, func(x *play.Sampler) bool { return x.Name == string(s) })]
	if err := named.Supports(p); err != nil {
		instead, _ := AutoSampler.resolve(p)
		return named, fmt.Errorf("the sampler %s %w: the sampler %s plays that, up to n=%d", s, err, instead.Name, instead.MaxN)
	}
	return named, nil
}
