package slots

import "github.com/rumorcheck/rumorcheck/analysis/internal/solve"

// horizons finds how long a broadcast can go on. It plays the rules on configurations
// without classes, and allows any number of random calls in every round.
// Once the job has a reason to stop, its answers mean nothing.
type horizons struct {
	job   *solve.Job
	rules rules
	known map[configKey]int
}

// shapeBytes is about what an entry of known takes beside its key.
const shapeBytes = 64

// after returns the most rounds that can follow one that ends in w.
func (h *horizons) after(w config) int {
	shape := config{w.m, make([]run, len(w.runs))}
	for i, x := range w.runs {
		shape.runs[i].Left = x.Left
	}
	shape.begin()
	return 1 + h.during(shape.key())
}

// during returns the most rounds that can follow the one that a configuration is in.
func (h *horizons) during(key configKey) int {
	most, ok := h.known[key]
	if ok || key.uninformed() == 0 {
		return most
	}
	if err := h.job.Use(shapeBytes + len(key)); err != nil {
		return 0
	}
	var next []configKey
	collect := func(o outcome) {
		if k := o.key(); k != key {
			next = append(next, k)
		}
	}
	w := key.config()
	h.rules.walk(w, collect)
	if next == nil { // a random call follows, or the end of the round
		h.rules.pick(w, 0, collect)
		most = h.after(w)
	}
	for _, k := range next {
		most = max(most, h.during(k))
	}
	h.known[key] = most
	return most
}
