package analysis

import (
	"math/big"
	"slices"
)

// WideTotals are the sums over a sample's runs, if they do not fit an int.
type WideTotals struct {
	Calls *big.Int `json:"calls"`
	Picks *big.Int `json:"picks"`
	// Messages is 0 if the protocol never stops.
	Messages *big.Int `json:"messages"`
}

// Totals returns the sums of the calls, picks and messages as new integers,
// whether the sample has them in ints or in Wide.
func (s *Sample) Totals() WideTotals {
	if w := s.Wide; w != nil {
		return WideTotals{plus(w.Calls, nil), plus(w.Picks, nil), plus(w.Messages, nil)}
	}
	t := WideTotals{bigInt(s.Calls), bigInt(s.Picks), new(big.Int)}
	for messages, runs := range s.Messages {
		t.Messages.Add(t.Messages, times(messages, runs))
	}
	return t
}

// addTotals adds to the sums. The histogram of messages is nil if it does not
// fit ints. A sample is wide exactly if one of its parts is, or if the calls
// overflow, so its form does not depend on the order in which it is joined.
func (s *Sample) addTotals(more WideTotals, messages map[int]int, wide bool) {
	calls := plus(bigInt(s.Calls), more.Calls)
	if wide || s.Wide != nil || !calls.IsInt64() {
		t := s.Totals()
		s.Wide = &WideTotals{plus(t.Calls, more.Calls), plus(t.Picks, more.Picks), plus(t.Messages, more.Messages)}
		s.Calls, s.Picks = -1, -1
		s.Messages = nil
		return
	}
	s.Calls = int(calls.Int64())
	s.Picks += int(more.Picks.Int64())
	for count, runs := range messages {
		if s.Messages == nil {
			s.Messages = map[int]int{}
		}
		s.Messages[count] += runs
	}
}

// addCurve adds another curve to the sample's. Each stays at its last value.
func (s *Sample) addCurve(other []*big.Int) {
	own := s.Curve
	s.Curve = nil
	for t := range max(len(own), len(other)) {
		at := func(curve []*big.Int) *big.Int {
			if len(curve) == 0 {
				return nil
			}
			return curve[min(t, len(curve)-1)]
		}
		s.Curve = append(s.Curve, plus(at(own), at(other)))
	}
}

func (s *Sample) addNever(runs int, left, leftSquares *big.Int) {
	if runs > 0 {
		s.Never += runs
		s.Left = plus(s.Left, left)
		s.LeftSquares = plus(s.LeftSquares, leftSquares)
	}
}

func (s *Sample) addSpans(more []Span) {
	spans := slices.Concat(s.Spans, more)
	slices.SortFunc(spans, func(a, b Span) int { return a.From - b.From })
	s.Spans = s.Spans[:0]
	for _, span := range spans {
		if last := len(s.Spans) - 1; last >= 0 && s.Spans[last].To == span.From {
			s.Spans[last].To = span.To
		} else {
			s.Spans = append(s.Spans, span)
		}
	}
}

// addTime returns the histogram with so many more runs in round t.
func addTime(histogram []Bin, t, runs int) []Bin {
	i, found := slices.BinarySearchFunc(histogram, t, func(bin Bin, t int) int { return bin.T - t })
	if !found {
		histogram = slices.Insert(histogram, i, Bin{T: t})
	}
	histogram[i].Count += runs
	return histogram
}

// plus returns a new x+y, where nil stands for 0.
func plus(x, y *big.Int) *big.Int {
	sum := new(big.Int)
	for _, term := range [...]*big.Int{x, y} {
		if term != nil {
			sum.Add(sum, term)
		}
	}
	return sum
}

func bigInt(x int) *big.Int { return big.NewInt(int64(x)) }

func times(factors ...int) *big.Int {
	product := bigInt(1)
	for _, x := range factors {
		product.Mul(product, bigInt(x))
	}
	return product
}
