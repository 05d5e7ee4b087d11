package symmetric

import (
	"github.com/rumorcheck/rumorcheck/exhaustive/internal/search"
	"github.com/rumorcheck/rumorcheck/model"
	"github.com/rumorcheck/rumorcheck/model/symmetric"
)

// judge shows s to the claims, and adds their misses to its outlook.
func (x *explorer) judge(s *symmetric.State, o *outlook) error {
	x.show(s, func(u int) wait { return o.waits[u] })
	anyLeft := false
	for i, judge := range x.judges {
		if x.asked(i)&^x.detail != 0 {
			continue
		}
		anyLeft = true
		if miss := judge.Scene(x.scene); miss != search.NoMiss {
			o.deadlines[i] = min(o.deadlines[i], int32(miss.Deadline-s.Round))
		}
	}
	if !anyLeft {
		return errTooCoarse
	}
	return nil
}

// show sets the scene.
func (x *explorer) show(s *symmetric.State, waitOf func(u int) wait) {
	scene := x.scene
	scene.Round = s.Round
	scene.Solo = s.Solo()
	for u := range x.N {
		scene.Informed[u] = s.Informed(u)
		scene.Dead[u] = s.Crashed(u)
		scene.Wait[u] = waitOf(u).rounds()
	}
	scene.FindGaps()
	scene.Origins = scene.Origins[:0]
	for u := range x.N {
		origin := scene.Origin(u)
		if x.detail&informers != 0 {
			x.lookAtInformer(s, &origin)
		}
		scene.Origins = append(scene.Origins, origin)
	}
}

// lookAtInformer gives an origin the facts that [search.Scene.Show] does on the reference.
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
		x.scene.Cast(o, search.Turned)
	case !inSight || informer.Anchor != o.Node:
		x.scene.Cast(o, search.Other)
	case s.Informed(informer.Target):
		x.scene.Cast(o, search.Blocked)
	default:
		x.scene.Cast(o, search.Leading)
	}
}
