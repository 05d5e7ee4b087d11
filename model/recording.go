package model

import (
	"fmt"
	"slices"
)

// Recording returns a Chooser that answers as ch does, and appends each answer to
// the Picks, Order, Lost or Coins of the trace. It is for [State.Step], and not for
// [Start], as a trace names the crashed nodes and not the picks that drew them.
// For authors of methods.
func Recording(ch Chooser, into *Trace) Chooser { return recorder{ch, into} }

// Playback is the reverse of [Recording]: it returns a Chooser that answers with
// the Picks, Order, Lost and Coins of the trace. In place of a choice that is missing or
// out of range it answers 0, and from then on check returns the first such error.
// For authors of methods.
func Playback(t Trace) (ch Chooser, check func() error) {
	p := &player{trace: t}
	return p, func() error { return p.err }
}

type recorder struct {
	Chooser
	trace *Trace
}

func (r recorder) Pick(node, options int) int {
	pick := r.Chooser.Pick(node, options)
	r.trace.Picks = append(r.trace.Picks, pick)
	return pick
}

func (r recorder) Tie(callers []int) int {
	i := r.Chooser.Tie(callers)
	r.trace.Order = append(r.trace.Order, callers[i])
	return i
}

func (r recorder) lose(s *State, node int) bool {
	lost := lose(r.Chooser, s, node)
	if lost {
		r.trace.Lost = append(r.trace.Lost, s.Calls+1)
	}
	return lost
}

func (r recorder) toss(coin Toss) bool {
	result := toss(r.Chooser, coin)
	r.trace.Coins = append(r.trace.Coins, result)
	return result
}

type player struct {
	trace Trace
	// These count the choices that have been asked for.
	picks, ties, coins int
	err                error
}

func (p *player) Pick(node, options int) int {
	p.picks++
	if p.picks > len(p.trace.Picks) {
		return p.fail("node %d needs pick number %d, but there are only %d picks", node, p.picks, len(p.trace.Picks))
	}
	pick := p.trace.Picks[p.picks-1]
	if pick < 0 || pick >= options {
		return p.fail("pick number %d is %d, but must be from 0 to %d", p.picks, pick, options-1)
	}
	return pick
}

func (p *player) Tie(callers []int) int {
	p.ties++
	if p.ties > len(p.trace.Order) {
		return p.fail("tie number %d is open, as the order has only %d entries", p.ties, len(p.trace.Order))
	}
	winner := p.trace.Order[p.ties-1]
	i := slices.Index(callers, winner)
	if i < 0 {
		return p.fail("tie number %d goes to node %d, which is not one of the tied callers", p.ties, winner)
	}
	return i
}

func (p *player) lose(s *State, _ int) bool {
	_, lost := slices.BinarySearch(p.trace.Lost, s.Calls+1)
	return lost
}

func (p *player) toss(coin Toss) bool {
	p.coins++
	if p.coins > len(p.trace.Coins) {
		p.fail("node %d needs coin number %d, but there are only %d coins", coin.Node, p.coins, len(p.trace.Coins))
		return false
	}
	return p.trace.Coins[p.coins-1]
}

// fail keeps the first error, and returns a harmless answer.
func (p *player) fail(format string, args ...any) int {
	if p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
	return 0
}
