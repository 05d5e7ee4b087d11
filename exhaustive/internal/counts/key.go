package counts

import (
	"encoding/binary"

	"github.com/rumorcheck/rumorcheck/model"
)

// A coder writes censuses as keys. It ranks the states in the order in which the
// search meets them, as the chart's own numbers depend on who else has used it.
type coder struct {
	states []*model.MachineState
	// ranks has 1 more than the rank of each state that has one, by its number.
	ranks []int

	tally []entry
	key   []byte
}

type entry struct{ rank, nodes int }

func (c *coder) rank(s *model.MachineState) int {
	for len(c.ranks) <= s.Number {
		c.ranks = append(c.ranks, 0)
	}
	if c.ranks[s.Number] == 0 {
		c.states = append(c.states, s)
		c.ranks[s.Number] = len(c.states)
	}
	return c.ranks[s.Number] - 1
}

// add counts nodes towards the next key. It keeps the tally in order of rank.
func (c *coder) add(s *model.MachineState, nodes int) {
	rank := c.rank(s)
	for i := range c.tally {
		if c.tally[i].rank == rank {
			c.tally[i].nodes += nodes
			return
		}
	}
	c.tally = append(c.tally, entry{rank, nodes})
	for i := len(c.tally) - 1; i > 0 && c.tally[i-1].rank > rank; i-- {
		c.tally[i-1], c.tally[i] = c.tally[i], c.tally[i-1]
	}
}

// finish returns the key of the nodes that were added. It lasts until the next one.
func (c *coder) finish() []byte {
	c.key = c.key[:0]
	for _, e := range c.tally {
		c.key = binary.AppendUvarint(c.key, uint64(e.rank))
		c.key = binary.AppendUvarint(c.key, uint64(e.nodes))
	}
	c.tally = c.tally[:0]
	return c.key
}

// keyAfter returns the key of the census that a split leads to.
func (c *coder) keyAfter(split []subgroup) []byte {
	for i := range split {
		c.add(split[i].way.leaf.To, split[i].Nodes)
	}
	return c.finish()
}

// census returns the groups of a key, in order of rank.
func (c *coder) census(key string) (census model.Census) {
	rest := []byte(key)
	read := func() int {
		number, size := binary.Uvarint(rest)
		rest = rest[size:]
		return int(number)
	}
	for len(rest) > 0 {
		state := c.states[read()]
		census = append(census, model.Group{State: state, Nodes: read()})
	}
	return census
}
