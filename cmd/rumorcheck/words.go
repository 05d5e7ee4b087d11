package main

import (
	"fmt"
	"strings"

	"github.com/rumorcheck/rumorcheck/model"
)

// inWords lists names as "a, b and c".
func inWords[T ~string](names []T) string {
	text := ""
	for i, name := range names {
		switch {
		case i == 0:
		case i == len(names)-1:
			text += " and "
		default:
			text += ", "
		}
		text += string(name)
	}
	return text
}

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

// settingsOf describes what the cells of one job have in common.
func settingsOf(p model.Params) string {
	return strings.NewReplacer(fmt.Sprintf(", n=%d", p.N), "", fmt.Sprintf(", R=%d", p.R), "").Replace(p.String())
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
