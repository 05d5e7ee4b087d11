package search

// Declined is the error of a search that has found, on the way, that it does not fit
// its task. The next search may.
type Declined struct{ Reason error }

func (d Declined) Error() string { return d.Reason.Error() }
