package nodewise

import (
	"errors"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/engine"
)

// EngineOnGraph plays the runs of [Reference] on an [engine.OnGraph]. It goes by the
// name of [Engine], which takes no graph.
var EngineOnGraph = sampling.Sampler{
	Name: Engine.Name,
	Supports: func(p model.Params) error {
		if engine.SupportsOnGraph(p) {
			return nil
		}
		return errors.New("is for built-in protocols on graphs")
	},
	MaxN: model.MaxGraphNodes,
	Cost: onGraphCost,
	New:  newOnGraphPlayer,
}

func newOnGraphPlayer(p model.Params, seed uint64, extras sampling.Extras) (sampling.Player, error) {
	e, err := engine.NewOnGraph(p)
	if err != nil {
		return nil, err
	}
	messages := func() int { return e.Counts().Calls() }
	return chooserRun{e, messages}.player(p, seed, extras), nil
}

// onGraphCost forecasts one run on an [engine.OnGraph]. It knows nothing of the graph's
// diameter, so a long one takes more work.
func onGraphCost(p model.Params) model.Cost {
	const (
		callWork     = 10
		bytesPerRun  = 64 << 10
		bytesPerNode = 5
	)
	return model.Cost{
		Work:  runWork + callWork*(callsInRun(p)+listEntries(p)),
		Bytes: bytesPerRun + bytesPerNode*int64(p.N) + listBytes(p),
	}
}

// listEntries returns about the length of all lists together.
func listEntries(p model.Params) float64 { return p.Overlay().Entries(p.N) }

// listBytes returns the memory of a graph's lists. Those of a random graph come with what
// it takes to draw and reverse them, and with the garbage of the run before.
func listBytes(p model.Params) int64 {
	if p.Overlay() == "" {
		return 0
	}
	const entryBytes, nodeBytes, randomCopies = 4, 12, 4
	bytes := int64(entryBytes*listEntries(p)) + nodeBytes*int64(p.N)
	if p.Graph.IsRandom() {
		return randomCopies * bytes
	}
	return bytes
}
