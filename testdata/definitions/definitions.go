// Package definitions has Symmetric definitions for the tests of all packages: a user's
// copies of built-in protocols, and randomly generated ones.
package definitions

import (
	"sync"

	"github.com/rumorcheck/rumorcheck/model"
)

var registered sync.Map // of func() model.Protocol, by name

// Once registers the definition, unless that has been done under its name.
func Once(d model.Definition) model.Protocol {
	register, _ := registered.LoadOrStore(d.Name, sync.OnceValue(func() model.Protocol {
		if err := model.Register(d); err != nil {
			panic(err)
		}
		return d.Name
	}))
	return register.(func() model.Protocol)()
}

// Copy returns a user's definition that is [model.Reversing] or [model.Hybrid].
func Copy(of model.Protocol) model.Protocol {
	d := model.Definition{
		Name:      of + "-symmetric",
		Uses:      []model.Setting{model.SettingR, model.SettingTiming, model.SettingTies},
		Stops:     true,
		Symmetric: true,
		Start:     startForward,
	}
	switch of {
	case model.Reversing:
		d.Uses = append(d.Uses, model.SettingDelay)
		d.Call = callReversing
	case model.Hybrid:
		d.Call = callHybrid
	default:
		panic("there is no copy of " + of)
	}
	return Once(d)
}

func startForward(t *model.Turn) {
	if t.ID == 0 {
		t.Walk(model.Forward, 0, 1)
	}
}

func callReversing(t *model.Turn) {
	if t.Mode == model.Random {
		anchor := t.Pick()
		t.Walk(model.Forward, anchor, anchor)
	}
	known := t.Push(t.Target).Known()
	switch {
	case t.Mode == model.Forward && known:
		t.Walk(model.Backward, 0, t.Anchor-1)
	case t.Mode == model.Forward:
		t.Walk(model.Forward, t.Anchor, t.Target+1)
	case known:
		t.EndTrial()
	default:
		t.Walk(model.Backward, 0, t.Target-1)
	}
}

func callHybrid(t *model.Turn) {
	if t.Mode == model.Random {
		anchor := t.Pick()
		t.Walk(model.Forward, anchor, anchor)
	}
	if t.Push(t.Target).Known() {
		t.EndTrial()
	} else {
		t.Walk(model.Forward, t.Anchor, t.Target+1)
	}
}
