package slots

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/runtype"
)

// Keys give each count a byte, which is enough as the general chain takes on
// far fewer than 255 nodes.

// A configKey is a configuration up to the order of its runs: a byte for m, and then the
// runKeys in rising order, each with its lowest byte first.
type configKey string

// A runKey has a byte for each field of a run. Sorting by it fixes the order of
// the calls, and with it that of the sums in floats.
type runKey uint32

const (
	walkerShift = 8 * iota
	backShift
	dueShift
	leftShift

	runKeyBytes = 4
)

func keyOfRun(r run) runKey {
	k := runKey(r.Walker) << walkerShift
	k |= runKey(r.Back) << backShift
	k |= runKey(r.Left) << leftShift
	if r.Due {
		k |= 1 << dueShift
	}
	return k
}

func (k runKey) run() run {
	return run{
		Walker: class(k >> walkerShift),
		Back:   class(k >> backShift),
		Due:    byte(k>>dueShift) != 0,
		Left:   runtype.Side(k >> leftShift),
	}
}

// appendKey sorts the runs and appends the bytes of the configuration's key.
func (w config) appendKey(key []byte) []byte {
	slices.SortFunc(w.runs, func(a, b run) int { return cmp.Compare(keyOfRun(a), keyOfRun(b)) })
	key = append(key, byte(w.m))
	for _, r := range w.runs {
		key = binary.LittleEndian.AppendUint32(key, uint32(keyOfRun(r)))
	}
	return key
}

// key sorts the runs and returns the configuration's key.
func (w config) key() configKey { return configKey(w.appendKey(nil)) }

// uninformed returns the m of the configuration.
func (k configKey) uninformed() int { return int(k[0]) }

// config returns the configuration, with its runs sorted.
func (k configKey) config() config {
	runs := make([]run, 0, len(k)/runKeyBytes)
	for rest := k[1:]; rest != ""; rest = rest[runKeyBytes:] {
		packed := binary.LittleEndian.Uint32([]byte(rest[:runKeyBytes]))
		runs = append(runs, runKey(packed).run())
	}
	return config{k.uninformed(), runs}
}

// A poolKey lists the restarts of a pool in call order, each as its rounds and its class.
type poolKey string

const restartKeyBytes = 2

// inCallOrder puts the earlier restart first, and within a round the one that wins a tie.
func inCallOrder(a, b restart) int {
	return cmp.Or(cmp.Compare(a.rounds, b.rounds), cmp.Compare(b.class, a.class))
}

// appendPoolKey sorts the pool and appends the bytes of its key.
func appendPoolKey(key []byte, pool []restart) []byte {
	slices.SortFunc(pool, inCallOrder)
	for _, r := range pool {
		key = append(key, r.rounds, byte(r.class))
	}
	return key
}

// restarts returns the pool, in call order.
func (k poolKey) restarts() []restart {
	pool := make([]restart, 0, len(k)/restartKeyBytes+1) // with room to add one
	for ; k != ""; k = k[restartKeyBytes:] {
		pool = append(pool, restart{rounds: k[0], class: class(k[1])})
	}
	return pool
}

// A failingKey lists failing callers in rising order, each as its class and its rounds.
type failingKey string

// appendFailingKey sorts the callers and appends the bytes of their key.
func appendFailingKey(key []byte, failing []failingCaller) []byte {
	slices.SortFunc(failing, func(a, b failingCaller) int {
		return cmp.Or(cmp.Compare(a.Class, b.Class), cmp.Compare(a.Rounds, b.Rounds))
	})
	for _, d := range failing {
		key = append(key, byte(d.Class), d.Rounds)
	}
	return key
}

// An endKey is all that the end of a round does to a pool.
type endKey struct {
	horizon   int // the most rounds that can follow
	newcomers int // the nodes that the round has informed
}
