package counts

import (
	"math"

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
)

// cost forecasts one run.
func cost(p model.Params) model.Cost {
	if p.Protocol.Epidemic() {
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
