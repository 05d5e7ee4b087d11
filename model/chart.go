package model

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
)

// A Chart is a [Machine] as the methods that work on counts see it: its states,
// and for each a tree of the questions that decide the next. It is grown as far as
// it is used, which keeps the machine's own code out of their inner loops. The reference
// calls that code itself, and goes by the trees only to find bugs and the end of a run.
//
// A Chart is safe for concurrent use. Its numbers depend on the order in which it
// was grown, so they may serve as keys, but no result may depend on their order.
// For authors of methods.
type Chart struct {
	// Source is the state in which node 0 begins, and Others that of all others.
	Source, Others *MachineState

	// params are those that the machine's functions get.
	params  Params
	machine *erasedMachine
	rules   *rules

	// variants holds the states of [Chart.withPartners].
	variants sync.Map

	// growing guards the rest, and each call of the machine's functions.
	growing sync.Mutex
	states  map[any]*MachineState
	// tested counts the results that have been tested thoroughly, and decisions all in the trees.
	tested, decisions int
}

// A MachineState is one state of a machine. Its fields are for reading.
// For authors of methods.
type MachineState struct {
	// Value is the machine's own S, and Number a small number that stands for it.
	Value  any
	Number int

	Informed bool
	// Calls is how many calls it makes in a round.
	Calls int
	// Says is the number of its message.
	Says int

	// callsAll says that its calls are sure to go to each of its partners, as often as they can.
	callsAll bool
	// message is the machine's own M.
	message        any
	chart          *Chart
	next, messages atomic.Pointer[Decision]
}

// String gives the Value, with the names of its fields.
func (s *MachineState) String() string { return fmt.Sprintf("%+v", s.Value) }

// Next returns the root of the tree that decides the next state.
func (s *MachineState) Next() *Decision { return s.root(&s.next, nextTree) }

// Messages returns the root of the tree that counts the state's messages in a round.
// It is nil if those are its calls.
func (s *MachineState) Messages() *Decision {
	if s.chart.machine.messages == nil {
		return nil
	}
	return s.root(&s.messages, messagesTree)
}

func (s *MachineState) root(place *atomic.Pointer[Decision], tree tree) *Decision {
	if d := place.Load(); d != nil {
		return d
	}
	s.chart.growing.Lock()
	defer s.chart.growing.Unlock()
	if place.Load() == nil {
		place.Store(s.chart.decide(s, tree, nil))
	}
	return place.Load()
}

// A tree is named for the function that it stands for.
type tree string

const (
	nextTree     tree = "Next"
	messagesTree tree = "Messages"
)

func (erased *erasedMachine) function(t tree) roundFunction {
	if t == messagesTree {
		return erased.messages
	}
	return erased.next
}

// A QuestionKind is one of the methods of [Round]. For authors of methods.
type QuestionKind uint8

const (
	// AskNothing marks a leaf.
	AskNothing QuestionKind = iota
	// AskAnswers has the answers from 0 to the calls that earlier ones leave.
	AskAnswers
	// AskCalled has the answers 0 and 1.
	AskCalled
	// AskTimesCalled has the answers from 1 on. It comes only after AskCalled has
	// had the answer 1 for the same message.
	AskTimesCalled
	// AskCoin has the answers 0 for tails and 1 for heads.
	AskCoin
)

// A Question is what a state asks of a round. For authors of methods.
type Question struct {
	Kind QuestionKind
	// Message is the number of the message that it asks about, unless it is a coin.
	Message int
	// Heads/OutOf is the probability of a coin, in lowest terms and neither 0 nor 1.
	Heads, OutOf int
}

// A Decision is a node of a state's tree. On the way to it, only coins are asked
// for more than once. Its fields are for reading. For authors of methods.
type Decision struct {
	Question
	// A leaf has the next state, or the Count of messages, or else a bug of the
	// machine. That counts only if a run can come to the leaf.
	To    *MachineState
	Count int
	Err   error

	from *MachineState
	tree tree
	path []edge
	// after has the decisions by their answers. No entry that has been stored changes.
	after atomic.Pointer[[]*Decision]
}

// After returns the decision that follows an answer to the question.
func (d *Decision) After(answer int) *Decision {
	if next := d.grown(answer); next != nil {
		return next
	}
	chart := d.from.chart
	chart.growing.Lock()
	defer chart.growing.Unlock()
	if next := d.grown(answer); next != nil {
		return next
	}
	var after []*Decision
	if old := d.after.Load(); old != nil {
		after = *old
	}
	if answer < len(after) { // an append is safe, as readers do not look past their length
		after = slices.Clone(after)
	}
	after = append(after, make([]*Decision, max(answer+1-len(after), 0))...)
	path := append(slices.Clip(d.path), edge{d.Question, answer})
	after[answer] = chart.decide(d.from, d.tree, path)
	d.after.Store(&after)
	return after[answer]
}

// grown returns nil if the answer has not been given yet.
func (d *Decision) grown(answer int) *Decision {
	if after := d.after.Load(); after != nil && answer < len(*after) {
		return (*after)[answer]
	}
	return nil
}

// ChartOf returns the chart of a machine under p. It fails if p is not valid, if its
// protocol is no machine, or if a state of round 0 shows a bug. For authors of methods.
func ChartOf(p Params) (*Chart, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	r := p.Protocol.rules()
	if r.machine == nil {
		return nil, fmt.Errorf("the protocol %s is not a machine", p.Protocol)
	}
	p.Fanout = p.CallsPerRound()
	p.Until = 0
	return r.machine.charts.get(p, mostCharts, func() (*Chart, error) { return newChart(p, r) })
}

// mostCharts bounds the memory for a machine that is run with many Params.
const mostCharts = 16

// A numbering numbers values from 0, as they come.
type numbering struct {
	sync.Mutex
	numbers map[any]int
}

func (n *numbering) of(value any) int {
	n.Lock()
	defer n.Unlock()
	number, ok := n.numbers[value]
	if !ok {
		if n.numbers == nil {
			n.numbers = map[any]int{}
		}
		number = len(n.numbers)
		n.numbers[value] = number
	}
	return number
}
