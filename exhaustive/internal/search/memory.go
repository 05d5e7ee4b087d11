package search

import "github.com/rumorcheck/rumorcheck/model"

// A Memory is what a claim about states keeps of a run's calls, where a state
// forgets what it needs. The rule finds it in [Snapshot.Kept], and a search merges two
// states only if the same is kept in both. A nil Memory keeps nothing.
type Memory struct {
	// Start returns what is kept at the end of round 0.
	Start func(model.Params) []int
	// After returns what is kept after one more call. It must not change kept.
	After func(kept []int, call model.Call) []int
}

// AtStart returns what is kept at the end of round 0.
func (m *Memory) AtStart(p model.Params) []int {
	if m == nil {
		return nil
	}
	return m.Start(p)
}

// AfterStep returns what is kept once s has taken the branch. It leaves s as it is.
func (m *Memory) AfterStep(kept []int, s *model.State, branch model.Branch) []int {
	if m == nil {
		return nil
	}
	call, called := s.Clone().Step(branch)
	if !called {
		return kept
	}
	return m.After(kept, call)
}

// AfterCalls returns what is kept after all the calls.
func (m *Memory) AfterCalls(kept []int, calls []model.Call) []int {
	if m == nil {
		return nil
	}
	for _, call := range calls {
		kept = m.After(kept, call)
	}
	return kept
}
