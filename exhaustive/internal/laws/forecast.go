package laws

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

func reach(t search.Task) error {
	_, err := costs(t)
	return cmp.Or(t.FixedTies(), err)
}

// cost is that of the two exact distributions, one after the other.
func cost(t search.Task) model.Cost {
	if t.R == 1 {
		return model.Cost{} // there is no second trial to delay
	}
	c, _ := costs(t)
	return model.Cost{Work: c[0].Work + c[1].Work, Bytes: max(c[0].Bytes, c[1].Bytes)}
}

// costs returns those of the two sides.
func costs(t search.Task) (c [2]model.Cost, err error) {
	plain, delayed := t.Claims[0].Sides(t.Params)
	for i, side := range []model.Params{plain, delayed} {
		c[i], err = analysis.EstimateExact(side, exactOptions(t.Options))
		if reach, ok := errors.AsType[*analysis.ReachError](err); ok {
			reach.MaxFloatN = reach.MaxN // floats are no way out, as no verdict rests on them
		}
		if err != nil {
			return c, fmt.Errorf("%s: %w", t.Claims[0].Name, err)
		}
	}
	return c, nil
}
