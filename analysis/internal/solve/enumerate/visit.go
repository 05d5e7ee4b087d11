package enumerate

// visit lets the probability run on for ever, through the vertices that have one
// of the traits. It calls done for each of them but the goal, once its mass is
// the expected number of visits to it. In a component that cannot be left, only
// the arrivals from outside count.
func (c *chain[T]) visit(some traits, done func(v *vertex, visits *T)) error {
	g := c.g
	var lu factors[T]
	for last, fetched := len(g.order)-1, len(g.order); last > 0; { // the goal has place 0
		if last < fetched {
			fetched = max(last-stride, 0)
			for _, v := range g.order[fetched : last+1] {
				c.fetch(g.vertices.at(v))
			}
		}
		first := g.component(last)
		component, kind := g.order[first:last+1], g.vertices.at(g.order[last]).traits
		if last = first - 1; !kind.is(some) {
			continue
		}
		if kind.is(cyclic) && kind.is(open) {
			if err := c.factor(&lu, component, first); err != nil {
				return err
			}
			c.substitute(&lu, component)
		}
		for _, v := range component {
			from := g.vertices.at(v)
			for i := from.first; i < from.end; i++ {
				if e := g.edges.at(i); !kind.is(cyclic) || int(g.place[e.to]) < first {
					c.addProduct(&c.mass[e.to], &c.mass[v], &c.weights[e.label])
				}
			}
			done(from, &c.mass[v])
		}
		if err := g.job.Err(); err != nil {
			return err
		}
	}
	return nil
}

// factors hold the LU decomposition of I−P for one component, whose vertices are
// numbered from its head down. It comes from removing one vertex after the other,
// as Grassmann, Taksar and Heyman do, and so needs no subtraction.
type factors[T any] struct {
	rows    paged[row[T]]
	entries paged[entry[T]]
	// dense is the row being made. It is all zero between rows.
	dense paged[T]
}

// A row describes a vertex, once those before it are removed from the chain.
type row[T any] struct {
	// The entries from lower to upper are the visits to earlier vertices that a
	// step from this one leads to. Those from upper to end are the probabilities
	// of stepping to later ones, and leak is that of leaving the component.
	lower, upper, end uint32
	leak              T
	// stays is the expected number of visits in a row, or 0 to stand for 1.
	stays T
}

type entry[T any] struct {
	column uint32
	value  T
}

func (c *chain[T]) factor(lu *factors[T], component []uint32, first int) error {
	g, size := c.g, uint32(len(component))
	for lu.dense.len < size {
		lu.dense.push(c.memory, *new(T))
	}
	// keep moves a number from the dense row to the entries.
	keep := func(j uint32) *T {
		lu.entries.push(c.memory, entry[T]{j, *lu.dense.at(j)})
		*lu.dense.at(j) = *new(T)
		return &lu.entries.at(lu.entries.len - 1).value
	}
	for i := range size {
		lu.rows.push(c.memory, row[T]{lower: lu.entries.len})
		r, from := lu.rows.at(i), g.vertices.at(component[size-1-i])
		least, most := i+1, i
		for k := from.first; k < from.end; k++ {
			e := g.edges.at(k)
			if at := int(g.place[e.to]) - first; at < 0 {
				c.add(&r.leak, &c.weights[e.label])
			} else {
				j := size - 1 - uint32(at)
				c.add(lu.dense.at(j), &c.weights[e.label])
				least, most = min(least, j), max(most, j)
			}
		}
		for j := least; j < i; j++ {
			if c.isZero(lu.dense.at(j)) {
				continue
			}
			through, visits := lu.rows.at(j), keep(j)
			c.scale(visits, &through.stays)
			c.addProduct(&r.leak, visits, &through.leak)
			for k := through.upper; k < through.end; k++ {
				e := lu.entries.at(k)
				c.addProduct(lu.dense.at(e.column), visits, &e.value)
				most = max(most, e.column)
			}
		}
		c.drop(lu.dense.at(i))
		r.upper = lu.entries.len
		for j := i + 1; j <= most; j++ {
			if !c.isZero(lu.dense.at(j)) {
				keep(j)
			}
		}
		// The chance of moving on is taken as a sum, and not as 1 less that of staying.
		if r.end = lu.entries.len; least <= i {
			c.add(&r.stays, &r.leak)
			for k := r.upper; k < r.end; k++ {
				c.add(&r.stays, &lu.entries.at(k).value)
			}
			stays := c.arithmetic.(field[T]).inverse(&r.stays)
			c.drop(&r.stays)
			c.add(&r.stays, &stays)
		}
		if err := g.job.Err(); err != nil {
			return err
		}
	}
	return nil
}

// substitute turns the arrivals at a component into visits, and uses the factors up.
func (c *chain[T]) substitute(lu *factors[T], component []uint32) {
	size := uint32(len(component))
	mass := func(i uint32) *T { return &c.mass[component[size-1-i]] }
	pass := func(i, first, end uint32) {
		for k := first; k < end; k++ {
			e := lu.entries.at(k)
			c.addProduct(mass(e.column), mass(i), &e.value)
			c.drop(&e.value)
		}
	}
	for i := range size {
		r := lu.rows.at(i)
		c.scale(mass(i), &r.stays)
		pass(i, r.upper, r.end)
	}
	for lu.rows.len > 0 {
		lu.rows.len--
		r := lu.rows.at(lu.rows.len)
		pass(lu.rows.len, r.lower, r.upper)
		c.drop(&r.leak)
		c.drop(&r.stays)
	}
	lu.entries.len = 0
}

// scale multiplies x by a row's stays.
func (c *chain[T]) scale(x, stays *T) {
	if !c.isZero(stays) {
		before := *x
		*x = *new(T)
		c.addProduct(x, &before, stays)
		c.drop(&before)
	}
}
