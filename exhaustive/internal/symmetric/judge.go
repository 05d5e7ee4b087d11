package symmetric

import (
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
)

// judge shows s to the claims, and adds their misses to its summary.
func (x *explorer) judge(s *symmetric.State, o *summary) error {
	x.show(s, func(u int) int { return o.waits[u] })
	anyLeft := false
	for i, judge := range x.judges {
		if x.asked(i)&^x.detail != 0 {
			continue
		}
		anyLeft = true
		if miss := judge.Snapshot(x.snapshot); miss != search.NoMiss {
			o.deadlines[i] = min(o.deadlines[i], miss.Deadline-s.Round)
		}
	}
	if !anyLeft {
		return errTooCoarse
	}
	return nil
}

// show sets the snapshot.
func (x *explorer) show(s *symmetric.State, waitOf func(u int) int) {
	snapshot := x.snapshot
	snapshot.Round = s.Round
	snapshot.Solo = s.Solo()
	for u := range x.N {
		snapshot.Informed[u] = s.Informed(u)
		snapshot.Dead[u] = s.Crashed(u)
		snapshot.Wait[u] = waitOf(u)
	}
	snapshot.FindGaps()
	snapshot.Origins = snapshot.Origins[:0]
	for u := range x.N {
		origin := snapshot.Origin(u)
		if x.detail&informers != 0 {
			x.lookAtInformer(s, &origin)
		}
		snapshot.Origins = append(snapshot.Origins, origin)
	}
}

// lookAtInformer gives an origin the facts that [search.Snapshot.Show] does on the reference.
func (x *explorer) lookAtInformer(s *symmetric.State, o *search.Origin) {
	informer, inSight := x.space.Informer(s, o.Node)
	turned := inSight && informer.Mode == model.Backward
	if !search.HasRoles(x.Params) {
		o.Aims = inSight
		o.Turned = turned
		o.Shares = s.Shares(o.Node)
		return
	}
	switch {
	case turned:
		x.snapshot.SetRole(o, search.Turned)
	case !inSight || informer.Anchor != o.Node:
		x.snapshot.SetRole(o, search.Other)
	case s.Informed(informer.Target):
		x.snapshot.SetRole(o, search.Blocked)
	default:
		x.snapshot.SetRole(o, search.Leading)
	}
}
