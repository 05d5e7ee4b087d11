package enumerate

// visit lets the probability run on for ever, through the vertices that have one
// of the traits. It calls done for each of them but the goal, once its mass is
// the expected number of visits to it. In a component that cannot be left, only
// the arrivals from outside count.
func (c *chain[T]) visit(some traits, done func(v uint32, visits *T)) error {
	g := c.g
	var lu factors[T]
	fetched := len(g.order) // the least place that has been fetched
	last := len(g.order) - 1
	for last > 0 { // the goal has place 0
		if last < fetched {
			fetched = max(last-stride, 0)
			for _, v := range g.order[fetched : last+1] {
				c.fetch(g.vertices.at(v))
			}
		}
		part := g.component(last)
		last = part.first - 1
		if !part.kind.is(some) {
			continue
		}
		if part.kind.is(cyclic) && part.kind.is(open) {
			if err := c.factor(&lu, part); err != nil {
				return err
			}
			c.substitute(&lu, part.vertices)
		}
		for _, v := range part.vertices {
			from := g.vertices.at(v)
			for i := from.first; i < from.end; i++ {
				e := g.edges.at(i)
				leaves := !part.kind.is(cyclic) || int(g.place[e.to]) < part.first
				if leaves {
					c.addProduct(&c.mass[e.to], &c.mass[v], c.weights.at(e.label))
				}
			}
			done(v, &c.mass[v])
		}
		if err := g.job.Err(); err != nil {
			return err
		}
	}
	return nil
}
