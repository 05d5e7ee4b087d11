package counts

import (
	"fmt"
	"slices"
	"sort"

	"github.com/rumorcheck/rumorcheck/model"
)

// A round goes through the ways to split the groups of a census into parties.
type round struct {
	board  *switchboard
	census model.Census
	// options has those of each group.
	options [][]option
	// free is the way of nodes that have not been given one.
	free way

	// parties are those of the split under way.
	parties []party
	scratch []party
}

// An option is a way that a node of a group can go.
type option struct {
	way
	// most is how many of them can, and mostLater the sum of that for the later options.
	most, mostLater int
}

// newRound fails if the round can show a fault of the machine. It takes over the board.
func newRound(board *switchboard, census model.Census) (*round, error) {
	board.voices = voicesOf(board.Params, census)
	r := &round{board: board, census: census, free: anyWay(board.voices)}
	for _, g := range census {
		options, err := r.optionsOf(g)
		if err != nil {
			return nil, err
		}
		r.options = append(r.options, options)
	}
	return r, nil
}

func (r *round) optionsOf(g model.Group) (options []option, err error) {
	for _, w := range waysOf(g.State, g.State.Messages(), r.board.voices) {
		if w.leaf.Err != nil && r.allows(single(g.State, w)) {
			return nil, w.leaf.Err
		}
	}
	ways := waysOf(g.State, g.State.Next(), r.board.voices)
	for _, w := range ways {
		most := g.Nodes // if there is no other way
		if len(ways) > 1 {
			most = r.mostToGo(g, w)
		}
		if most == 0 {
			continue
		}
		if err := r.faultOf(single(g.State, w)); err != nil {
			return nil, err
		}
		for i := range options {
			options[i].mostLater += most
		}
		options = append(options, option{way: w, most: most})
	}
	return options, nil
}

// mostToGo returns how many nodes of a group can go a way in one round.
func (r *round) mostToGo(g model.Group, w way) int {
	if r.allows(party{Group: g, way: w}) {
		return g.Nodes
	}
	return sort.Search(g.Nodes-1, func(nodes int) bool {
		oneMore := model.Group{State: g.State, Nodes: nodes + 1}
		return !r.allows(party{Group: oneMore, way: w})
	})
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

// split gives the nodes that are left of a group its options from a place on, and then goes
// on to the later groups. It returns false if it has found that no such split is allowed.
func (r *round) split(v visitor, group, place, left int) (open bool) {
	if left == 0 && group == len(r.census)-1 {
		return r.offer(v)
	}
	if left == 0 {
		return r.split(v, group+1, 0, r.census[group+1].Nodes)
	}
	o := &r.options[group][place]
	least := max(left-o.mostLater, 0)
	most := min(left, o.most)
	before := len(r.parties)
	for nodes := least; nodes <= most && !v.done(); nodes++ {
		if nodes > 0 {
			g := model.Group{State: r.census[group].State, Nodes: nodes}
			r.parties = append(r.parties[:before], party{Group: g, way: o.way})
		}
		if r.split(v, group, place+1, left-nodes) {
			open = true
		} else if nodes < most && !r.allows(r.parties...) {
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

func single(state *model.MachineState, w way) party {
	return party{Group: model.Group{State: state, Nodes: 1}, way: w}
}

// singles returns a party for each node, given their states and a split of their census.
func singles(states []*model.MachineState, split []party) []party {
	split = slices.Clone(split)
	parties := make([]party, len(states))
	for v, state := range states {
		i := slices.IndexFunc(split, func(p party) bool { return p.State == state && p.Nodes > 0 })
		split[i].Nodes--
		parties[v] = single(state, split[i].way)
	}
	return parties
}
