package analysis

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling/counts"
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// A LimitLaw approximates the law of the broadcast time, the better the larger n
// is. Its error is measured and not proved, so whatever shows it must call it an
// approximation.
type LimitLaw struct {
	Params model.Params
	// Distribution is in floats. It lists no rounds that have less than 1e-15
	// before or after them.
	Distribution *Distribution
	// Distance estimates from above how far that is from the true law, in total
	// variation: no probability should be off by more. It is a curve over the
	// measurements in README.md.
	Distance float64
	// Rough says that Distance is above 1%.
	Rough bool
}

// TrialsMargin is the gain, in rounds, that [EnoughTrials] takes for none.
const TrialsMargin = 0.01

// roughDistance is the distance above which a limit law is rough.
const roughDistance = 0.01

// unlisted is the probability that a limit law may leave out at either end.
const unlisted = 1e-15

var limitSupport = model.Support{
	Protocols: []model.Protocol{model.Reversing, model.Hybrid, model.Quasirandom, model.Push},
	Settings:  []model.Setting{model.SettingR, model.SettingDelay, model.SettingTies, model.SettingSelfCalls},
}

// Limit returns the limit law, in milliseconds for any n. It plays each round on
// means, and takes the number of gaps that are left to be Poisson.
//
// It takes reversing and hybrid with forward-first or backward-first ties,
// quasirandom with identical lists, and push. It refuses faults, fanout,
// partial goals and graphs.
func Limit(p model.Params) (*LimitLaw, error) {
	if err := checkLimit(p); err != nil {
		return nil, err
	}
	d, err := distributionOfFloats(limitPMF(p))
	if err != nil {
		return nil, err
	}
	_, last := d.Range()
	distance := limitDistance(p, last)
	return &LimitLaw{Params: p, Distribution: d, Distance: distance, Rough: distance > roughDistance}, nil
}

// EnoughTrials returns the R from which more trials stop helping: the least at
// which the mean of the limit law is within [TrialsMargin] of that with
// [model.MaxR] trials. It ignores p.R, and is an approximation as [Limit] is.
func EnoughTrials(p model.Params) (r int, err error) {
	p.R = model.MaxR
	if err := checkLimit(p); err != nil {
		return 0, err
	}
	mean := func() (mean float64) {
		pmf, _ := limitPMF(p)
		for t, x := range pmf {
			mean += float64(t) * x
		}
		return mean
	}
	best := mean()
	for p.R = 1; mean() > best+TrialsMargin; {
		p.R++
	}
	return p.R, nil
}

func checkLimit(p model.Params) error {
	if err := p.Validate(); err != nil {
		return err
	}
	if p.Graph != "" {
		return errors.New("the limit law takes no graph, as it has every node call any other: simulate samples the law on a graph")
	}
	err := counts.Sampler.Supports(p)
	if err == nil || p.Faulty() || p.Protocol.IsMachine() {
		err = limitSupport.Check(p)
	}
	if err == nil {
		return nil
	}
	return fmt.Errorf("the limit law %w%s", err, insteadOfLimit(p))
}

// insteadOfLimit ends a refusal with what does take p, if anything does.
func insteadOfLimit(p model.Params) string {
	if _, err := AutoMethod.resolve(solve.Request{Params: p}); err != nil {
		return ""
	}
	if p.Ties == model.AnyTies {
		return ": exact gives the range over all schedulers for small n"
	}
	return ": exact gives the law for small n, and simulate samples it up to n=" + powerOfTwo(mostSampled(p))
}

// powerOfTwo writes the greatest power of two that is at most n.
func powerOfTwo(n int) string { return fmt.Sprintf("2^%d", bits.Len(uint(n))-1) }

// limitPMF has P(T ≤ t) = exp(−k), where k is the most gaps that are expected
// after round t or a later one. It is 0 until doubling could have informed all.
func limitPMF(p model.Params) (pmf []float64, tail float64) {
	if p.N == 1 {
		return []float64{1}, 0
	}
	gaps := counts.Gaps(p, unlisted)
	first := bits.Len(uint(p.N - 1))
	for len(gaps) <= first {
		gaps = append(gaps, 0)
	}
	for t := len(gaps) - 2; t >= first; t-- {
		gaps[t] = max(gaps[t], gaps[t+1])
	}
	pmf = make([]float64, len(gaps))
	before := math.Inf(1)
	for t := first; t < len(gaps); t++ {
		if ended := math.Exp(-gaps[t]); ended >= unlisted {
			// This is ended − exp(−before), without cancellation. 0−x, unlike −x, is never −0.
			pmf[t] = ended * (0 - math.Expm1(gaps[t]-before))
			before = gaps[t]
		}
	}
	return pmf, 0 - math.Expm1(-before)
}

// limitDistance lies above the errors that have been measured. With a delay that
// ends within the rounds listed, they do not vanish as n grows.
func limitDistance(p model.Params, rounds int) float64 {
	n := float64(p.N)
	distance := 4/n + 0.12/math.Sqrt(math.Sqrt(n))
	switch {
	case p.N == 1:
		return 0
	case p.Protocol == model.Push:
		distance = 0.5/n + 0.12/math.Sqrt(n)
	case p.Protocol != model.Reversing && p.R <= 1:
		distance = 4/n + 0.15/math.Sqrt(n)
	case p.R > 1 && p.Delay > 0 && p.Delay < rounds:
		distance += 0.015
	}
	return min(distance, 1)
}
