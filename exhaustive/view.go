package exhaustive

import "github.com/rumorcheck/rumorcheck/exhaustive/internal/reduced"

// A View is the ring at the end of a round, as seen from one node, the origin.
// It names nodes by their offsets from the origin, modulo n, and tells about no
// informer but the origin's.
type View struct {
	ring   *ring
	origin int
	role   reduced.Role
	// gapsBefore counts the ring's gaps that begin at or before the origin.
	gapsBefore int
}

// A Gap is a maximal run of uninformed nodes, given by their offsets.
type Gap struct{ First, Last int }

// Len returns the number of nodes in the gap.
func (g Gap) Len() int { return g.Last - g.First + 1 }

// N returns the number of nodes.
func (v View) N() int { return v.ring.n }

// Round returns the number of the round that has just ended.
func (v View) Round() int { return v.ring.round }

// Informed reports whether the node at the offset has the rumor.
func (v View) Informed(offset int) bool { return v.ring.informed[wrap(v.origin+offset, v.ring.n)] }

// Gaps returns the number of gaps, which is at least 1.
func (v View) Gaps() int { return len(v.ring.gaps) }

// Gap returns gap number k, counted up the ring. Gap 0 is the first that begins
// after the origin, and gap −1 the one before it. Any k is allowed: offsets go
// on growing, or falling, as k goes round the ring.
func (v View) Gap(k int) Gap {
	gaps, shift := v.ring.gaps, -v.origin
	for k += v.gapsBefore; k < 0; k += len(gaps) {
		shift -= v.ring.n
	}
	for ; k >= len(gaps); k -= len(gaps) {
		shift += v.ring.n
	}
	return Gap{gaps[k].First + shift, gaps[k].Last + shift}
}

// FollowsGap reports whether the origin is the right neighbour of a gap, which
// then is gap −1.
func (v View) FollowsGap() bool { return v.Informed(0) && !v.Informed(-1) }

// InformerTurned reports whether the origin's informer is going backward and
// calls offset −1 next round, all in the trial that informed the origin.
func (v View) InformerTurned() bool { return v.role == reduced.Turned }

// SharesInformer reports whether the origin follows a gap, and one trial of one
// node informed both that gap's neighbours. In the reversing protocol, the
// neighbours cannot share an informer in any other way.
func (v View) SharesInformer() bool {
	return v.role == reduced.Leading && v.Gaps() == 1 && v.FollowsGap()
}

// Solo reports whether the start node has informed every informed node.
func (v View) Solo() bool { return v.ring.solo }

// A ring is what all views of one state have in common.
type ring struct {
	n, round int
	informed []bool
	solo     bool
	// gaps are in order of their first nodes. The last may end at n or beyond.
	gaps []Gap
}

// findGaps sets r.gaps from r.informed.
func (r *ring) findGaps() {
	r.gaps = r.gaps[:0]
	for u, informed := range r.informed {
		if informed || !r.informed[wrap(u-1, r.n)] {
			continue
		}
		last := u
		for !r.informed[wrap(last+1, r.n)] {
			last++
		}
		r.gaps = append(r.gaps, Gap{u, last})
	}
}

// view returns the ring as seen from the origin.
func (r *ring) view(origin int, role reduced.Role) View {
	v := View{ring: r, origin: origin, role: role}
	for v.gapsBefore < len(r.gaps) && r.gaps[v.gapsBefore].First <= origin {
		v.gapsBefore++
	}
	return v
}

// wrap returns u modulo n. It spares the division for the usual, small offsets.
func wrap(u, n int) int {
	if u < 0 {
		u += n
	} else if u >= n {
		u -= n
	}
	if uint(u) < uint(n) {
		return u
	}
	return (u%n + n) % n
}
