package model

import (
	"math"
	"slices"
)

// A Group is the live nodes of a machine that are in one state. For authors of methods.
type Group struct {
	State *MachineState
	Nodes int
}

// A Census has a group for each state that some live node is in, in any order.
// For authors of methods.
type Census []Group

// CanEverChange reports whether the next round can change the state of some node, or
// show a bug of the machine. If not, no later round can, and the run has ended.
//
// It is for the complete graph, and tries every answer that a node can get, however
// unlikely. For a state that asks how often it was called, those are as many as the
// round has calls.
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
		r := receiver{Params: &c.params, state: g.State, callees: census, callers: census, mostByChance: mostByChance}
		r.otherPartners = c.params.N - 1
		if r.canLeave(g.State.Next()) {
			return true
		}
	}
	return false
}

// canChangeOn is [Chart.CanEverChange] for the states of the nodes of a graph.
func (c *Chart) canChangeOn(graph *Adjacency, states []*MachineState) bool {
	r := receiver{Params: &c.params, onGraph: true, mostByChance: plenty}
	for v, state := range states {
		if state == nil {
			continue
		}
		r.state = state
		r.otherPartners = len(graph.List(v))
		r.callees = r.callees[:0].with(graph.List(v), states)
		r.callers = r.callers[:0].with(graph.Reversed().List(v), states)
		if r.canLeave(state.Next()) {
			return true
		}
	}
	return false
}

// with adds the live ones among the nodes to the census.
func (c Census) with(nodes []int32, states []*MachineState) Census {
	for _, v := range nodes {
		i := slices.IndexFunc(c, func(g Group) bool { return g.State == states[v] })
		switch {
		case i >= 0:
			c[i].Nodes++
		case states[v] != nil:
			c = append(c, Group{State: states[v], Nodes: 1})
		}
	}
	return c
}

// A receiver is one node, and tells what it can hear in a round.
type receiver struct {
	*Params
	state *MachineState
	// callees are the live nodes that it may call, and callers those that may call it.
	// Both count the receiver too, unless it is onGraph.
	callees, callers Census
	onGraph          bool
	// otherPartners counts the other nodes that it may call, crashed or not.
	otherPartners int
	// mostByChance bounds the calls to it that are tried, beyond those that are sure to come.
	mostByChance int
}

// canLeave reports whether a leaf below d that can be reached leads to another state.
func (r *receiver) canLeave(d *Decision) bool {
	if !r.canHear(d.path) {
		return false
	}
	least, most := 0, 1
	switch d.Kind {
	case AskNothing:
		return d.To == nil || d.To.Number != r.state.Number
	case AskAnswers:
		most = r.state.Calls - answered(d.path)
	case AskTimesCalled:
		least, most = r.timesToTry(d.Message)
	}
	for answer := least; answer <= most; answer++ {
		if r.canLeave(d.After(answer)) {
			return true
		}
	}
	return false
}

// timesToTry returns the range of the answers to [AskTimesCalled] that are tried.
func (r *receiver) timesToTry(message int) (least, most int) {
	sure, possible := r.callsFromOthers(message)
	return max(sure, 1), min(possible+r.state.Calls, sure+r.mostByChance)
}

// canHear reports whether some round gives the answers on the path. The node's own
// calls and those of the others are independent, and only its calls to itself count
// on both sides.
func (r *receiver) canHear(path []edge) bool {
	mostToItself := r.state.Calls
	if r.Partners() < r.N {
		mostToItself = 0
	}
	for toItself := range r.capped(mostToItself) + 1 {
		if r.canBeAnswered(path, toItself) && r.canBeCalled(path, toItself) {
			return true
		}
	}
	return false
}

// capped returns how many of a node's calls can go to one node.
func (r *receiver) capped(calls int) int {
	if r.Distinct {
		return min(calls, 1)
	}
	return calls
}

// plenty is more than any number of calls that matters, and leaves room to add.
const plenty = math.MaxInt32

// room returns how many of the node's calls can go to a set of so many nodes.
func (r *receiver) room(nodes int) int {
	if r.Distinct || nodes == 0 {
		return min(nodes, plenty)
	}
	return plenty
}

// others returns the nodes of a group other than the receiver.
func (r *receiver) others(g Group) int {
	if g.State == r.state && !r.onGraph {
		return g.Nodes - 1
	}
	return g.Nodes
}

// canBeAnswered reports whether the node's own calls can give the answers on the
// path, if so many of them go to itself and arrive.
func (r *receiver) canBeAnswered(path []edge, toItself int) bool {
	// These are the calls and the other nodes that no question accounts for.
	restCalls := r.state.Calls - toItself
	restNodes := r.otherPartners
	for _, x := range path {
		if x.Kind != AskAnswers {
			continue
		}
		calls := x.answer
		if x.Message == r.state.Says {
			calls -= toItself
		}
		sayers := r.sayers(x.Message)
		if calls < 0 || calls > r.room(sayers) {
			return false
		}
		restCalls -= calls
		restNodes -= sayers
	}
	canBeLost := !r.Loss.IsZero()
	return restCalls >= 0 && (canBeLost || restCalls <= r.room(restNodes))
}

// sayers returns how many other live nodes say the message.
func (r *receiver) sayers(message int) (nodes int) {
	for _, g := range r.callees {
		if g.State.Says == message {
			nodes += r.others(g)
		}
	}
	return nodes
}

// canBeCalled reports whether the calls of all nodes can give the answers on the
// path, if so many of the node's own arrive at itself.
func (r *receiver) canBeCalled(path []edge, toItself int) bool {
	for _, x := range path {
		if x.Kind != AskCalled && x.Kind != AskTimesCalled {
			continue
		}
		least, most := r.callsFromOthers(x.Message)
		if x.Message == r.state.Says {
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
func (r *receiver) callsFromOthers(message int) (least, most int) {
	for _, g := range r.callers {
		if g.State.Says != message {
			continue
		}
		calls := min(r.others(g), plenty) * r.capped(g.State.Calls)
		most = min(most+calls, plenty)
		if g.State.callsAll && r.Loss.IsZero() {
			least += calls
		}
	}
	return least, most
}
