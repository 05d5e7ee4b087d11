package counts

import (
	"math"

	"github.com/rumorcheck/rumorcheck/model"
)

const (
	roundWork = 2000

	epidemicBytes = 16 << 10
	ringBytes     = 256 << 10
	machineBytes  = 1 << 20
)

// cost forecasts one run. It counts a round for each bit of n, and more where calls
// go unanswered.
func cost(p model.Params) model.Cost {
	const leastArrival = 1e-18 // for a loss that rounds to 1
	answered := max(1-p.Loss.Float64(), leastArrival) * float64(p.Live()) / float64(p.N)
	rounds := 1 + math.Log2(float64(p.N))/answered
	switch {
	case p.Protocol == model.PushLimited && p.R == 1 && !p.Faulty():
		// One caller at a time passes the rumor on, until it hits an informed node.
		return model.Cost{Work: roundWork * math.Sqrt(float64(p.N)), Bytes: machineBytes}
	case p.Protocol.IsMachine():
		rounds += float64(p.R / p.CallsPerRound()) // in which a node makes R calls
		return model.Cost{Work: roundWork * rounds, Bytes: machineBytes}
	case p.Protocol.Epidemic():
		return model.Cost{Work: roundWork * rounds, Bytes: epidemicBytes}
	}
	return model.Cost{Work: roundWork * rounds, Bytes: ringBytes}
}
