package engine

import "github.com/rumorcheck/rumorcheck/model"

// turn returns what makes a node's calls of one round, given a list that is not empty.
func (e *OnGraph) turn() func(e *OnGraph, v uint32, list []int32) {
	switch e.params.Protocol {
	case model.Flood:
		return (*OnGraph).callAll
	case model.Quasirandom:
		return (*OnGraph).walk
	case model.PushLimited:
		return (*OnGraph).sendCopies
	}
	return (*OnGraph).callPartners
}

func (e *OnGraph) callPartners(v uint32, list []int32) {
	for range max(e.params.Fanout, 1) {
		e.call(v, &list[e.pick(v, list)])
	}
}

func (e *OnGraph) sendCopies(v uint32, list []int32) {
	copies := min(max(e.params.Fanout, 1), e.params.R-int(e.progress[v]))
	for range copies {
		e.call(v, &list[e.pick(v, list)])
	}
	e.progress[v] += int32(copies)
	if int(e.progress[v]) == e.params.R {
		e.callers.remove(v)
	}
}

func (e *OnGraph) callAll(v uint32, list []int32) {
	for place := range list {
		e.call(v, &list[place])
	}
	e.counts.Forward += len(list)
	e.callers.remove(v)
}

func (e *OnGraph) walk(v uint32, list []int32) {
	place := int(e.progress[v])
	if e.walking.claim(v) {
		place = e.pick(v, list)
	} else {
		e.counts.Forward++
	}
	if e.call(v, &list[place]) || !e.params.Retry {
		place++
	}
	if place == len(list) {
		place = 0
	}
	e.progress[v] = int32(place)
}

func (e *OnGraph) pick(v uint32, list []int32) (place int) {
	e.counts.Random++
	return e.chooser.Pick(int(v), len(list))
}

// call reports whether a call arrives, and if so adds it to the batch. Without crashes
// it does not read the target, so that the cache misses of a batch overlap in deliver.
func (e *OnGraph) call(v uint32, target *int32) bool {
	if e.params.Crashed > 0 && e.crashed.has(uint32(*target)) {
		return false
	}
	if e.lossBelow > 0 && e.chooser.Pick(int(v), e.lossOptions) < e.lossBelow {
		return false
	}
	e.batch = append(e.batch, listCall{v, target})
	if len(e.batch) == batchSize {
		e.deliver()
	}
	return true
}

// deliver has each end of a call that knew the rumor before this round pass it to the
// other. That is right for every protocol: a caller that pushes knew it, and one that
// pulls did not. It has no branch on the outcomes, as they cannot be predicted.
func (e *OnGraph) deliver() {
	var targets [batchSize]uint32
	for i, c := range e.batch {
		targets[i] = uint32(*c.target)
	}
	informed, knew := e.informed, e.knew
	news := 0
	for i, c := range e.batch {
		news += informed.addIf(targets[i], knew.bit(c.caller))
		if e.pulls {
			news += informed.addIf(c.caller, knew.bit(targets[i]))
		}
	}
	e.counts.Informed += news
	e.batch = e.batch[:0]
}
