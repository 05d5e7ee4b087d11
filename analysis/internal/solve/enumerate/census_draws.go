package enumerate

import (
	"math/big"
	"unsafe"
)

// laws has the laws of a round's draws. Each is a slice of probabilities by outcome,
// and is built up a trial at a time, from sums and products alone. Once the job has
// a reason to stop, a law may be unfinished.
type laws[T any] struct {
	arithmetic[T]
	memory *memoryAccount
	one    T
	// series has the laws of each kind of trial, by the number of trials.
	series map[trials][][]T
	ratios map[[2]int]*odds[T]
}

// The odds of a trial are the probabilities of its two results.
type odds[T any] struct{ hit, miss T }

// trials draw from an urn of good and bad items. A good one is a hit.
type trials struct {
	good, bad int
	rule      urnRule
}

// An urnRule says what becomes of an item that is drawn.
type urnRule uint8

const (
	putBack    urnRule = iota // it stays as it is
	putBackBad                // it stays, but is bad from then on
	takeOut
)

func newLaws[T any](l *memoryAccount, a arithmetic[T]) *laws[T] {
	all := &laws[T]{arithmetic: a, memory: l, one: a.of(integer(1))}
	all.forget()
	return all
}

// forget gives up the laws that have been made.
func (l *laws[T]) forget() {
	l.memory.close()
	l.series = map[trials][][]T{}
	l.ratios = map[[2]int]*odds[T]{}
}

func (l *laws[T]) add(sum, x *T) { l.addProduct(sum, x, &l.one) }

// hits returns the law of the hits in so many trials.
func (l *laws[T]) hits(kind trials, times int) []T {
	rows := l.series[kind]
	if times < len(rows) {
		return rows[times]
	}
	if rows == nil {
		rows = [][]T{{l.one}}
	}
	for len(rows) <= times && l.memory.job.Err() == nil {
		made := len(rows) - 1
		row := l.trial(rows[made], kind, made)
		l.memory.note(bytesOf(row))
		rows = append(rows, row)
	}
	l.series[kind] = rows
	return rows[len(rows)-1]
}

// urnAfter returns the good and bad items after so many trials and hits.
func (t trials) urnAfter(made, hits int) (good, bad int) {
	switch t.rule {
	case putBackBad:
		return t.good - hits, t.bad + hits
	case takeOut:
		return t.good - hits, t.bad - (made - hits)
	}
	return t.good, t.bad
}

// trial returns the law of the hits after one more trial than the so many that were
// made. A law ends with a number of hits that can occur.
func (l *laws[T]) trial(before []T, kind trials, made int) []T {
	after := make([]T, len(before)+1)
	for hits := range before {
		if p := &before[hits]; !l.isZero(p) {
			o := l.ratio(kind.urnAfter(made, hits))
			l.addProduct(&after[hits], p, &o.miss)
			l.addProduct(&after[hits+1], p, &o.hit)
		}
	}
	if l.isZero(&after[len(before)]) {
		return after[:len(before)]
	}
	return after
}

func bytesOf[T any](law []T) int { return cap(law) * int(unsafe.Sizeof(*new(T))) }

// ratio returns the odds of hit to miss.
func (l *laws[T]) ratio(hit, miss int) *odds[T] {
	key := [2]int{hit, miss}
	if o := l.ratios[key]; o != nil {
		return o
	}
	o := new(odds[T])
	l.memory.note(2 * int(unsafe.Sizeof(*o))) // with its place in the map
	if hit > 0 {
		o.hit = l.of(big.NewRat(int64(hit), int64(hit+miss)))
	}
	if miss > 0 {
		o.miss = l.of(big.NewRat(int64(miss), int64(hit+miss)))
	}
	l.ratios[key] = o
	return o
}

// outcomes are [census.Draws] that go through all outcomes, like an odometer, if one
// round is played again and again.
type outcomes[T any] struct {
	*laws[T]
	// wheels has the draws of this outcome, of which so many have been asked for.
	wheels []wheel[T]
	asked  int
}

// A wheel is one draw.
type wheel[T any] struct {
	law   []T
	value int
	// soFar is the probability of its value and those of the wheels before it.
	soFar T
}

func (o *outcomes[T]) Binomial(d, hit, miss int) int {
	return o.draw(trials{hit, miss, putBack}, d)
}

func (o *outcomes[T]) Hypergeometric(k, good, bad int) int {
	return o.draw(trials{good, bad, takeOut}, k)
}

func (o *outcomes[T]) Hit(d, u, q int) int {
	return o.draw(trials{u, q - u, putBackBad}, d)
}

func (o *outcomes[T]) draw(kind trials, times int) int {
	if o.asked == len(o.wheels) {
		o.wheels = append(o.wheels, wheel[T]{law: o.hits(kind, times), value: -1})
		o.turnLast()
	}
	o.asked++
	return o.wheels[o.asked-1].value
}

// turnLast takes the last wheel to its next possible value, and reports whether it has one.
func (o *outcomes[T]) turnLast() bool {
	last := len(o.wheels) - 1
	w := &o.wheels[last]
	o.drop(&w.soFar)
	for w.value++; w.value < len(w.law); w.value++ {
		if p := &w.law[w.value]; !o.isZero(p) {
			o.addProduct(&w.soFar, o.probabilityOf(last), p)
			return true
		}
	}
	return false
}

// next moves on to the next outcome, and reports whether there is one.
func (o *outcomes[T]) next() bool {
	o.asked = 0
	for len(o.wheels) > 0 {
		if o.turnLast() {
			return true
		}
		o.wheels = o.wheels[:len(o.wheels)-1]
	}
	return false
}

// probability returns that of the outcome, once the round is played.
func (o *outcomes[T]) probability() *T { return o.probabilityOf(len(o.wheels)) }

// probabilityOf returns that of the values of the first so many wheels.
func (o *outcomes[T]) probabilityOf(wheels int) *T {
	if wheels == 0 {
		return &o.one
	}
	return &o.wheels[wheels-1].soFar
}
