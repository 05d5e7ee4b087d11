package analysis

import (
	"math/big"

	"github.com/rumorcheck/rumorcheck/analysis/internal/sampling"
)

// A tally sums up outcomes without allocating for each.
type tally struct {
	runs, never int
	times       map[int]int
	// messages is as in a Sample. It is not whole if wide is set.
	messages                        map[int]int
	wide                            bool
	calls, picks, allMessages, left sampling.Count
	// leftSquares would overflow a Count after 16 runs at n=2^62. square is room for a term.
	leftSquares, square big.Int
	// news[t] counts the nodes informed in round t.
	news []sampling.Count
	// coverage has only the runs that were given to addCoverage.
	coverage SampleCoverage
}

func newTally() *tally { return &tally{times: map[int]int{}, messages: map[int]int{}} }

func (t *tally) add(o sampling.Outcome, stops bool) {
	t.runs++
	t.calls = t.calls.Plus(o.Calls)
	t.picks = t.picks.Plus(o.Picks)
	if o.Never {
		t.never++
		t.left = t.left.Plus(sampling.CountOf(o.Left))
		left := bigInt(o.Left)
		t.leftSquares.Add(&t.leftSquares, t.square.Mul(left, left))
	} else {
		t.times[o.Time]++
	}
	if stops {
		t.allMessages = t.allMessages.Plus(o.Messages)
		fitsInt := o.Messages.Hi == 0 && int(o.Messages.Lo) >= 0
		t.wide = t.wide || !fitsInt
		t.messages[int(o.Messages.Lo)]++
	}
	before := 0
	for round, informed := range o.Informed {
		if round == len(t.news) {
			t.news = append(t.news, sampling.Count{})
		}
		t.news[round] = t.news[round].Plus(sampling.CountOf(informed - before))
		before = informed
	}
}

func (t *tally) addCoverage(o sampling.Outcome, live int) {
	from, to := CoverageBinOf(o.Final, live)
	t.coverage.addFinal(CoverageCount{From: from, To: to, Count: 1})
	t.coverage.LastNews = addTime(t.coverage.LastNews, o.LastNews, 1)
}

// addTo adds the runs, which are numbered from the one given, to the sample.
func (t *tally) addTo(s *Sample, from int) {
	if t.runs == 0 {
		return
	}
	s.Runs += t.runs
	s.addSpans([]Span{{from, from + t.runs}})
	for time, runs := range t.times {
		s.Histogram = addTime(s.Histogram, time, runs)
	}
	s.addTotals(WideTotals{t.calls.Int(), t.picks.Int(), t.allMessages.Int()}, t.messages, t.wide)
	s.addNever(t.never, t.left.Int(), &t.leftSquares)
	curve := make([]*big.Int, len(t.news))
	var sum sampling.Count
	for round, news := range t.news {
		sum = sum.Plus(news)
		curve[round] = sum.Int()
	}
	s.addCurve(curve)
	if s.Coverage != nil {
		s.Coverage.join(&t.coverage)
	}
}
