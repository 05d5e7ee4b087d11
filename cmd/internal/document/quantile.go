package document

// A Quantile is the least round T by which the broadcast is done with probability Q.
type Quantile struct {
	Q float64 `json:"q"`
	T int     `json:"t"`
}

func quantilesOf(at func(q float64) (int, bool)) (list []Quantile) {
	for _, q := range []float64{0.5, 0.9, 0.99, 0.999} {
		if t, ok := at(q); ok {
			list = append(list, Quantile{q, t})
		}
	}
	return list
}
