package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/counts"
	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/nodewise"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Sampler names the code that plays the runs of a [Sample]. All samplers that
// take the same parameters draw from the same law, but each gives a seed runs
// of its own. The exception is the engine with faults, retries or a graph: see [Sampler.Recorded].
type Sampler string

// The samplers.
const (
	// AutoSampler is the engine up to its largest n, and past that counts. With
	// a partial goal it is counts at every n, and so it is for push, pull and
	// push-pull with faults or fanout, and for machines. Counts take no graph. It is the
	// reference for all that those two do not play, such as other tie rules. The choice
	// depends on the parameters alone, so that a seed always gives the same sample.
	AutoSampler      Sampler = ""
	EngineSampler    Sampler = "engine"    // package model/engine
	CountsSampler    Sampler = "counts"    // whole rounds on counts, at a cost that grows like log n
	ReferenceSampler Sampler = "reference" // package model, which plays everything
)

// samplers is where a sampler plugs in. The default is the first that suits.
var samplers = []*sampling.Sampler{
	&nodewise.Engine, &counts.Sampler, &nodewise.EngineWithFaults, &nodewise.EngineOnGraph, &nodewise.Reference,
}

// Recorded returns the name that a [Sample] of p bears if s plays it. That is s,
// except that with faults, retries or a graph the engine plays the reference's own runs. They
// bear its name, and merge with those that it has played itself.
func (s Sampler) Recorded(p model.Params) Sampler {
	playsReference := nodewise.EngineWithFaults.Supports(p) == nil || nodewise.EngineOnGraph.Supports(p) == nil
	if s == EngineSampler && playsReference {
		return ReferenceSampler
	}
	return s
}

// UnmarshalText reads a sampler's name or "auto", as [model.ParseName] does.
func (s *Sampler) UnmarshalText(text []byte) error {
	name, err := model.ParseName("sampler", cmp.Or(string(text), autoName), samplerNames())
	if err != nil {
		return err
	}
	*s = Sampler(name)
	if name == autoName {
		*s = AutoSampler
	}
	return nil
}

// autoName is how [AutoSampler] is typed.
const autoName = "auto"

// samplerNames begins with autoName.
func samplerNames() []string {
	names := []string{autoName}
	for _, known := range samplers {
		if !slices.Contains(names, known.Name) {
			names = append(names, known.Name)
		}
	}
	return names
}

// mostSampled returns the largest n at which some sampler plays p's protocol and
// settings, or 0 if none plays them.
func mostSampled(p model.Params) int {
	most := 0
	for _, sampler := range samplers {
		if sampler.Supports(p) == nil {
			most = max(most, sampler.MaxN)
		}
	}
	return most
}

func (s Sampler) validate() error {
	names := samplerNames()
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
// parameters, by the name that [Sampler.Recorded] gives it.
func ChooseSampler(p model.Params) Sampler {
	chosen, _ := AutoSampler.resolve(p)
	return Sampler(chosen.Name).Recorded(p)
}

// resolve returns the sampler that a valid s names for p, or why it does not play
// p. It does not check that n is within the sampler's limit.
func (s Sampler) resolve(p model.Params) (*sampling.Sampler, error) {
	auto, ok := firstSuited(p)
	if !ok {
		return &nodewise.Reference, errAnyTies
	}
	if s == AutoSampler || s == Sampler(auto.Name) {
		return auto, nil
	}
	i := slices.IndexFunc(samplers, func(x *sampling.Sampler) bool { return x.Name == string(s) })
	named := samplers[i]
	if err := named.Supports(p); err != nil {
		return named, fmt.Errorf("the sampler %s %w: the sampler %s plays that, up to n=%d", s, err, auto.Name, auto.MaxN)
	}
	return named, nil
}

// errAnyTies names the one setting that not even the reference plays.
var errAnyTies = errors.New(`ties "any" stand for every scheduler, which cannot be sampled: choose one rule, such as "random"`)

// firstSuited returns the sampler that [AutoSampler] stands for, if any plays p.
// A change to this choice changes the sample that a seed gives.
func firstSuited(p model.Params) (*sampling.Sampler, bool) {
	for _, sampler := range samplers {
		if sampler == &nodewise.Engine && !suitsEngine(p) {
			continue
		}
		if sampler.Supports(p) == nil {
			return sampler, true
		}
	}
	return nil, false
}

// suitsEngine reports whether n is within the engine's limit, and the goal is all nodes.
func suitsEngine(p model.Params) bool { return p.N <= nodewise.Engine.MaxN && p.Goal() == p.N }
