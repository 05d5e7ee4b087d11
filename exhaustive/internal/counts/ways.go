package counts

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A way is one in which a round can go for a node: if it hears so much, and its coins
// fall right, it comes to a leaf of its tree.
type way struct {
	// heard has two spans for each message: see answeredBy and calledBy.
	heard []span
	leaf  *model.Decision
	// coins are the results that lead to the leaf, wherever in its spans the node is.
	coins []bool
}

// A sentMessage is one that some node of a census says.
type sentMessage struct {
	message int
	// mostCalls is the most calls with it that can arrive at one node.
	mostCalls int
}

// answeredBy is the place in way.heard for the node's calls that message number m answers.
func answeredBy(m int) int { return 2 * m }

// calledBy is the place in way.heard for the calls with message number m that arrive at the node.
func calledBy(m int) int { return 2*m + 1 }

// messagesOf returns the messages in the order of their first groups.
func messagesOf(p model.Params, census model.Census) (messages []sentMessage) {
	for _, g := range census {
		if placeOf(messages, g.State.Says) == none {
			messages = append(messages, sentMessage{message: g.State.Says})
		}
		messages[placeOf(messages, g.State.Says)].mostCalls += g.Nodes * callsToOne(p, g.State)
	}
	return messages
}

// placeOf returns none if nobody says the message.
func placeOf(messages []sentMessage, message int) int {
	return slices.IndexFunc(messages, func(m sentMessage) bool { return m.message == message })
}

// callsToOne returns how many of a node's calls can go to one node.
func callsToOne(p model.Params, s *model.MachineState) int {
	if p.Distinct {
		return min(s.Calls, 1)
	}
	return s.Calls
}

// anyWay returns a way that asks nothing of the round.
func anyWay(messages []sentMessage) way {
	return way{heard: slices.Repeat([]span{anyNumber}, 2*len(messages))}
}

// waysOf returns ways that together cover all that a node can hear of the messages.
// They lead through one of its state's trees, which may be nil.
func waysOf(s *model.MachineState, tree *model.Decision, messages []sentMessage) []way {
	if tree == nil {
		return nil
	}
	return waysBelow(tree, anyWay(messages), s.Calls, messages)
}

// waysBelow returns those that go on from a decision, to which w has led with so many
// of the node's calls not accounted for.
func waysBelow(d *model.Decision, w way, calls int, messages []sentMessage) (ways []way) {
	if d.Kind == model.AskNothing {
		w.leaf = d
		return []way{w}
	}
	m := placeOf(messages, d.Message)
	if m == none && d.Kind != model.AskCoin {
		return waysBelow(d.After(0), w, calls, messages)
	}
	goOn := func(answer int, next way, calls int) {
		for _, below := range waysBelow(d.After(answer), next, calls, messages) {
			ways = withWay(ways, below)
		}
	}
	switch d.Kind {
	case model.AskCoin:
		goOn(0, w.withCoin(false), calls)
		goOn(1, w.withCoin(true), calls)
	case model.AskAnswers:
		for k := range calls + 1 {
			goOn(k, w.withSpan(answeredBy(m), span{k, k}), calls-k)
		}
	case model.AskCalled:
		goOn(0, w.withSpan(calledBy(m), span{0, 0}), calls)
		if messages[m].mostCalls > 0 {
			goOn(1, w.withSpan(calledBy(m), span{1, plenty}), calls)
		}
	case model.AskTimesCalled:
		for k := 1; k <= messages[m].mostCalls; k++ {
			goOn(k, w.withSpan(calledBy(m), span{k, k}), calls)
		}
	}
	return ways
}

func (w way) withSpan(place int, s span) way {
	w.heard = slices.Clone(w.heard)
	w.heard[place] = s
	return w
}

func (w way) withCoin(result bool) way {
	w.coins = append(slices.Clip(w.coins), result)
	return w
}

// withWay adds w to the ways, as a part of another if it can.
func withWay(ways []way, w way) []way {
	for i, old := range ways {
		if both, ok := old.joined(w); ok {
			return withWay(slices.Delete(ways, i, i+1), both)
		}
	}
	return append(ways, w)
}

// joined returns one way that can stand for the two, if there is one.
func (w way) joined(other way) (way, bool) {
	if w.leaf.To != other.leaf.To || w.leaf.Err != other.leaf.Err {
		return way{}, false
	}
	if slices.EqualFunc(w.heard, other.heard, span.covers) {
		return w, true
	}
	if slices.EqualFunc(other.heard, w.heard, span.covers) {
		return other, true
	}
	place := soleDifference(w.heard, other.heard)
	if place == none || !slices.Equal(w.coins, other.coins) {
		return way{}, false
	}
	a, b := w.heard[place], other.heard[place]
	return w.withSpan(place, span{min(a.least, b.least), max(a.most, b.most)}), a.meets(b)
}

// soleDifference returns the place at which the lists differ, or none unless there is just one.
func soleDifference(a, b []span) int {
	place := none
	for i := range a {
		if a[i] == b[i] {
			continue
		}
		if place != none {
			return none
		}
		place = i
	}
	return place
}
