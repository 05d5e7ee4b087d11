package reduced

import (
	"context"
	"sync/atomic"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
)

// A bench is where one worker judges snapshots.
type bench struct {
	params   model.Params
	scene    *search.Scene
	judges   []search.Judge
	earliest []placedMiss
}

// A placedMiss is a miss with the snapshot in which its hypothesis holds.
type placedMiss struct {
	search.Miss
	snapshot ID
}

// before orders misses by deadline, and beyond that in some fixed way.
func (m placedMiss) before(other placedMiss) bool {
	if m.Deadline != other.Deadline {
		return m.Deadline < other.Deadline
	}
	return m.snapshot.Compare(other.snapshot) < 0
}

func run(ctx context.Context, t search.Task) ([]search.Finding, error) {
	benches := make([]*bench, t.Workers)
	for i := range benches {
		b := &bench{params: t.Params, scene: search.NewScene(t.N)}
		for _, c := range t.Claims {
			b.judges = append(b.judges, c.NewJudge())
			b.earliest = append(b.earliest, placedMiss{Miss: search.NoMiss})
		}
		benches[i] = b
	}
	// Each pass goes through all states once, and the first takes less time.
	const firstPass = 0.4
	var done atomic.Int64
	opts, states := t.Options, forecast(t.Params)
	opts.Progress = func(more int) {
		t.Progress(more)
		t.Share(firstPass * search.Toward(done.Add(int64(more)), states))
	}
	g, err := Explore(ctx, t.Params, opts)
	if err == nil {
		done.Store(0)
		g.opts.Progress = func(more int) {
			t.Progress(more)
			t.Share(firstPass + (1-firstPass)*float64(done.Add(int64(more)))/float64(g.States()))
		}
		err = g.Sweep(ctx, func(worker int, s *Snapshot) { benches[worker].judge(s) })
	}
	if err != nil {
		return t.CutShort(g.States(), err), nil
	}
	findings := make([]search.Finding, len(t.Claims))
	for i := range findings {
		f, first := &findings[i], placedMiss{Miss: search.NoMiss}
		for _, b := range benches {
			if f.Add(b.judges[i].Tally()); b.earliest[i].before(first) {
				first = b.earliest[i]
			}
		}
		if f.States = g.States(); !f.Violated || f.Fault != nil {
			continue
		}
		trace, err := g.Witness(ctx, Goal{Snapshot: first.snapshot, Origin: first.Origin, Role: first.Role, Late: max(first.Node, 0)})
		if f.Witness = (&search.Witness{Trace: trace, Deadline: first.Deadline}); search.IsLimit(ctx, err) {
			*f = t.CutShort(g.States(), err)[i] // a violation counts only once the reference has shown it
		} else if err != nil {
			return nil, err
		}
	}
	return findings, nil
}

func (b *bench) judge(s *Snapshot) {
	show(b.scene, s)
	for i, judge := range b.judges {
		var m search.Miss
		if len(b.scene.Gaps) > 0 {
			m = judge.Scene(b.scene)
		} else {
			m = judge.Ending(b.params, search.Ending{Round: s.Round, Messages: s.Messages})
			for m.Role = 0; s.Roles[m.Role]&1 == 0; { // any role of node 0 will do
				m.Role++
			}
		}
		if m.Deadline == search.NoMiss.Deadline || m.Deadline > b.earliest[i].Deadline {
			continue
		}
		if placed := (placedMiss{m, s.ID()}); placed.before(b.earliest[i]) {
			b.earliest[i] = placed
		}
	}
}

// show sets the scene from a snapshot.
func show(s *search.Scene, snap *Snapshot) {
	s.Round, s.Solo, s.Origins, s.Twins = snap.Round, snap.Solo, s.Origins[:0], s.Twins[:0]
	for u := range s.N {
		s.Informed[u], s.Wait[u] = snap.Informed>>u&1 != 0, int(snap.Latest[u])-snap.Round
	}
	s.FindGaps()
	for u := range s.N {
		o, plain := s.Origin(u), false
		for role, nodes := range snap.Roles {
			if nodes>>u&1 == 0 {
				continue
			}
			// Roles that a View cannot tell apart make one case.
			if s.Cast(&o, search.Role(role)); !o.Turned && !o.Shares {
				if plain {
					s.Twins = append(s.Twins, o)
					continue
				}
				plain = true
			}
			s.Origins = append(s.Origins, o)
		}
	}
}
