package enumerate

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
	// The entries from earlier to later are the visits to earlier vertices that a
	// step from this one leads to. Those from later to end are the probabilities
	// of stepping to later ones, and leak is that of leaving the component.
	earlier, later, end uint32
	leak                T
	// stays is the expected number of consecutive visits, or 0 to stand for 1.
	stays T
}

type entry[T any] struct {
	column uint32
	value  T
}

// keep moves a number from the dense row to the entries, and returns its new place.
func (lu *factors[T]) keep(l *memoryAccount, column uint32) *T {
	x := lu.dense.at(column)
	lu.entries.push(l, entry[T]{column, *x})
	*x = *new(T)
	return &lu.entries.at(lu.entries.len - 1).value
}

// A span has the least and the greatest column in which the dense row may not be 0.
type span struct{ least, most uint32 }

// factor makes the rows of a component that has cycles and can be left.
func (c *chain[T]) factor(lu *factors[T], part component) error {
	size := uint32(len(part.vertices))
	for lu.dense.len < size {
		lu.dense.push(c.memory, *new(T))
	}
	for i := range size {
		lu.rows.push(c.memory, row[T]{earlier: lu.entries.len})
		r := lu.rows.at(i)
		used := c.loadRow(lu, part, i)
		used.most = c.bypassEarlier(lu, i, used)
		c.drop(lu.dense.at(i)) // the chance of staying follows from the others

		r.later = lu.entries.len
		for j := i + 1; j <= used.most; j++ {
			if !c.isZero(lu.dense.at(j)) {
				lu.keep(c.memory, j)
			}
		}
		r.end = lu.entries.len

		if mayReturn := used.least <= i; mayReturn {
			c.setStays(lu, r)
		}
		if err := c.g.job.Err(); err != nil {
			return err
		}
	}
	return nil
}

// loadRow puts the edges of vertex i into the dense row, or into its leak.
func (c *chain[T]) loadRow(lu *factors[T], part component, i uint32) span {
	g := c.g
	last := uint32(len(part.vertices) - 1)
	from := g.vertices.at(part.vertices[last-i])
	used := span{least: i + 1, most: i} // which is empty
	for k := from.first; k < from.end; k++ {
		e := g.edges.at(k)
		at := int(g.place[e.to]) - part.first
		if at < 0 { // the graph's order has later components first
			c.add(&lu.rows.at(i).leak, c.weights.at(e.label))
			continue
		}
		j := last - uint32(at)
		c.add(lu.dense.at(j), c.weights.at(e.label))
		used.least = min(used.least, j)
		used.most = max(used.most, j)
	}
	return used
}

// bypassEarlier replaces each step from vertex i to an earlier one by the steps
// that follow it. It returns the greatest column that is then in use.
func (c *chain[T]) bypassEarlier(lu *factors[T], i uint32, used span) (most uint32) {
	r := lu.rows.at(i)
	most = used.most
	for j := used.least; j < i; j++ {
		if c.isZero(lu.dense.at(j)) {
			continue
		}
		through := lu.rows.at(j)
		visits := lu.keep(c.memory, j)
		c.scale(visits, &through.stays)
		c.addProduct(&r.leak, visits, &through.leak)
		for k := through.later; k < through.end; k++ {
			e := lu.entries.at(k)
			c.addProduct(lu.dense.at(e.column), visits, &e.value)
			most = max(most, e.column)
		}
	}
	return most
}

// setStays inverts the chance of moving on. That is taken as a sum, and not as 1
// less the chance of staying, which would cancel in floats.
func (c *chain[T]) setStays(lu *factors[T], r *row[T]) {
	moving := &r.stays // summed in place, which saves an allocation
	c.add(moving, &r.leak)
	for k := r.later; k < r.end; k++ {
		c.add(moving, &lu.entries.at(k).value)
	}
	stays := c.arithmetic.(field[T]).inverse(moving)
	c.drop(moving)
	c.add(&r.stays, &stays)
}

// substitute turns the arrivals at a component into visits, and uses the factors up.
func (c *chain[T]) substitute(lu *factors[T], vertices []uint32) {
	size := uint32(len(vertices))
	mass := func(i uint32) *T { return &c.mass[vertices[size-1-i]] }
	// pass sends the mass of vertex i along some of its entries.
	pass := func(i, first, end uint32) {
		for k := first; k < end; k++ {
			e := lu.entries.at(k)
			c.addProduct(mass(e.column), mass(i), &e.value)
			c.drop(&e.value)
		}
	}
	// Forward, each vertex gets the visits that come before any to a later one.
	for i := range size {
		r := lu.rows.at(i)
		c.scale(mass(i), &r.stays)
		pass(i, r.later, r.end)
	}
	// Backward, it gets those that follow a visit to a later one.
	for lu.rows.len > 0 {
		lu.rows.len--
		r := lu.rows.at(lu.rows.len)
		pass(lu.rows.len, r.earlier, r.later)
		c.drop(&r.leak)
		c.drop(&r.stays)
	}
	lu.entries.len = 0
}

// scale multiplies x by a row's stays, of which 0 stands for 1.
func (c *chain[T]) scale(x, stays *T) {
	if !c.isZero(stays) {
		before := *x
		*x = *new(T)
		c.addProduct(x, &before, stays)
		c.drop(&before)
	}
}
