package counts

import (
	"fmt"
	"slices"
	"sort"

	"github.com/rumorcheck/rumorcheck/model"
)

// A round goes through the ways to split the groups of a census into subgroups.
type round struct {
	router *router
	census model.Census
	// options has those of each group.
	options [][]option
	// free is the way of nodes that have not been given one.
	free way

	// subgroups are those of the split under way.
	subgroups []subgroup
	scratch   []subgroup
}

// An option is a way that a node of a group can go.
type option struct {
	way
	// most is how many of them can, and mostLater the sum of that for the later options.
	most, mostLater int
}

// newRound fails if the round can show a bug of the machine. It takes over the router.
func newRound(router *router, census model.Census) (*round, error) {
	router.messages = messagesOf(router.Params, census)
	r := &round{router: router, census: census, free: anyWay(router.messages)}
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
	for _, w := range waysOf(g.State, g.State.Messages(), r.router.messages) {
		if w.leaf.Err != nil && r.allows(single(g.State, w)) {
			return nil, w.leaf.Err
		}
	}
	ways := waysOf(g.State, g.State.Next(), r.router.messages)
	for _, w := range ways {
		most := g.Nodes // if there is no other way
		if len(ways) > 1 {
			most = r.mostToGo(g, w)
		}
		if most == 0 {
			continue
		}
		if err := r.bugOf(single(g.State, w)); err != nil {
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
	if r.allows(subgroup{Group: g, way: w}) {
		return g.Nodes
	}
	return sort.Search(g.Nodes-1, func(nodes int) bool {
		oneMore := model.Group{State: g.State, Nodes: nodes + 1}
		return !r.allows(subgroup{Group: oneMore, way: w})
	})
}

// bugOf returns what is wrong if a node goes a way that it can go.
func (r *round) bugOf(one subgroup) error {
	leaf := one.way.leaf
	if leaf.Err != nil {
		return leaf.Err
	}
	one.isolated = true
	if leaf.To.Informed && !one.State.Informed && r.allows(one) {
		return fmt.Errorf("the protocol %s has a bug: a node can go from the state %v to the informed %v, "+
			"though it has heard no informed node", r.router.Protocol, one.State, leaf.To)
	}
	return nil
}

// allows reports whether a round can go so for the subgroups, and anyhow for all other nodes.
func (r *round) allows(subgroups ...subgroup) bool {
	r.scratch = append(r.scratch[:0], subgroups...)
	for _, g := range r.census {
		for _, p := range subgroups {
			if p.State == g.State {
				g.Nodes -= p.Nodes
			}
		}
		if g.Nodes > 0 {
			r.scratch = append(r.scratch, subgroup{Group: g, way: r.free})
		}
	}
	return r.router.connects(r.scratch)
}

// A visitor is told of the splits that a round allows.
type visitor interface {
	// wants reports whether it matters if the split is allowed. That is asked first,
	// as it is cheaper to tell.
	wants(split []subgroup) bool
	// take is given a split that it wants, and must not keep it.
	take(split []subgroup)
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
	before := len(r.subgroups)
	for nodes := least; nodes <= most && !v.done(); nodes++ {
		if nodes > 0 {
			g := model.Group{State: r.census[group].State, Nodes: nodes}
			r.subgroups = append(r.subgroups[:before], subgroup{Group: g, way: o.way})
		}
		if r.split(v, group, place+1, left-nodes) {
			open = true
		} else if nodes < most && !r.allows(r.subgroups...) {
			break // more nodes would only ask more of the round
		}
	}
	r.subgroups = r.subgroups[:before]
	return open
}

// offer returns false if the split, which is whole, is found not to be allowed.
func (r *round) offer(v visitor) bool {
	if !v.wants(r.subgroups) {
		return true
	}
	if !r.router.connects(r.subgroups) {
		return false
	}
	v.take(r.subgroups)
	return true
}

func single(state *model.MachineState, w way) subgroup {
	return subgroup{Group: model.Group{State: state, Nodes: 1}, way: w}
}

// singles returns a subgroup for each node, given their states and a split of their census.
func singles(states []*model.MachineState, split []subgroup) []subgroup {
	split = slices.Clone(split)
	subgroups := make([]subgroup, len(states))
	for v, state := range states {
		i := slices.IndexFunc(split, func(p subgroup) bool { return p.State == state && p.Nodes > 0 })
		split[i].Nodes--
		subgroups[v] = single(state, split[i].way)
	}
	return subgroups
}
