package unreduced

import (
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// A summary sums up all continuations of a state, counting from that state.
type summary struct {
	// wait is, for each node, the most rounds that may begin until it is informed.
	// Where the horizon hides that, it is the most that are known to.
	wait []int
	// endings are in order, and are kept only for a claim about them.
	endings []search.Ending
	// loops says that the state ends a round, and some run comes back to its key.
	loops bool
	// unknown holds while its continuations are being explored, and leaf if they never are.
	unknown, leaf bool
}

// endingBytes is the size of a [search.Ending].
const endingBytes = 24

// summaryBytes is about what a summary of n nodes takes with its key, without endings.
func summaryBytes(key string, n int) int {
	const waitBytes, fixedBytes = 8, 88
	return len(key) + waitBytes*n + fixedBytes
}

// stepBytes is about what each step of the path holds: a state, and a part of the stack.
func stepBytes(n int) int {
	const nodeBytes, stackBytes = 100, 3000
	return stackBytes + nodeBytes*n
}

// unstopped is the ending of a run that informs nobody after s, and is not known to stop.
func unstopped(s *model.State) search.Ending {
	return search.Ending{Uninformed: s.Uninformed, Messages: search.Never}
}

// waitAtLeast notes that each node that s leaves uninformed can wait so many rounds.
func (o *summary) waitAtLeast(s *model.State, rounds int) {
	for u := range o.wait {
		if !s.Informed(u) {
			o.wait[u] = max(o.wait[u], rounds)
		}
	}
}

// include adds the continuations of another summary of the same state.
func (o *summary) include(other *summary) {
	for u, wait := range other.wait {
		o.wait[u] = max(o.wait[u], wait)
	}
	for _, end := range other.endings {
		o.add(end)
	}
}

func (o *summary) add(end search.Ending) { o.endings = search.WithEnding(o.endings, end) }

// from returns o, the summary of next, counted from the state s a step before.
func (o *summary) from(s, next *model.State) summary {
	rounds := next.Round - s.Round
	before := summary{wait: make([]int, s.N)}
	for u, wait := range o.wait {
		if !s.Informed(u) {
			before.wait[u] = search.Later(wait, rounds)
		}
	}
	for _, end := range o.endings {
		if s.Uninformed > 0 {
			end.Round += rounds
		}
		end.Messages = search.Later(end.Messages, next.Calls-s.Calls)
		before.endings = append(before.endings, end)
	}
	return before
}
