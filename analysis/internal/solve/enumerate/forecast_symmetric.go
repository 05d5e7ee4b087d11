package enumerate

import (
	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
)

func symmetricReach(r solve.Request) solve.Reach {
	sizes := solve.Sizes{Cheap: userSizes.Cheap, Most: symmetric.MaxNodes}
	return solve.Reach{Fraction: sizes, Float: sizes}
}

func symmetricCost(r solve.Request) model.Cost { return cost(r, true) }
