package analysis

import (
	"math/big"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/testdata/machines"
)

// These are the tests of large settings for the methods and samplers of machines.

// longSenders returns cases of push-limited with few live nodes, in each of which a large
// setting decides whether all are reached. Enumeration can take the first few.
func longSenders() (all []model.Params, enumerable int) {
	all = []model.Params{
		{N: 2, R: 300, Loss: chance("0.995")},
		{N: 2, R: 50, Fanout: 20, Loss: chance("0.97")},
		{N: 7, Crashed: 5, R: 6, Fanout: 6, Distinct: true, Loss: chance("0.1")},
		{N: 20, Crashed: 18, R: 12, NoSelfCalls: true},
		{N: 3, R: 300, Fanout: 270, Loss: chance("0.99")},
		{N: 100, Crashed: 97, R: 75, Fanout: 70, Distinct: true},
		{N: 45, Crashed: 41, R: 70, Fanout: 40, Distinct: true, Loss: chance("0.5")},
	}
	for i := range all {
		all[i].Protocol = model.PushLimited
	}
	return all, 4
}

// missesSome returns the chance that push-limited leaves out a live node.
func missesSome(p model.Params) float64 {
	informsAll := machines.FinalSizes(p)[p.Live()-1]
	misses, _ := new(big.Rat).Sub(big.NewRat(1, 1), informsAll).Float64()
	return misses
}

func TestLargeSettingsOfMachinesInExactMethods(t *testing.T) {
	t.Parallel()
	cases, enumerable := longSenders()
	for method, cases := range map[Method][]model.Params{CensusChain: cases, Enumeration: cases[:enumerable]} {
		for _, p := range cases {
			checkNever(t, p, method, missesSome(p))
		}
	}
}

func TestLargeSettingsOfMachinesInSamplers(t *testing.T) {
	t.Parallel()
	cases, _ := longSenders()
	for _, p := range cases {
		checkSampledNever(t, p, SimulateOptions{Runs: 400, Sampler: CountsSampler}, missesSome(p))
		checkSampledNever(t, p, SimulateOptions{Runs: 200, Sampler: ReferenceSampler}, missesSome(p))
	}
}

// Unlike push-limited, these ask for answers, and take the census chain through the draws of a round.
func TestLargeFaultsOfMachinesThatPull(t *testing.T) {
	t.Parallel()
	for _, p := range []model.Params{
		{Protocol: model.Pull, N: 2, Fanout: 70, Loss: chance("0.99")},
		{Protocol: model.PushPull, N: 2, Fanout: 12, Loss: chance("0.97")},
		{Protocol: model.Pull, N: 302, Crashed: 300, Fanout: 100},
	} {
		p.NoSelfCalls = true
		want := meanWait(p)
		p.Protocol = machines.Copy(p.Protocol)
		checkMean(t, p, CensusChain, want)
		checkSampledWait(t, p, SimulateOptions{Runs: 400, Sampler: CountsSampler}, want)
		checkSampledWait(t, p, SimulateOptions{Runs: 60, Sampler: ReferenceSampler}, want)
	}
}

func TestLargeGoalsOfMachines(t *testing.T) {
	t.Parallel()
	// About half of the runs get so far.
	limited := model.Params{Protocol: model.PushLimited, N: 320, R: 3, Until: 302}
	never := solvedBy(t, limited, FinalSize).Never.Float64()
	checkSampledNever(t, limited, SimulateOptions{Runs: 400, Sampler: CountsSampler}, never)
	checkSampledNever(t, limited, SimulateOptions{Runs: 100, Sampler: ReferenceSampler}, never)

	push := model.Params{Protocol: model.Push, N: 80, Until: 70}
	want := meanBy(t, push, CountChain)
	push.Protocol = machines.Copy(model.Push)
	checkMean(t, push, CensusChain, want)
}
