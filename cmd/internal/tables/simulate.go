package tables

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

func layOutSimulate(p *page.Page, r document.SimulateReport, j *document.Job) {
	if asksReach(j, r, document.SimulateResult.MayFail) {
		layOutSampledReach(p, r, j)
	} else {
		for _, x := range r {
			layOutSample(p, x, j)
		}
	}
	var lines []string
	for _, x := range r {
		if x.Incomplete != "" {
			line := fmt.Sprintf("Incomplete: %d of %d runs for %s (%s).", x.Runs, x.Planned, describe(j, x.Params), x.Incomplete)
			lines = append(lines, line)
		}
	}
	p.Paragraph(lines...)
}

// exactP returns the exact probability of a round, if that is known.
func exactP(x document.SimulateResult, round int) document.Number {
	if x.Exact == nil {
		return ""
	}
	return x.Exact.P[round]
}

func exactOutcome(fit *document.Fit) document.Outcome {
	return document.Outcome{Never: fit.Never, Residue: fit.Residue}.Shown(fit.Mean)
}

func share(x document.SimulateResult, count int) document.Number {
	return document.FloatNumber(float64(count) / float64(x.Runs))
}

func layOutSample(p *page.Page, x document.SimulateResult, j *document.Job) {
	sampler := fmt.Sprint(x.Sampler) + when(x.Sampler == analysis.CountsSampler, " sampler")
	title := fmt.Sprintf("%s (sampled: %d runs of the %s, seed %d)", describe(j, x.Params), x.Runs, sampler, x.Seed)
	if x.Runs == 0 {
		p.Paragraph(title)
		return
	}
	layOutHistogram(p, title, x)
	layOutSampledFigures(p, x)
	p.Paragraph(
		when(allowsForExtinction(x), extinctionNote),
		when(x.MayFail(), failureNote(len(x.Enough) > 0)),
		againstExact(x.Exact),
		againstLimit(x.Limit))
	layOutCurves(p, "sampled", 1, func(int) (string, int, []document.CurvePoint) {
		return "", x.Params.Live(), x.ShownCurve()
	})
	layOutFormulas(p, j, x.AllFormulas(), "share with T≤x")
}

func layOutHistogram(p *page.Page, title string, x document.SimulateResult) {
	top := x.Sample.Never
	for _, bin := range x.Histogram {
		top = max(top, bin.Count)
	}
	t := p.Table(title, 1, "t", "runs", "share", "exact P(T=t)", "|")
	add := func(round any, count int, exact document.Number) {
		t.Add(round, count, share(x, count).Probability(), exact.Probability(), float64(count)/float64(top))
	}
	for _, bin := range x.Histogram {
		add(bin.T, bin.Count, exactP(x, bin.T))
	}
	if x.Sample.Never > 0 {
		var exact document.Number
		if x.Exact != nil {
			exact = exactOutcome(x.Exact).Never
		}
		add("never", x.Sample.Never, exact)
	}
}

func layOutSampledFigures(p *page.Page, x document.SimulateResult) {
	t := p.Table("", 1, "<sampled figure", "value", "<note")
	confidence := func(figure string, i *document.Interval, text func(document.Number) string) string {
		switch {
		case slices.Contains(x.TooThin, figure):
			return thinRemark
		case i != nil:
			return document.Level(i.Level) + " confidence interval " + span(i, text)
		}
		return when(figure == document.ThinMean, "no confidence interval, as no two runs differ")
	}
	if o := x.Outcome.Shown(x.Mean); o.MayFail() {
		t.Add("never", brief(o.Never), confidence(document.ThinNever, o.NeverInterval, brief))
		t.Add("residue", brief(o.Residue), confidence(document.ThinResidue, o.ResidueInterval, brief))
	}
	fixed := func(x document.Number) string { return x.Fixed(4) }
	given := when(x.MayFail(), ifReached)
	t.Add("mean"+given, fixed(x.Mean), when(x.Mean != "", confidence(document.ThinMean, x.Interval, fixed)))
	t.Add("standard deviation"+given, fixed(x.StdDev))
	addQuantiles(t, x.Quantiles, x.MayFail())
	for _, e := range x.Enough {
		value, note := sampledEnough(e, x.Runs)
		t.Add(enoughHeading(e.Q), value, note)
	}
	period := callPeriod(x.Sample.Never < x.Runs)
	t.Add("mean calls "+period, x.MeanCalls.Fixed(2))
	if picksDiffer(x.Protocol) {
		t.Add("mean picks "+period, x.MeanPicks.Fixed(2))
	}
	t.Add("mean messages", x.MeanMessages.Fixed(2), when(x.MeanMessages != "", messagesNote(x.Protocol)))
}

const extinctionNote = "An interval that reaches far above the residue allows for runs in which the rumor dies out early, " +
	"which the sample may have missed. More runs narrow it."

// allowsForExtinction reports whether the residue's interval is so lopsided that it
// needs [extinctionNote]. See [analysis.Sample.Residue] for what widens it.
func allowsForExtinction(x document.SimulateResult) bool {
	// Skewness alone makes the upper side a few times as long as the lower.
	const lopsided = 10
	o := x.Outcome.Shown(x.Mean)
	if o.ResidueInterval == nil || !leftVaries(x.Sample) {
		return false
	}
	above := o.ResidueInterval.High.Float() - o.Residue.Float()
	below := o.Residue.Float() - o.ResidueInterval.Low.Float()
	return above > lopsided*below
}

// leftVaries reports whether two runs differ in how many nodes they leave uninformed.
// If none do, more runs need not narrow the residue's interval.
func leftVaries(s analysis.Sample) bool {
	if s.Left == nil || s.LeftSquares == nil {
		return false
	}
	squares := new(big.Int).Mul(s.LeftSquares, big.NewInt(int64(s.Runs)))
	return squares.Cmp(new(big.Int).Mul(s.Left, s.Left)) > 0
}

// messagesNote says what a run's messages are. A user's machine may count others than its calls.
func messagesNote(protocol model.Protocol) string {
	if protocol.IsMachine() && !protocol.BuiltIn() {
		return "as the protocol counts them, until the run ends"
	}
	return "until every node has stopped"
}

func sampledEnough(e document.Enough, runs int) (value any, note string) {
	confidence := "with " + document.Level(e.Confidence) + " confidence"
	switch {
	case e.T != nil:
		return *e.T, confidence
	case e.Unreachable:
		return "none", confidence + ": too many runs never reach the goal"
	case runs < e.RunsNeeded:
		return "unknown", "the sample is too small: this takes " + runsNeeded(e) + " runs"
	}
	return "unknown", "the sample cannot tell whether enough runs reach the goal, and more runs help"
}

// runsNeeded has few digits where it is large, as the level's last bits decide the others.
func runsNeeded(e document.Enough) string {
	const large = 1e7
	if e.RunsNeeded >= large {
		return "about " + document.FloatNumber(float64(e.RunsNeeded)).Scientific(1)
	}
	return fmt.Sprint("at least ", e.RunsNeeded)
}

func againstExact(fit *document.Fit) string {
	if fit == nil {
		return ""
	}
	o := exactOutcome(fit)
	residue := o.Residue
	text := when(fit.Mean != "", "The exact distribution has the mean "+fit.Mean.Fixed(6)+when(o.MayFail(), ifReached)+". ") +
		when(residue != "" && !residue.EqualsZero(), "The exact residue is "+residue.Probability()+". ")
	if c := fit.ChiSquare; c != nil {
		statistic := document.FloatNumber(c.Statistic).Fixed(2)
		return text + fmt.Sprintf("Chi-square against it: %s with %d degrees of freedom, p %s.", statistic, c.Freedom, pValue(c))
	}
	return text + "There are too few runs for a chi-square test."
}

// pValue gives the relation that follows "p". A float cannot hold the least
// values, nor those next to 1, which takes a statistic of 0.
func pValue(test *analysis.Fit) string {
	const least = 1e-300
	if test.P < least {
		return fmt.Sprint("< ", least)
	}
	p := document.FloatNumber(test.P)
	if test.Statistic > 0 {
		p = p.BelowOne()
	}
	return document.Relation(brief(p))
}

func againstLimit(l *document.LimitSummary) string {
	if l == nil {
		return ""
	}
	return fmt.Sprintf("The limit law, an approximation%s, has the mean %s and the standard deviation %s.",
		when(l.Rough, " that is rough here"), l.Mean.Fixed(3), l.StdDev.Fixed(3))
}
