package enumerate

import (
	"encoding/binary"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
	"github.com/rumorcheck/rumorcheck/model"
)

// In a pure push, the only thing left to chance is how many nodes of one group are
// called. One law then stands for all the draws of losses and targets, whose outcomes
// would multiply.

// isPurePush reports whether one group listens, makes no calls and asks nothing else,
// all others ask nothing, only informed nodes call, and no tree ends in a bug.
func isPurePush(c model.Census) bool {
	listeners := 0
	for _, g := range c {
		switch s := g.State; {
		case s.Calls > 0 && !s.Informed:
			return false
		case onlyListens(s):
			listeners++
		case s.Next().To == nil:
			return false
		}
	}
	return listeners == 1
}

// onlyListens reports whether a state makes no calls, and goes by whether it is called
// with one message.
func onlyListens(s *model.MachineState) bool {
	d := s.Next()
	return s.Calls == 0 && d.Kind == model.AskCalled && d.After(0).To != nil && d.After(1).To != nil
}

// playPurePush leads to each number of listeners that can be called.
func (b *censusBuilder[T]) playPurePush(from model.Census) error {
	listening := slices.IndexFunc(from, func(g model.Group) bool { return onlyListens(g.State) })
	listeners := from[listening].Nodes
	question := from[listening].State.Next()

	next := model.Census{{State: question.After(0).To}, {State: question.After(1).To}}
	missed, called := 0, 1 // their places in next
	var callers []callerGroup
	for i, g := range from {
		if i == listening {
			continue
		}
		next = append(next, model.Group{State: g.State.Next().To, Nodes: g.Nodes})
		if g.State.Says == question.Message && g.State.Calls > 0 {
			callers = addCallers(callers, callerGroup{g.State.Calls, g.Nodes})
		}
	}

	law := b.pushLaws.reached(listeners, callers)
	for hits := range law {
		if b.laws.isZero(&law[hits]) {
			continue
		}
		next[missed].Nodes = listeners - hits
		next[called].Nodes = hits
		if err := b.lead(next, &law[hits]); err != nil {
			return err
		}
	}
	return nil
}

// A callerGroup is so many nodes that make so many calls each.
type callerGroup struct{ calls, nodes int }

// addCallers adds to a list that has one group for each number of calls, the greatest first.
func addCallers(groups []callerGroup, s callerGroup) []callerGroup {
	i, found := slices.BinarySearchFunc(groups, s, func(a, b callerGroup) int { return b.calls - a.calls })
	if found {
		groups[i].nodes += s.nodes
		return groups
	}
	return slices.Insert(groups, i, s)
}

// pushLaws has the laws of how many of some listeners are called, for any callers.
type pushLaws[T any] struct {
	*laws[T]
	p model.Params
	// byGroups has the laws by the listeners and the callers. Its key leaves out the
	// nodes of the last group, which are the index.
	byGroups map[string][][]T
	// byCaller has the laws for one caller, by its calls and then by the listeners.
	// They are never forgotten, and so are declared to an account that lasts.
	byCaller map[int][][]T
	lasting  *memoryAccount
}

func newPushLaws[T any](l *laws[T], p model.Params, lasting *memoryAccount) *pushLaws[T] {
	return &pushLaws[T]{laws: l, p: p, byGroups: map[string][][]T{}, byCaller: map[int][][]T{}, lasting: lasting}
}

// forget gives up the laws for groups of callers.
func (v *pushLaws[T]) forget() { clear(v.byGroups) }

// reached returns the law of the listeners that the groups call.
func (v *pushLaws[T]) reached(listeners int, groups []callerGroup) []T {
	if len(groups) == 0 {
		return []T{v.one}
	}
	others := groups[:len(groups)-1]
	last := groups[len(others)]
	key := binary.AppendUvarint(nil, uint64(listeners))
	for _, s := range others {
		key = binary.AppendUvarint(key, uint64(s.calls))
		key = binary.AppendUvarint(key, uint64(s.nodes))
	}
	key = binary.AppendUvarint(key, uint64(last.calls))
	rows := v.byGroups[string(key)]
	if last.nodes < len(rows) {
		return rows[last.nodes]
	}
	if rows == nil {
		rows = [][]T{v.reached(listeners, others)}
	}
	for len(rows) <= last.nodes && v.memory.job.Err() == nil {
		rows = append(rows, v.afterCaller(rows[len(rows)-1], listeners, last.calls))
	}
	v.byGroups[string(key)] = rows
	return rows[len(rows)-1]
}

// afterCaller returns the law after one more node has made its calls.
func (v *pushLaws[T]) afterCaller(before []T, listeners, calls int) []T {
	if v.byCaller[calls] == nil {
		v.byCaller[calls] = make([][]T, v.p.Live())
	}
	byUnreached := v.byCaller[calls]
	after := make([]T, min(len(before)+calls, listeners+1))
	v.memory.note(bytesOf(after))
	for hits := range before {
		if v.isZero(&before[hits]) {
			continue
		}
		unreached := listeners - hits
		if byUnreached[unreached] == nil {
			byUnreached[unreached] = v.oneCaller(unreached, calls)
		}
		for more := range byUnreached[unreached] {
			v.addProduct(&after[hits+more], &before[hits], &byUnreached[unreached][more])
		}
	}
	return after
}

// oneCaller returns the law of the listeners that one node calls. It mixes the laws for
// each number of calls that are not lost.
func (v *pushLaws[T]) oneCaller(listeners, calls int) []T {
	arrives, lost := sampling.Odds(v.p.Loss)
	arrivals := v.hits(trials{arrives, lost, putBack}, calls)

	urn := trials{listeners, v.p.Partners() - listeners, putBackBad}
	if v.p.Distinct {
		urn.rule = takeOut
	}
	mix := make([]T, min(calls, listeners)+1)
	v.lasting.note(bytesOf(mix))
	law := []T{v.one}
	for arrived := 0; arrived < len(arrivals) && v.memory.job.Err() == nil; arrived++ {
		if arrived > 0 {
			law = v.trial(law, urn, arrived-1)
		}
		for hits := range law {
			v.addProduct(&mix[hits], &law[hits], &arrivals[arrived])
		}
	}
	return mix
}
