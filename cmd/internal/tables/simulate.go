package tables

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

func layOutSimulate(p *page.Page, r document.SimulateReport, j *document.Job) {
	var lines []string
	for _, x := range r {
		layOutSample(p, x, j)
		lines = append(lines, when(x.Incomplete != "", fmt.Sprintf("Incomplete: %d of %d runs for %s (%s).", x.Runs, x.Planned, describe(x.Params), x.Incomplete)))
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

func share(x document.SimulateResult, count int) document.Number {
	return document.FloatNumber(float64(count) / float64(x.Runs))
}

func layOutSample(p *page.Page, x document.SimulateResult, j *document.Job) {
	title := fmt.Sprintf("%s (sampled: %d runs on the %s%s, seed %d)", describe(x.Params), x.Runs, x.Sampler, when(x.Sampler == analysis.CountsSampler, " sampler"), x.Seed)
	if x.Runs == 0 {
		p.Paragraph(title)
		return
	}
	t, top := p.Table(title, 1, "t", "runs", "share", "exact P(T=t)", "|"), x.Sample.Never
	for _, bin := range x.Histogram {
		top = max(top, bin.Count)
	}
	for _, bin := range x.Histogram {
		t.Add(bin.T, bin.Count, share(x, bin.Count).Probability(), exactP(x, bin.T).Probability(), float64(bin.Count)/float64(top))
	}
	if never := x.Sample.Never; never > 0 {
		var exact document.Number
		if x.Exact != nil {
			exact = x.Exact.Never
		}
		t.Add("never", never, share(x, never).Probability(), exact.Probability(), float64(never)/float64(top))
	}
	layOutSampledFigures(p, x)
	p.Paragraph(when(x.MayFail(), givenGoal+" "+outcomeNote), againstExact(x.Exact), againstLimit(x.Limit))
	layOutCurves(p, "sampled", 1, func(int) (string, []document.CurvePoint) { return "", x.Outcome.Curve })
	layOutFormulas(p, j, x.Formulas, "share with T≤x")
}

func layOutSampledFigures(p *page.Page, x document.SimulateResult) {
	t := p.Table("", 1, "<sampled figure", "value", "<note")
	confidence := func(i *document.Interval, text func(document.Number) string) string {
		if i == nil {
			return "no confidence interval, as no two runs differ"
		}
		return percent(i.Level) + " confidence interval " + span(i, text)
	}
	if x.MayFail() {
		t.Add("never", brief(x.Outcome.Never), confidence(x.NeverInterval, brief))
		t.Add("residue", brief(x.Outcome.Residue), when(x.ResidueInterval != nil, confidence(x.ResidueInterval, brief)))
	}
	t.Add("mean", x.Mean.Fixed(4), when(x.Mean != "", confidence(x.Interval, func(x document.Number) string { return x.Fixed(4) })))
	t.Add("standard deviation", x.StdDev.Fixed(4))
	addQuantiles(t, x.Quantiles)
	for _, e := range x.Enough {
		if e.T != nil {
			t.Add(enoughHeading(e.Q), *e.T, "with "+percent(e.Confidence)+" confidence")
		} else {
			t.Add(enoughHeading(e.Q), "unknown", fmt.Sprintf("the sample is too small: this takes %d runs that reach the goal", e.RunsNeeded))
		}
	}
	t.Add("mean calls up to round T", amount(x.MeanCalls, 2))
	t.Add("mean picks up to round T", amount(x.MeanPicks, 2))
	t.Add("mean messages", amount(x.MeanMessages, 2), when(x.MeanMessages != "", "until every node has stopped"))
}

func againstExact(fit *document.Fit) string {
	if fit == nil {
		return ""
	}
	text := when(fit.Mean != "", "The exact distribution has the mean "+fit.Mean.Fixed(6)+". ") +
		when(fit.Residue.Float() > 0, "The exact residue is "+fit.Residue.Probability()+". ")
	if c := fit.ChiSquare; c != nil {
		return text + fmt.Sprintf("Chi-square against it: %.2f with %d degrees of freedom, p = %.3g.", c.Statistic, c.Freedom, c.P)
	}
	return text + "There are too few runs for a chi-square test."
}

func againstLimit(l *document.LimitSummary) string {
	if l == nil {
		return ""
	}
	return fmt.Sprintf("The limit law, an approximation%s, has the mean %s and the standard deviation %s.",
		when(l.Rough, " that is rough here"), l.Mean.Fixed(3), l.StdDev.Fixed(3))
}
