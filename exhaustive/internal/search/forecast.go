package search

import "math"

// A Growth forecasts a number of states: there are so many at the size N, and
// each further node multiplies them by Factor.
type Growth struct {
	N              int
	States, Factor float64
}

// At returns the forecast for n nodes.
func (g Growth) At(n int) float64 { return g.States * math.Pow(g.Factor, float64(n-g.N)) }

// Toward returns the share that is done of a forecast amount. It goes on rising,
// and stays below 1, if the forecast was too low.
func Toward(done int64, forecast float64) float64 {
	const trusted = 0.8
	share := float64(done) / forecast
	if share > trusted {
		return 1 - (1-trusted)*trusted/share
	}
	return share
}
