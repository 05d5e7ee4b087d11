package tables

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

func layOutCheck(p *page.Page, r document.CheckReport, j *document.Job, summary bool) {
	rows := slices.Clone(r)
	slices.SortStableFunc(rows, func(a, b exhaustive.Result) int {
		return slices.Index(j.Claims, a.Claim) - slices.Index(j.Claims, b.Claim)
	})
	title := checkTitle(j)
	summary = summary && len(j.N) > 1
	if summary {
		layOutSummary(p, j, title, rows)
		title = "In full, where a claim is violated or incomplete"
		rows = slices.DeleteFunc(rows, func(x exhaustive.Result) bool {
			return x.Verdict == exhaustive.Holds || x.Verdict == exhaustive.Vacuous
		})
	}
	headings := append(seriesHeadings(), "n", "<verdict", "cases", "tight", "slack", "states", "<method", "<note")
	t := p.Table(title, len(seriesHeadings())+1, headings...)
	for len(rows) > 0 {
		x := rows[0]
		count := countNotStarted(rows, r)
		cells := []any{x.N, x.Verdict, x.Cases, x.Tight, unlessNil(x.Slack), x.States, x.Method, noteOn(x)}
		if count > 0 {
			sizes := ranges(sizesWith(rows[:count], x.Verdict))
			cells = []any{sizes, x.Verdict, "", "", "", "", "", "not started: " + stopCause(x)}
		}
		t.Add(append(seriesCells(j, x), cells...)...)
		rows = rows[max(count, 1):]
	}
	legend := []string{"Cases met the hypothesis, tight ones met the bound exactly, and slack is the least margin."}
	legend = append(legend, coverage(j.Claims)...)
	legend = append(legend, when(summary, "--all-rows lists every n."))
	p.Paragraph(legend...)
	for _, x := range r.Counterexamples() {
		layOutCounterexample(p, x)
	}
	if claims := withEmptyRanges(r); len(claims) > 0 {
		p.Paragraph(
			"Empty ranges in "+document.InWords(claims)+
				": Informed was given a last offset below the first, and so expected nothing.",
			"If that is not meant, the verdict says less than the claim.")
	}
	p.Paragraph(verdictLine(r))
}

// countNotStarted counts the rows of one series, from the first on, that were not
// started for one cause.
func countNotStarted(rows []exhaustive.Result, all document.CheckReport) int {
	for i, x := range rows {
		alike := document.SeriesOf(x) == document.SeriesOf(rows[0]) && stopCause(x) == stopCause(rows[0])
		if !alike || !notStarted(x, all) {
			return i
		}
	}
	return len(rows)
}

// notStarted reports whether the command was stopped before it came to x. A result does
// not record that, so x must show no work, and come after the n and R that were under way.
func notStarted(x exhaustive.Result, all document.CheckReport) bool {
	const initialStates = 1
	countsWork := x.Method != exhaustive.Distributions
	if stopCause(x) == "" || !countsWork || x.Cases > 0 || x.States > initialStates {
		return false
	}
	first := slices.IndexFunc(all, func(y exhaustive.Result) bool { return stopCause(y) != "" })
	return x.N != all[first].N || x.R != all[first].R
}

// stopCause returns the words on the timeout or Ctrl-C that left x incomplete, or "".
func stopCause(x exhaustive.Result) string {
	cause, _, _ := strings.Cut(x.Note, ";")
	stopped := strings.HasPrefix(cause, "timed out") || cause == "interrupted"
	return when(stopped && x.Verdict == exhaustive.Incomplete, cause)
}

// seriesHeadings go with [seriesCells].
func seriesHeadings() []string {
	return slices.Concat([]string{"<claim"}, listHeadings(), []string{"R"})
}

// seriesCells name the series of a result.
func seriesCells(j *document.Job, x exhaustive.Result) []any {
	claim := document.ClaimTitle(x.Claim, x.TightenedBy)
	return slices.Concat([]any{claim}, listCells(j, x.Params), []any{unlessZero(x.R)})
}

// verdictLine gives the overall verdict, and how many rows have each.
func verdictLine(r document.CheckReport) string {
	var parts []string
	for _, verdict := range document.Verdicts {
		if count := len(sizesWith(r, verdict)); count > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", count, verdict))
		}
	}
	return fmt.Sprintf("Verdict: %s (rows: %s)", r.Overall(), strings.Join(parts, ", "))
}

// withEmptyRanges returns the claims whose rules gave an empty range in some row.
func withEmptyRanges(r document.CheckReport) []string {
	return distinct(r, func(x exhaustive.Result) string { return when(x.EmptyRanges > 0, x.Claim) })
}

func checkTitle(j *document.Job) string {
	if j.Protocol.IsMachine() {
		parts := []string{string(j.Protocol)}
		for _, d := range document.Settings() {
			parts = append(parts, j.Words(d))
		}
		return commaList(parts...)
	}
	title := string(j.Protocol) +
		when(j.Protocol.Uses(model.SettingTiming), fmt.Sprint(", timing ", j.Timing)) +
		when(j.Protocol.Uses(model.SettingTies), ", every call order") +
		when(j.NoSelfCalls, ", no self-calls") +
		when(j.Lists != model.Identical, fmt.Sprintf(", %s lists", j.Lists)) +
		when(j.Crashed != document.Amount{}, fmt.Sprintf(", every set of %v crashed", j.Crashed))
	delay := fmt.Sprint("delay ", j.Delay)
	if !slices.ContainsFunc(j.Claims, document.UsesTies) {
		return title + when(j.Delay != 0, ", "+delay)
	}
	if j.Delay == 0 {
		delay = "an endless delay"
	}
	return fmt.Sprintf("%s; for corollary8, ties %s and %s", title, j.Ties, delay)
}

// layOutSummary has a line for each series, whose rows follow each other.
func layOutSummary(p *page.Page, j *document.Job, title string, rows []exhaustive.Result) {
	headings := append(seriesHeadings(), "<holds for n", "<vacuous", "<violated", "<incomplete", "cases", "tight", "slack")
	t := p.Table(title, len(seriesHeadings()), headings...)
	for len(rows) > 0 {
		count := 1
		for count < len(rows) && document.SeriesOf(rows[count]) == document.SeriesOf(rows[0]) {
			count++
		}
		t.Add(append(seriesCells(j, rows[0]), summaryCells(rows[:count])...)...)
		rows = rows[count:]
	}
}

// summaryCells sums up the rows of one series.
func summaryCells(rows []exhaustive.Result) []any {
	var cases, tight int64
	var leastSlack *int
	for _, x := range rows {
		cases += x.Cases
		tight += x.Tight
		if x.Slack != nil && (leastSlack == nil || *x.Slack < *leastSlack) {
			leastSlack = x.Slack
		}
	}
	if slices.ContainsFunc(rows, failsWithoutSlack) {
		leastSlack = nil
	}
	at := func(v exhaustive.Verdict) string { return ranges(sizesWith(rows, v)) }
	return []any{
		at(exhaustive.Holds), at(exhaustive.Vacuous), at(exhaustive.Violated), at(exhaustive.Incomplete),
		cases, tight, unlessNil(leastSlack),
	}
}

// failsWithoutSlack reports whether x leaves the least slack of its series unknown.
func failsWithoutSlack(x exhaustive.Result) bool {
	return x.Verdict == exhaustive.Violated && x.Slack == nil
}

func sizesWith(rows []exhaustive.Result, verdict exhaustive.Verdict) (sizes []int) {
	for _, x := range rows {
		if x.Verdict == verdict {
			sizes = append(sizes, x.N)
		}
	}
	return sizes
}

// ranges writes ascending numbers as "2..5, 8". It spans no number that is missing.
func ranges(list []int) string {
	var parts []string
	for from := 0; from < len(list); {
		to := from
		for to+1 < len(list) && list[to+1] == list[to]+1 {
			to++
		}
		parts = append(parts, bin{list[from], list[to]}.String())
		from = to + 1
	}
	return strings.Join(parts, ", ")
}

func covers(claim string) exhaustive.Rounds {
	c, err := document.ClaimNamed(claim)
	if err != nil {
		return ""
	}
	return c.Covers()
}

// coverage says which rounds each claim speaks of.
func coverage(claims []string) (lines []string) {
	for _, kind := range []struct {
		rounds exhaustive.Rounds
		words  string
	}{
		{exhaustive.BeforeLastRound, "From the states after rounds 0 to T−1"},
		{exhaustive.ThroughLastRound, "From the states after rounds 0 to T"},
		{exhaustive.WholeRuns, "From whole runs"},
		{exhaustive.EveryRound, "From the counts after every round, also past T"},
	} {
		names := slices.DeleteFunc(slices.Clone(claims), func(name string) bool { return covers(name) != kind.rounds })
		lines = append(lines, when(len(names) > 0, kind.words+": "+document.InWords(names)+"."))
	}
	return lines
}

func noteOn(r exhaustive.Result) string {
	if r.Probability != nil {
		return "P(hypothesis after round 2) = " + r.Probability.RatString()
	}
	if r.EmptyRanges == 0 {
		return r.Note
	}
	empty := fmt.Sprint(r.EmptyRanges, " empty range", when(r.EmptyRanges > 1, "s"))
	return empty + when(r.Note != "", "; "+r.Note)
}
