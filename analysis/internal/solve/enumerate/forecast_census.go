package enumerate

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/rumorcheck/rumorcheck/analysis/internal/solve"
	"github.com/rumorcheck/rumorcheck/model"
)

// This file forecasts the chain on counts from a machine's chart. It takes every way to
// share the nodes among the states for a census, and so errs on the high side.

// What the parts of the chain take, in floats.
const (
	censusWork  = 2000
	outcomeWork = 1000 // to play a round
	edgeWork    = 300  // to make an edge, and for the totals
	trialWork   = 25   // for one entry of a law and one call
	listedWork  = 20   // for an edge and a round of the list
	censusBytes = 120
	edgeBytes   = 32
)

// What an edge takes in fractions.
const (
	fractionWork    = 10_000
	fractionBitWork = 0.05 // for each round of the list, and each bit of a mass times each word of a weight
	fractionBytes   = 400
)

const (
	// mostCensusNodes is what a vertex can count.
	mostCensusNodes = math.MaxUint16
	// endlessRounds is a guess at the length of a list that has no last round, if no
	// coin or fault holds the runs back.
	endlessRounds = 100
	// cutRounds is one at that of a list that is cut though it has one.
	cutRounds = 30
	// busyShare is the share of the edges that have mass in a round of a list that has one.
	busyShare = 0.25
)

func censusReach(r solve.Request) solve.Reach {
	shape := surveyMachine(r.Params)
	sizes := func(exact bool) solve.Sizes {
		r.Exact = exact
		// Far fewer censuses may occur than are forecast, so past that memory decides.
		most := max(shape.largestWithin(r, solve.ReachWork), userSizes.Most)
		return solve.Sizes{Cheap: shape.largestWithin(r, solve.CheapWork), Most: most}
	}
	return solve.Reach{Fraction: sizes(true), Float: sizes(false), FloatsFaster: true}
}

func censusCost(r solve.Request) model.Cost { return surveyMachine(r.Params).cost(r) }

// A machineShape is what the forecast knows of a machine.
type machineShape struct {
	// states counts those that a node can reach, and uninformed those without the rumor.
	states, uninformed int
	// forks has the number of ways for a round to go less 1, for each state that has several.
	forks     []int
	mostCalls int
	// purePush says that in every round informed nodes only push, and heed no answer.
	purePush bool
	// lingers says that a node can come back to a state, or stay in one while it calls
	// or tosses a coin.
	lingers bool
	// leastOdds is the chance of the least likely side of a coin, and coinBits the most
	// bits in the denominator of one.
	leastOdds, coinBits float64
}

// The survey ends after so many states, and so many decisions of each.
const (
	mostSurveyedStates    = 1 << 10
	mostSurveyedDecisions = 1 << 8
	// surveyedTimes is the greatest answer to how often a node was called.
	surveyedTimes = 3
)

// surveyMachine goes through the chart. A fault of the machine is left for the chain to report.
func surveyMachine(p model.Params) machineShape {
	chart, err := model.ChartOf(p)
	if err != nil {
		return machineShape{states: 2, uninformed: 1, leastOdds: 1}
	}
	shape := machineShape{leastOdds: 1}
	all := model.Census{{State: chart.Others}, {State: chart.Source}}
	places := map[*model.MachineState]int{chart.Others: 0, chart.Source: 1}
	for ; shape.states < min(len(all), mostSurveyedStates); shape.states++ {
		s := all[shape.states].State
		leaves := shape.appendLeaves(nil, s.Next(), s.Calls)
		shape.note(s, leaves)
		for _, to := range leaves {
			place, met := places[to]
			if !met && to != nil {
				places[to] = len(all)
				all = append(all, model.Group{State: to})
			}
			goesBack := met && place < shape.states && to.Calls > 0
			staysBusy := to == s && (s.Calls > 0 || s.Next().Kind == model.AskCoin)
			shape.lingers = shape.lingers || goesBack || staysBusy
		}
	}
	shape.purePush = isPurePush(all)
	return shape
}

// note counts a state, given the next states at its leaves.
func (m *machineShape) note(s *model.MachineState, leaves []*model.MachineState) {
	m.uninformed += count(!s.Informed)
	m.mostCalls = max(m.mostCalls, s.Calls)
	if len(leaves) > 1 {
		m.forks = append(m.forks, len(leaves)-1)
	}
}

// appendLeaves appends the next states below a decision, for a node with so many calls
// that no answer accounts for. A fault gives nil. It notes the coins on the way.
func (m *machineShape) appendLeaves(leaves []*model.MachineState, d *model.Decision, open int) []*model.MachineState {
	least, most := 0, 1
	switch d.Kind {
	case model.AskNothing:
		return append(leaves, d.To)
	case model.AskAnswers:
		most = open
	case model.AskTimesCalled:
		least, most = 1, surveyedTimes
	case model.AskCoin:
		rarerSide := min(d.Heads, d.OutOf-d.Heads)
		m.leastOdds = min(m.leastOdds, float64(rarerSide)/float64(d.OutOf))
		m.coinBits = max(m.coinBits, math.Log2(float64(d.OutOf)))
	}
	for answer := least; answer <= most && len(leaves) < mostSurveyedDecisions; answer++ {
		leaves = m.appendLeaves(leaves, d.After(answer), open-answer*count(d.Kind == model.AskAnswers))
	}
	return leaves
}

// largestWithin returns the largest n that takes at most so much work, or 0.
func (m machineShape) largestWithin(r solve.Request, work float64) int {
	least := r.Crashed + max(r.Until, 1)
	fitting := sort.Search(max(mostCensusNodes-least+1, 0), func(i int) bool {
		r.N = least + i
		c := m.cost(r)
		return c.Work > work || c.Bytes > solve.ReachBytes
	})
	if fitting == 0 {
		return 0
	}
	return least + fitting - 1
}

func (m machineShape) cost(r solve.Request) model.Cost {
	// These are the nodes that change their states before the graph ends.
	nodes := float64(r.Goal())
	if needsWholeRun(r) || m.uninformed > 1 {
		nodes = float64(r.Live())
	}
	censuses := sharings(nodes-1, float64(m.states))
	edges := censuses
	perState := nodes / float64(m.states)
	for _, forks := range m.forks {
		edges = min(edges*sharings(perState, float64(forks+1)), math.MaxFloat32)
	}
	outcomes := edges * m.hiddenOutcomes(r.Params, perState)
	edges = min(edges, censuses*censuses)

	rounds := max(busyShare*nodes*float64(m.states-2), 1)
	switch {
	case m.lingers:
		answered := (1 - r.Loss.Float64()) * float64(r.Live()) / float64(r.N)
		rounds = min(endlessRounds/(m.leastOdds*answered), MostRounds)
	case !r.Exact && edges > mostEdgesListedWhole:
		rounds = min(rounds, cutRounds+float64(m.states))
	}
	calls := float64(m.mostCalls)
	work := censuses*censusWork + edges*(edgeWork+rounds*listedWork)
	if m.purePush {
		trials := max(edges, nodes*nodes*nodes/6) * calls
		work += trials * trialWork
	} else {
		work += outcomes * outcomeWork
	}
	bytes := censuses*censusBytes + edges*edgeBytes
	if r.Exact {
		const wordBits = 64
		callBits := math.Log2(float64(r.N)) + float64(r.Loss.Rat().Denom().BitLen()-1)
		weightBits := nodes * (calls*callBits + m.coinBits)
		massBits := weightBits * rounds
		work += outcomes*fractionWork + edges*rounds*massBits*max(weightBits/wordBits, 1)*fractionBitWork
		work += rounds * massBits * massBits * reduceWork
		bytes += edges*(fractionBytes+weightBits) + censuses*massBits/8
	}
	return model.Cost{Work: min(work, math.MaxFloat32), Bytes: solve.ProcessBytes(bytes)}
}

// hiddenOutcomes returns by what factor losses and batches multiply the outcomes of a
// round, with so many nodes in each state.
func (m machineShape) hiddenOutcomes(p model.Params, perState float64) float64 {
	if m.purePush {
		return 1
	}
	draws := count(!p.Loss.IsZero())
	if p.Distinct && m.mostCalls > 1 {
		draws = draws*m.mostCalls + m.mostCalls - 1
	}
	return sharings(perState, float64(draws+1))
}

// sharings returns the number of ways to share nodes among states. It is finite.
func sharings(nodes, states float64) float64 {
	const mostLog = 100
	return math.Exp(min(combin.LogGeneralizedBinomial(nodes+states-1, states-1), mostLog))
}
