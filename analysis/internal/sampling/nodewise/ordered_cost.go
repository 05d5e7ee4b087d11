package nodewise

import (
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

// orderedSpeedUp is about how many runs an [engine.Ordered] plays while the
// reference plays one.
const orderedSpeedUp = 8

// orderedCost is that of one run on an [engine.Ordered].
func orderedCost(p model.Params) model.Cost {
	cost := referenceCost(p)
	cost.Seconds /= orderedSpeedUp
	cost.Bytes = engine.OrderedMemory(p)
	return cost
}
