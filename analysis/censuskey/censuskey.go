// Package censuskey gives each census of a machine one key, for the searches and the
// exact methods that have to know it again. It is for authors of methods.
package censuskey

import (
	"encoding/binary"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

// A Coder writes censuses as keys, which mean nothing to another. It ranks the states
// in the order in which it meets them, as the chart's own numbers depend on who else
// has used it. The zero value is ready for use.
type Coder struct {
	// states are by rank.
	states []*model.MachineState
	// ranks has 1 more than the rank of each state that has one, by its number.
	ranks []int
	// groups are those of the next key, in order of rank.
	groups []group
	key    []byte
}

type group struct{ rank, nodes int }

// States returns how many states the coder has met.
func (c *Coder) States() int { return len(c.states) }

func (c *Coder) rank(s *model.MachineState) int {
	for len(c.ranks) <= s.Number {
		c.ranks = append(c.ranks, 0)
	}
	if c.ranks[s.Number] == 0 {
		c.states = append(c.states, s)
		c.ranks[s.Number] = len(c.states)
	}
	return c.ranks[s.Number] - 1
}

// Add counts nodes towards the next key. A state may come several times, or with no nodes.
func (c *Coder) Add(s *model.MachineState, nodes int) {
	if nodes == 0 {
		return
	}
	rank := c.rank(s)
	i := len(c.groups)
	for i > 0 && c.groups[i-1].rank > rank {
		i--
	}
	if i > 0 && c.groups[i-1].rank == rank {
		c.groups[i-1].nodes += nodes
		return
	}
	c.groups = slices.Insert(c.groups, i, group{rank, nodes})
}

// Finish returns the key of the nodes that were added. It lasts until the next one.
func (c *Coder) Finish() []byte {
	c.key = c.key[:0]
	for _, g := range c.groups {
		c.key = binary.AppendUvarint(c.key, uint64(g.rank))
		c.key = binary.AppendUvarint(c.key, uint64(g.nodes))
	}
	c.groups = c.groups[:0]
	return c.key
}

// Census returns the groups of a key, in order of rank.
func (c *Coder) Census(key string) (census model.Census) {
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
	return slices.Clone(census) // without the room that it has grown
}
