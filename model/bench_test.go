package model

import (
	"fmt"
	"testing"
)

// mongering stops a node after R unnecessary calls in a row.
var mongering = Definition{Uses: []Setting{SettingR}, Own: []int{0}, Call: func(t *Turn) {
	if t.Push(t.Pick()) == KnewBefore {
		t.Own[0]++
	} else {
		t.Own[0] = 0
	}
	if t.Own[0] == t.R {
		t.Stop()
	}
}}

// BenchmarkUsersProtocol plays whole runs, as sampling does, and visits all
// states, as enumeration does.
func BenchmarkUsersProtocol(b *testing.B) {
	protocol := define(b, mongering)
	for _, n := range []int{4, 1000} {
		b.Run(fmt.Sprint("runs/n=", n), func(b *testing.B) {
			for run := uint64(0); b.Loop(); run++ {
				ch := Seeded(1, run)
				s, _ := Start(Params{Protocol: protocol, N: n, R: 2}, ch)
				for !s.RoundOver() || !s.Stopped() {
					s.Step(ch)
				}
			}
		})
	}
	b.Run("states/n=5", func(b *testing.B) {
		for b.Loop() {
			if err := visitAll(Params{Protocol: protocol, N: 5, R: 2}); err != nil {
				b.Fatal(err)
			}
		}
	})
}

// visitAll takes every step from every state, and returns the first error.
func visitAll(p Params) error {
	start, err := New(p)
	if err != nil {
		return err
	}
	seen := map[string]bool{}
	for todo := []*State{start}; len(todo) > 0; todo = todo[1:] {
		for _, next := range todo[0].Successors() {
			if next.Err() != nil {
				return next.Err()
			}
			key := string(next.AppendKey(nil))
			if !seen[key] {
				seen[key] = true
				todo = append(todo, next)
			}
		}
	}
	return nil
}
