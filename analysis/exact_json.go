package analysis

import "encoding/json"

// MarshalJSON writes {"value": 2.75, "fraction": "11/4"}, with no fraction unless
// x is exact, or null if x is not known. The value can be too small for a float64.
func (x Number) MarshalJSON() ([]byte, error) {
	if !x.Known() {
		return []byte("null"), nil
	}
	saved := struct {
		Value    json.Number `json:"value"`
		Fraction string      `json:"fraction,omitzero"`
	}{Value: json.Number(x.Text('g', -1))}
	if x.exact {
		saved.Fraction = x.String()
	}
	return json.Marshal(saved)
}

// MarshalJSON writes an object with the numbers tail, never, mean and variance,
// and with pmf, which has t, p, cdf and survival for each round of the range.
func (d Distribution) MarshalJSON() ([]byte, error) {
	if d.pmf == nil {
		return []byte("null"), nil
	}
	type row struct {
		T        int    `json:"t"`
		P        Number `json:"p"`
		CDF      Number `json:"cdf"`
		Survival Number `json:"survival"`
	}
	rows := []row{}
	for t, last := d.Range(); t <= last; t++ {
		rows = append(rows, row{t, d.PMF(t), d.CDF(t), d.Survival(t)})
	}
	return json.Marshal(map[string]any{"pmf": rows, "tail": d.Tail(), "never": d.Never(), "mean": d.Mean(), "variance": d.Variance()})
}

// MarshalJSON writes an object with mean, which has the numbers least and
// greatest, and with cdf, which has those and t for each round of the range.
func (e Extremes) MarshalJSON() ([]byte, error) {
	if e.cdf == nil {
		return []byte("null"), nil
	}
	extent := func(least, greatest Number) map[string]any {
		return map[string]any{"least": least, "greatest": greatest}
	}
	var rows []map[string]any
	for t, last := e.Range(); t <= last; t++ {
		row := extent(e.CDF(t))
		row["t"] = t
		rows = append(rows, row)
	}
	return json.Marshal(map[string]any{"mean": extent(e.Mean()), "cdf": rows})
}
