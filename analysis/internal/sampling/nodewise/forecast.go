package nodewise

import (
	"math"

	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

// The work of a run's start, and of one call.
const (
	runWork           = 200
	engineCallWork    = 3
	referenceCallWork = 150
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
	return model.Cost{Work: runWork + engineCallWork*callsInRun(p), Bytes: engine.Memory(p)}
}

// referenceCost forecasts one run on the reference.
func referenceCost(p model.Params) model.Cost {
	perNode := int64(referenceBytesPerNode)
	if p.Lists == model.Shuffled {
		perNode = referenceBytesPerShuffledNode
	}
	perNode += referenceBytesPerFanout * int64(p.Fanout)
	return model.Cost{
		Work:  runWork + referenceCallWork*callsInRun(p),
		Bytes: referenceBytesPerRun + perNode*int64(p.N) + listBytes(p),
	}
}

// callsInRun returns roughly how many calls a run has.
func callsInRun(p model.Params) float64 {
	calls := 2 + math.Log(float64(p.N))
	if p.Protocol.Uses(model.SettingR) {
		// The trials may run out sooner. With faults they are all played.
		allTrials := float64(2*p.R + 1)
		if allTrials < calls || p.Faulty() {
			calls = allTrials
		}
	}
	arrives := 1 - p.Loss.Float64() + 1e-18 // which keeps the forecast finite
	return float64(p.N) * max(calls, float64(p.Fanout)) / arrives
}
