package counts

import (
	"math"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
)

// A run has about log₂ n rounds, so its time goes by the bits of n. The times are
// those of one core; docs/performance.md has measured runs. To hold the constants
// against this machine:
//
//	go test ./analysis/internal/sampling/counts -run '^$' -bench Forecast
const (
	secondsPerRun = 5e-7

	pushSecondsPerBit = 1.4e-6
	pullSecondsPerBit = 1e-7 // it needs no Occupy
	epidemicBytes     = 16 << 10

	ringSecondsPerBit = 2.2e-6
	// One more trial number is in use for so many bits of n, and the time grows
	// with this power of the numbers in use.
	bitsPerClass  = 7
	classExponent = 1.15
	ringBytes     = 256 << 10

	machineSecondsPerCell = 1.6e-7
	machineSecondsPerDraw = 1.6e-7
	machineBytes          = 1 << 20
	// A run that is played for the forecast is cut off after so long.
	mostPilotSeconds = 0.1
)

// cost forecasts one run.
func cost(p model.Params) model.Cost {
	switch {
	case p.Protocol.IsMachine():
		return machineCost(p)
	case p.Protocol.Epidemic():
		return epidemicCost(p)
	}
	return ringCost(p)
}

func epidemicCost(p model.Params) model.Cost {
	perBit := pushSecondsPerBit
	if p.Protocol == model.Pull {
		perBit = pullSecondsPerBit
	}
	bits := math.Log2(float64(p.N))
	// Fanout saves rounds, but makes each one dearer. The two tiny terms keep the
	// forecast finite where hardly a call arrives.
	fanout := float64(p.CallsPerRound())
	arrives := (1 - p.Loss.Float64() + 1e-18) * float64(p.Live()) / float64(p.N)
	bitsPerRound := math.Log2(1 + fanout*arrives + 1e-15)
	return model.Cost{Seconds: secondsPerRun + perBit*bits*fanout/bitsPerRound, Bytes: epidemicBytes}
}

func ringCost(p model.Params) model.Cost {
	bits := math.Log2(float64(p.N))
	classes := min(float64(max(p.R, 1)), 1+bits/bitsPerClass)
	seconds := secondsPerRun + ringSecondsPerBit*bits*math.Pow(classes, classExponent)
	return model.Cost{Seconds: seconds, Bytes: ringBytes}
}

// machineCost plays one run and counts its work, as a machine can do anything. If that
// is cut off, it takes the run to have a few rounds for each bit of n, and those in
// which a node makes R calls.
func machineCost(p model.Params) model.Cost {
	cost := model.Cost{Seconds: secondsPerRun, Bytes: machineBytes}
	m, err := newMachine(p, sampling.Extras{})
	if err != nil {
		return cost // the sample reports it
	}
	m.start(0, 0)
	for m.needsMore() && m.playRound() == nil {
		cost.Seconds = secondsPerRun + machineSecondsPerCell*float64(m.cells) + machineSecondsPerDraw*float64(m.stream.Used)
		if cost.Seconds > mostPilotSeconds {
			rounds := 2*math.Log2(float64(p.N)) + float64(p.R/p.CallsPerRound())
			cost.Seconds *= max(rounds/float64(m.rounds), 1)
			break
		}
	}
	return cost
}
