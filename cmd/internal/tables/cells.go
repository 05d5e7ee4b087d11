package tables

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

// unlessZero returns x, or nothing for a cell if x is zero.
func unlessZero[T comparable](x T) any {
	if x == *new(T) {
		return ""
	}
	return x
}

// unlessNil returns *x, or nothing for a cell if x is nil.
func unlessNil[T any](x *T) any {
	if x == nil {
		return ""
	}
	return *x
}

// paramHeadings are the columns of CSV that paramCells fills.
func paramHeadings(more ...string) []string {
	return append([]string{"protocol", "n", "r", "delay", "timing", "ties", "lists", "self_calls"}, more...)
}

func paramCells(p model.Params, more ...any) []any {
	used := func(s model.Setting, value any) any {
		if p.Protocol.Uses(s) {
			return value
		}
		return ""
	}
	return append([]any{
		p.Protocol, p.N, used(model.SettingR, p.R), used(model.SettingDelay, p.Delay), used(model.SettingTiming, p.Timing),
		used(model.SettingTies, p.Ties), used(model.SettingLists, p.Lists), used(model.SettingSelfCalls, !p.NoSelfCalls),
	}, more...)
}

func quantileCell(list []document.Quantile, q float64) any {
	if i := slices.IndexFunc(list, func(x document.Quantile) bool { return x.Q == q }); i >= 0 {
		return list[i].T
	}
	return ""
}

func addQuantiles(t *page.Table, list []document.Quantile) {
	for _, x := range list {
		t.Add(fmt.Sprintf("%.4g%% quantile", 100*x.Q), x.T)
	}
}
