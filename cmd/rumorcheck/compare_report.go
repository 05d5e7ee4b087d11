package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/page"
	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/picture"
	"github.com/rumorcheck/rumorcheck/model"
)

type compareReport []compareResult

func (r *compareReport) validate() error {
	for _, x := range *r {
		if err := x.Validate(); err != nil {
			return err
		}
	}
	return nil
}

func (r *compareReport) code() exitCode {
	if slices.ContainsFunc(*r, func(x compareResult) bool { return x.Incomplete != "" }) {
		return exitIncomplete
	}
	return exitDone
}

func (x compareResult) sampled() bool { return x.Source != "exact" }

func (x compareResult) log2N() float64 { return math.Log2(float64(x.N)) }

// upperBound returns the paper's upper bound on the quantity, or a zero formula.
func (x compareResult) upperBound(q analysis.Quantity) formula {
	for _, f := range x.Formulas {
		if f.Quantity == q && f.Kind == analysis.UpperBound {
			return f
		}
	}
	return formula{}
}

func (x compareResult) perNode(total number) string {
	if total == "" {
		return ""
	}
	return floatNumber(total.float() / float64(x.N)).fixed(2)
}

func (r *compareReport) layOut(p *page.Page, j *job) {
	t := p.Table("Means. Calls, picks and messages are for each node.",
		"n", "<protocol", "R", "rounds T", "±", "bound on T", "calls to T", "picks to T", "messages ≤", "<source")
	for _, x := range *r {
		source := x.Source
		if x.sampled() {
			source += fmt.Sprintf(", %d runs", x.Runs)
		}
		if x.Incomplete != "" {
			source += ", incomplete: " + x.Incomplete
		}
		t.Add(x.N, x.Protocol, unlessZero(x.R), x.Mean.fixed(3), x.Interval.margin().fixed(3), x.upperBound(analysis.Rounds).valueText(),
			x.perNode(x.Calls), x.perNode(x.Picks), x.perNode(x.upperBound(analysis.Messages).Value), source)
	}
	t = p.Table("What reversing gains over hybrid", "n", "R", "<at equal", "hybrid's R", "rounds saved", "±", "of hybrid's T", "<source")
	for _, x := range *r {
		if x.Protocol == model.Reversing {
			r.addGain(t, x, "randomness", x.R)
			r.addGain(t, x, "messages", 2*x.R)
		}
	}
	p.Paragraph(fmt.Sprintf("± is half the 95%% confidence interval; a sample whose runs all agree has none. The seed is %d.", j.Seed),
		"Self-calls are allowed, and ties are forward-first.", j.asymptoticNote())
	if r.code() == exitIncomplete {
		p.Paragraph("Incomplete: a limit or an interruption cut some rows short.")
	}
}

func (r *compareReport) addGain(t *page.Table, x compareResult, equal string, trials int) {
	i := slices.IndexFunc(*r, func(y compareResult) bool { return y.Protocol == model.Hybrid && y.N == x.N && y.R == trials })
	if i < 0 || x.Mean == "" || (*r)[i].Mean == "" {
		return
	}
	hybrid := (*r)[i]
	saved, source, share := hybrid.Mean.float()-x.Mean.float(), "exact", ""
	if math.Abs(saved) < 1e-9 { // rounding error has no sign
		saved = 0
	}
	var margin number
	if x.sampled() || hybrid.sampled() {
		source = "sampled"
		// The samples share a seed, so they need not be independent: margins add.
		if (!x.sampled() || x.Interval != nil) && (!hybrid.sampled() || hybrid.Interval != nil) {
			margin = floatNumber(x.Interval.margin().float() + hybrid.Interval.margin().float())
		}
	}
	if hybrid.Mean.float() > 0 {
		share = fmt.Sprintf("%.1f%%", 100*saved/hybrid.Mean.float())
	}
	t.Add(x.N, x.R, equal, trials, floatNumber(saved).fixed(3), margin.fixed(3), share, source)
}

func (r *compareReport) records() *page.Table {
	t := &page.Table{Headings: []string{
		"protocol", "n", "r", "source", "runs", "mean", "margin_95", "mean_calls", "mean_picks", "rounds_bound", "messages_bound", "incomplete",
	}}
	for _, x := range *r {
		t.Add(x.Protocol, x.N, unlessZero(x.R), x.Source, unlessZero(x.Runs), x.Mean, x.Interval.margin(), x.Calls, x.Picks,
			x.upperBound(analysis.Rounds).Value, x.upperBound(analysis.Messages).Value, x.Incomplete)
	}
	return t
}

// draw shows the push protocols, which ⌈log₂ n⌉ bounds from below.
func (r *compareReport) draw(j *job) (*picture.Picture, error) {
	var chart curves
	for _, x := range *r {
		if x.Mean == "" || slices.Contains([]model.Protocol{model.Pull, model.PushPull, model.Doubling}, x.Protocol) {
			continue
		}
		label := string(x.Protocol)
		if x.R != 0 {
			label += fmt.Sprintf(", R=%d", x.R)
		}
		// These two have one distribution, and one curve would hide the other.
		if x.Protocol == model.Hybrid && x.R == 1 {
			label += " = quasirandom"
		} else if x.Protocol == model.Quasirandom && slices.Contains(j.R, 1) {
			continue
		}
		chart.add(label, label, false, picture.Point{X: float64(x.N), Y: x.Mean.float() - x.log2N(), Margin: x.Interval.margin().float(), Sampled: x.sampled()})
		if f := x.upperBound(analysis.Rounds); f.Value != "" && x.R != 0 && slices.Contains(j.R, x.R) {
			chart.add(fmt.Sprintf("%s, R=%d", f.Name, x.R), label, true, picture.Point{X: float64(x.N), Y: f.Value.float() - x.log2N()})
		}
	}
	if len(chart.series) == 0 {
		return nil, errNothingToDraw
	}
	title := "Mean broadcast time and upper bounds" + j.formulaCaption() + "\nfilled markers are exact, open ones sampled with 95% intervals"
	return picture.Curves(title, "T - log2 n (rounds)", true, chart.series)
}
