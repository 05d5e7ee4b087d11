package model

import "math"

// A Group is the live nodes of a machine that are in one state.
type Group struct {
	State *MachineState
	Nodes int
}

// A Census has a group for each state that some live node is in, in any order.
type Census []Group

// CanEverChange reports whether the next round can change the state of some node, or
// show a fault of the machine. If not, no later round can, and the run has ended.
//
// It tries every answer that a node can get, however unlikely. For a state that asks
// how often it was called, those are as many as the round has calls.
func (c *Chart) CanEverChange(census Census) bool { return c.canChange(census, plenty) }

// CanChange is [Chart.CanEverChange] for samples, at a cost that does not grow with n.
// If no node makes more than k calls, it does not wait for one to be called over 64+4k
// times with one message, unless those calls are sure to come. That has a chance below
// 10^−60, but no verdict and no exact law may rest on it.
func (c *Chart) CanChange(census Census) bool {
	const spareTimes, timesPerCall = 64, 4
	mostCalls := 0
	for _, g := range census {
		mostCalls = max(mostCalls, g.State.Calls)
	}
	return c.canChange(census, spareTimes+timesPerCall*mostCalls)
}

func (c *Chart) canChange(census Census, mostByChance int) bool {
	for _, g := range census {
		l := listener{Params: &c.params, census: census, state: g.State, mostByChance: mostByChance}
		if l.canLeave(g.State.Next()) {
			return true
		}
	}
	return false
}

// A listener is one node of a census, and tells what it can hear in a round.
type listener struct {
	*Params
	census Census
	state  *MachineState
	// mostByChance bounds the calls to it that are tried, beyond those that are sure to come.
	mostByChance int
}

// canLeave reports whether a leaf below d that can be reached leads to another state.
func (l *listener) canLeave(d *Decision) bool {
	if !l.canHear(d.path) {
		return false
	}
	least, most := 0, 1
	switch d.Kind {
	case AskNothing:
		return d.To != l.state
	case AskAnswers:
		most = l.state.Calls - answered(d.path)
	case AskTimesCalled:
		least, most = l.timesToTry(d.Message)
	}
	for answer := least; answer <= most; answer++ {
		if l.canLeave(d.After(answer)) {
			return true
		}
	}
	return false
}

// timesToTry returns the range of the answers to [AskTimesCalled] that are tried.
func (l *listener) timesToTry(message int) (least, most int) {
	sure, possible := l.callsFromOthers(message)
	return max(sure, 1), min(possible+l.state.Calls, sure+l.mostByChance)
}

// canHear reports whether some round gives the answers on the path. The node's own
// calls and those of the others are independent, and only its calls to itself count
// on both sides.
func (l *listener) canHear(path []exchange) bool {
	mostToItself := l.state.Calls
	if l.Partners() < l.N {
		mostToItself = 0
	}
	for toItself := range l.capped(mostToItself) + 1 {
		if l.canBeAnswered(path, toItself) && l.canBeCalled(path, toItself) {
			return true
		}
	}
	return false
}

// capped returns how many of a node's calls can go to one node.
func (l *listener) capped(calls int) int {
	if l.Distinct {
		return min(calls, 1)
	}
	return calls
}

// plenty is more than any number of calls that matters, and leaves room to add.
const plenty = math.MaxInt32

// room returns how many of the node's calls can go to a set of so many nodes.
func (l *listener) room(nodes int) int {
	if l.Distinct || nodes == 0 {
		return min(nodes, plenty)
	}
	return plenty
}

// others returns the nodes of a group other than the listener.
func (l *listener) others(g Group) int {
	if g.State == l.state {
		return g.Nodes - 1
	}
	return g.Nodes
}

// canBeAnswered reports whether the node's own calls can give the answers on the
// path, if so many of them go to itself and arrive.
func (l *listener) canBeAnswered(path []exchange, toItself int) bool {
	// These are the calls and the other nodes that no question accounts for.
	restCalls := l.state.Calls - toItself
	restNodes := l.N - 1
	for _, x := range path {
		if x.Kind != AskAnswers {
			continue
		}
		calls := x.answer
		if x.Message == l.state.Says {
			calls -= toItself
		}
		sayers := l.sayers(x.Message)
		if calls < 0 || calls > l.room(sayers) {
			return false
		}
		restCalls -= calls
		restNodes -= sayers
	}
	canBeLost := !l.Loss.IsZero()
	return restCalls >= 0 && (canBeLost || restCalls <= l.room(restNodes))
}

// sayers returns how many other live nodes say the message.
func (l *listener) sayers(message int) (nodes int) {
	for _, g := range l.census {
		if g.State.Says == message {
			nodes += l.others(g)
		}
	}
	return nodes
}

// canBeCalled reports whether the calls of all nodes can give the answers on the
// path, if so many of the node's own arrive at itself.
func (l *listener) canBeCalled(path []exchange, toItself int) bool {
	for _, x := range path {
		if x.Kind != AskCalled && x.Kind != AskTimesCalled {
			continue
		}
		least, most := l.callsFromOthers(x.Message)
		if x.Message == l.state.Says {
			least += toItself
			most += toItself
		}
		atLeastOnce := x.Kind == AskCalled && x.answer == 1
		if x.answer > most || x.answer < least && !atLeastOnce {
			return false
		}
	}
	return true
}

// callsFromOthers returns how few and how many calls with the message can arrive at
// the node from other nodes.
func (l *listener) callsFromOthers(message int) (least, most int) {
	for _, g := range l.census {
		if g.State.Says != message {
			continue
		}
		calls := min(l.others(g), plenty) * l.capped(g.State.Calls)
		most = min(most+calls, plenty)
		if l.mustHit(g.State) {
			least += calls
		}
	}
	return least, most
}

// mustHit reports whether a caller reaches every partner as often as it can.
func (l *listener) mustHit(caller *MachineState) bool {
	callsAll := l.Distinct && caller.Calls == l.Partners()
	return l.Loss.IsZero() && (l.Partners() == 1 || callsAll)
}
