package nodewise

import (
	"math"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

// The times are those of one core; docs/performance.md has measured runs. To hold
// them against this machine:
//
//	go test ./analysis/internal/sampling/nodewise -run '^$' -bench Forecast
const (
	engineSecondsPerRun = 2e-7
	// On the ring, the time of a node grows with √R, up to so many trials.
	engineSecondsPerNode = 8e-9
	engineDearestR       = 8
	// In an epidemic every call takes a pick, and a node makes about log₂ n.
	engineSecondsPerPick = 3e-9

	referenceSecondsPerRun = 2e-6
	// A call takes longer with each bit of n.
	referenceSecondsPerCall = 5e-8
	referenceSecondsPerBit  = 7e-9
)

// The reference allocates as it goes. These are its measured peaks with a margin,
// and include the garbage that the collector allows by default.
const (
	referenceBytesPerRun          = 32 << 10
	referenceBytesPerNode         = 320
	referenceBytesPerShuffledNode = 1536
	referenceBytesPerFanout       = 32 // for each node
)

// engineCost forecasts one run on the engine.
func engineCost(p model.Params) model.Cost {
	n := float64(p.N)
	trials := min(max(p.R, 1), engineDearestR)
	perNode := engineSecondsPerNode * math.Sqrt(float64(trials))
	if p.Protocol.Epidemic() {
		perNode = engineSecondsPerPick * math.Log2(n)
	}
	return model.Cost{Seconds: engineSecondsPerRun + perNode*n, Bytes: engine.Memory(p)}
}

// referenceCost forecasts one run on the reference.
func referenceCost(p model.Params) model.Cost {
	n := float64(p.N)
	arrives := 1 - p.Loss.Float64() + 1e-18 // which keeps the forecast finite
	calls := n * callsPerNode(p) / arrives
	perCall := referenceSecondsPerCall + referenceSecondsPerBit*math.Log2(n)

	perNode := int64(referenceBytesPerNode)
	if p.Lists == model.Shuffled {
		perNode = referenceBytesPerShuffledNode
	}
	perNode += referenceBytesPerFanout * int64(p.Fanout)
	return model.Cost{
		Seconds: referenceSecondsPerRun + calls*perCall,
		Bytes:   referenceBytesPerRun + perNode*int64(p.N),
	}
}

// callsPerNode returns roughly how many calls of a node the reference plays, if
// none is lost.
func callsPerNode(p model.Params) float64 {
	calls := 2 + math.Log(float64(p.N))
	if p.Protocol.Uses(model.SettingR) {
		// The trials may run out sooner. With faults they are all played.
		allTrials := float64(2*p.R + 1)
		if allTrials < calls || p.Faulty() {
			calls = allTrials
		}
	}
	return max(calls, float64(p.Fanout))
}
