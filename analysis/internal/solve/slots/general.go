package slots

// A generalChain is the general chain between two rounds, in one field.
type generalChain[T scalar] struct {
	*automaton
	*numbers[T]
	steppers []*stepper[T] // one for each worker
	left     int           // the most uninformed nodes with which the goal is reached
	curve    bool          // whether states go on after the goal, for the curve
	now      []table[T]    // by m
	tally    tally[T]
}

func runGeneral[T scalar](a *automaton, c *numbers[T], curve bool) (tally[T], error) {
	g := &generalChain[T]{automaton: a, numbers: c, left: mostLeft(a.Params), curve: curve}
	for _, m := range a.memos {
		s := &stepper[T]{memo: m, numbers: c}
		defer func() { a.job.Free(cap(s.arrivals) * arrivalBytes) }()
		g.steppers = append(g.steppers, s)
	}
	g.start()
	for round := 1; round < a.N; round++ {
		results, err := g.play(round)
		if err != nil {
			return g.tally, err
		}
		g.collect(round, results)
	}
	return g.tally, nil
}

// start sets up round 1, in which node 0 is the only run.
func (g *generalChain[T]) start() {
	n, memo := g.N, g.memos[0]
	w := config{n - 1, []run{memo.rules.New(g.firstClass())}}
	w.begin()
	certain := entry[T]{pool: emptyPool, p: g.certainty()}
	g.now = make([]table[T], n)
	g.now[w.m] = table[T]{{memo.configID(w), []entry[T]{certain}}}
	g.job.Note(g.now[w.m].bytes())

	g.tally.pmf = make([]T, n)
	if g.curve {
		g.tally.uninformed = make([]T, n)
		g.tally.uninformed[0] = g.mul(g.certainty(), g.ints[w.m])
	}
}

// play uses up the states in a round, and returns the results by the m it began with.
func (g *generalChain[T]) play(round int) ([]sliceResult[T], error) {
	n := g.N
	bytes := 1 // never 0, as it divides
	for _, states := range g.now {
		bytes += states.bytes()
	}
	results := make([]sliceResult[T], n)
	err := g.job.Each(n, func(worker, i int) (err error) {
		m := n - 1 - i
		states := g.now[m]
		g.now[m] = nil
		share := roundShare(n, round, generalPower) * float64(states.bytes()) / float64(bytes)
		defer g.job.Work(share)
		results[m], err = g.steppers[worker].slice(m, states)
		return err
	})
	return results, err
}

// collect adds a round's results to the tally, and keeps the states that go on.
func (g *generalChain[T]) collect(round int, results []sliceResult[T]) {
	t := &g.tally
	var partial total[T] // the probability of reaching the goal with someone uninformed
	var uninformed total[T]
	for before, r := range results {
		beforeGoal := before > g.left
		if beforeGoal {
			t.pmf[round] = g.add(t.pmf[round], r.end)
			t.calls = g.add(t.calls, r.calls)
			t.picks = g.add(t.picks, r.picks)
		}
		for _, row := range r.next {
			m := g.configs.key(row.config).uninformed()
			atGoal := m <= g.left
			if beforeGoal && atGoal {
				partial.add(g.field, row.mass(g.field))
			}
			if g.curve {
				uninformed.add(g.field, g.mul(row.mass(g.field), g.ints[m]))
			}
			if !atGoal || g.curve {
				g.now[m] = append(g.now[m], row)
			} else {
				g.job.Free(row.bytes())
			}
		}
	}
	t.pmf[round] = g.add(t.pmf[round], partial.sum)
	if g.curve {
		t.uninformed[round] = uninformed.sum
	}
}
