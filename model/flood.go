package model

// Flood has a node call every node on its list once, in the round after it is informed,
// and then stop. Its graph is [Complete] unless another is given. With loss it is bond
// percolation.
//
// A program may define a protocol of this name, which then takes its place.
const Flood Protocol = "flood"

// A node of flood keeps its place on the list in the Anchor.
var flood = Definition{
	Name:  Flood,
	Uses:  []Setting{SettingGraph},
	Stops: true,
	Call: func(t *Turn) {
		t.Push(t.Neighbour(t.Anchor))
		t.Anchor++
		if t.Anchor == t.Degree() {
			t.Stop()
		}
	},
}
