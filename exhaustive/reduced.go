package exhaustive

import (
	"context"

	"github.com/rumorcheck/rumorcheck/exhaustive/internal/reduced"
	"github.com/rumorcheck/rumorcheck/model"
)

// A bench is where one worker judges the snapshots of a reduced exploration.
type bench struct {
	params   model.Params
	scene    *scene
	expects  []Expect
	earliest []placedMiss
}

// A placedMiss is a miss with the snapshot in which its hypothesis holds.
type placedMiss struct {
	miss
	snapshot reduced.ID
}

// before orders misses by deadline, and beyond that in some fixed way.
func (m placedMiss) before(other placedMiss) bool {
	if m.deadline != other.deadline {
		return m.deadline < other.deadline
	}
	return m.snapshot.Compare(other.snapshot) < 0
}

func checkReduced(ctx context.Context, p model.Params, claims []Claim, opts Options) ([]Result, error) {
	benches := make([]*bench, opts.Workers)
	for i := range benches {
		b := &bench{params: p, scene: newScene(p.N)}
		for _, c := range claims {
			b.expects = append(b.expects, Expect{claim: c})
			b.earliest = append(b.earliest, placedMiss{miss: noMiss})
		}
		benches[i] = b
	}
	g, err := reduced.Explore(ctx, p, reduced.Options{Workers: opts.Workers, MaxBytes: opts.MaxMemory, Progress: opts.Progress})
	if err == nil {
		err = g.Sweep(ctx, func(worker int, s *reduced.Snapshot) { benches[worker].judge(s) })
	}
	if err != nil {
		return allIncomplete(claims, p, Reduced, g.States(), err), nil
	}
	results := make([]Result, len(claims))
	for i, c := range claims {
		var total tally
		first := placedMiss{miss: noMiss}
		for _, b := range benches {
			if total.add(b.expects[i].tally); b.earliest[i].before(first) {
				first = b.earliest[i]
			}
		}
		if results[i] = total.result(c, p, Reduced, g.States()); !total.violated {
			continue
		}
		t, err := g.Witness(ctx, reduced.Goal{Snapshot: first.snapshot, Origin: first.origin, Role: first.role, Late: max(first.node, 0)})
		if err == nil {
			err = c.confirm(&results[i], Counterexample{Trace: t}, first.deadline)
		}
		if isLimit(ctx, err) { // a violation counts only once the reference has shown it
			results[i] = incomplete(c, p, Reduced, g.States(), err)
		} else if err != nil {
			return nil, err
		}
	}
	return results, nil
}

func (b *bench) judge(s *reduced.Snapshot) {
	b.scene.showSnapshot(s)
	for i := range b.expects {
		var m miss
		if len(b.scene.gaps) > 0 {
			m = b.expects[i].judge(b.scene)
		} else {
			m = b.expects[i].judgeEnding(b.params, ending{s.Round, s.Messages})
			for s.Roles[m.role]&1 == 0 { // any role of node 0 will do
				m.role++
			}
		}
		if m.deadline == noMiss.deadline || m.deadline > b.earliest[i].deadline {
			continue
		}
		if placed := (placedMiss{m, s.ID()}); placed.before(b.earliest[i]) {
			b.earliest[i] = placed
		}
	}
}

// showSnapshot sets the scene, with a view for each way a node can see the ring.
func (s *scene) showSnapshot(snap *reduced.Snapshot) {
	s.round, s.solo, s.views = snap.Round, snap.Solo, s.views[:0]
	for u := range s.n {
		s.informed[u], s.wait[u] = snap.Informed>>u&1 != 0, int(snap.Latest[u])-snap.Round
	}
	s.findGaps()
	for u := range s.n {
		v, plain := s.view(u, 0), false
		for role, nodes := range snap.Roles {
			if v.role = reduced.Role(role); nodes>>u&1 == 0 {
				continue
			}
			// Roles that a View cannot tell apart make one case.
			if !v.InformerTurned() && !v.SharesInformer() {
				if plain {
					continue
				}
				plain = true
			}
			s.views = append(s.views, v)
		}
	}
}
