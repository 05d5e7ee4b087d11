package counts

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A round goes through the ways to split the groups of a census into parties.
type round struct {
	board  *switchboard
	census model.Census
	// ways are, for each group, those that one of its nodes can go.
	ways [][]way
	// free is the way of nodes that have not been given one.
	free way

	// parties are those of the split under way.
	parties []party
	scratch []party
}

// newRound fails if the round can show a fault of the machine. It takes over the board.
func newRound(board *switchboard, census model.Census) (*round, error) {
	board.voices = voicesOf(board.Params, census)
	r := &round{board: board, census: census, ways: make([][]way, len(census)), free: anyWay(board.voices)}
	for i, g := range census {
		for _, w := range waysOf(g.State, board.voices) {
			one := party{Group: model.Group{State: g.State, Nodes: 1}, way: w}
			if !r.allows(one) {
				continue
			}
			if err := r.faultOf(one); err != nil {
				return nil, err
			}
			r.ways[i] = append(r.ways[i], w)
		}
	}
	return r, nil
}

// faultOf returns what is wrong if a node goes a way that it can go.
func (r *round) faultOf(one party) error {
	leaf := one.way.leaf
	if leaf.Err != nil {
		return leaf.Err
	}
	one.isolated = true
	if leaf.To.Informed && !one.State.Informed && r.allows(one) {
		return fmt.Errorf("the protocol %s is faulty: a node can go from the state %v to the informed %v, "+
			"though it has heard no informed node", r.board.Protocol, one.State, leaf.To)
	}
	return nil
}

// allows reports whether a round can go so for the parties, and anyhow for all other nodes.
func (r *round) allows(parties ...party) bool {
	r.scratch = append(r.scratch[:0], parties...)
	for _, g := range r.census {
		for _, p := range parties {
			if p.State == g.State {
				g.Nodes -= p.Nodes
			}
		}
		if g.Nodes > 0 {
			r.scratch = append(r.scratch, party{Group: g, way: r.free})
		}
	}
	return r.board.connects(r.scratch)
}

// A visitor is told of the splits that a round allows.
type visitor interface {
	// wants reports whether it matters if the split is allowed. That is asked first,
	// as it is cheaper to tell.
	wants(split []party) bool
	// take is given a split that it wants, and must not keep it.
	take(split []party)
	// done ends the round.
	done() bool
}

// visit shows v the splits, in an order that depends only on that of the census.
func (r *round) visit(v visitor) { r.split(v, 0, 0, r.census[0].Nodes) }

// split gives the nodes that are left of a group its ways from one on, and then goes
// on to the later groups. It returns false if it has found that no such split is allowed.
func (r *round) split(v visitor, group, way, left int) (open bool) {
	if left == 0 && group == len(r.census)-1 {
		return r.offer(v)
	}
	if left == 0 {
		return r.split(v, group+1, 0, r.census[group+1].Nodes)
	}
	least := 0
	if way == len(r.ways[group])-1 {
		least = left
	}
	before := len(r.parties)
	for nodes := least; nodes <= left && !v.done(); nodes++ {
		if nodes > 0 {
			g := model.Group{State: r.census[group].State, Nodes: nodes}
			r.parties = append(r.parties[:before], party{Group: g, way: r.ways[group][way]})
		}
		if r.split(v, group, way+1, left-nodes) {
			open = true
		} else if nodes < left && !r.allows(r.parties...) {
			break // more nodes would only ask more of the round
		}
	}
	r.parties = r.parties[:before]
	return open
}

// offer returns false if the split, which is whole, is found not to be allowed.
func (r *round) offer(v visitor) bool {
	if !v.wants(r.parties) {
		return true
	}
	if !r.board.connects(r.parties) {
		return false
	}
	v.take(r.parties)
	return true
}

// singles returns a party for each node, given their states and a split of their census.
func singles(states []*model.MachineState, split []party) []party {
	split = slices.Clone(split)
	parties := make([]party, len(states))
	for v, state := range states {
		i := slices.IndexFunc(split, func(p party) bool { return p.State == state && p.Nodes > 0 })
		split[i].Nodes--
		parties[v] = party{Group: model.Group{State: state, Nodes: 1}, way: split[i].way}
	}
	return parties
}
