package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

func layOutCompare(p *page.Page, r document.CompareReport, j *document.Job) {
	table := func(title string, headings ...string) *page.Table {
		return p.Table(title, 4, append([]string{"n", "loss", "<protocol", "R"}, headings...)...)
	}
	loss := func(x model.Params) string { return when(len(j.Loss) > 1, x.Loss.String()) }
	means := table("Means. Calls, picks and messages are for each node.", "rounds T", "±", "calls to T", "picks to T", "messages at most", "<source")
	misses := table("How often the goal is missed", "never", "interval of never", "residue", "interval of residue")
	formulas := table("Asymptotic formulas for T. A bound holds with high probability as n → ∞, and does not bound the mean.", "<formula", "<kind", "value")
	asymptotic, thin := false, false
	for _, x := range r {
		row := func(cells ...any) []any {
			return append([]any{size(x.N), loss(x.Params), x.Protocol, unlessZero(x.R)}, cells...)
		}
		source := x.Source + when(x.Sampled(), fmt.Sprintf(", %d runs", x.Runs)) + when(x.Incomplete != "", ", incomplete: "+x.Incomplete)
		mean := cmp.Or(inRounds(x.Mean), when(x.Never == "1", "never"))
		margin := orThin(inRounds(x.Interval.Margin()), x.TooThin, document.ThinMean)
		thin = thin || len(x.TooThin) > 0
		means.Add(row(mean, margin, perNode(x, x.Calls), perNode(x, x.Picks),
			perNode(x, x.UpperBound(analysis.Messages).Value), source)...)
		if o := x.Outcome.Shown(x.Mean); o.MayFail() {
			neverSpan := orThin(span(o.NeverInterval, brief), x.TooThin, document.ThinNever)
			residueSpan := orThin(span(o.ResidueInterval, brief), x.TooThin, document.ThinResidue)
			misses.Add(row(brief(o.Never), neverSpan, brief(o.Residue), residueSpan)...)
		}
		if f := leadingFormula(x); f.Name != "" {
			formulas.Add(row(f.Name, f.Kind, valueText(f))...)
			asymptotic = true
		}
	}
	t := p.Table("What reversing gains over hybrid", 4, "n", "loss", "R", "<at equal", "hybrid's R", "rounds saved", "±", "share saved", "<source")
	for _, g := range r.Gains() {
		margin := cmp.Or(when(g.TooThin, thinCell), inRounds(g.Margin))
		thin = thin || g.TooThin
		t.Add(size(g.N), loss(g.Params), g.R, g.Equal, g.HybridR,
			difference(g.Saved, inRounds), margin, difference(g.Share, document.Number.Percent), g.Source)
	}
	layOutCurves(p, "exact or sampled, as above", len(r), func(i int) (string, int, []document.CurvePoint) {
		x := r[i]
		return string(x.Protocol) + when(x.R > 0, fmt.Sprint(", R=", x.R)) + when(len(j.N) > 1, ", n="+size(x.N)) + when(len(j.Loss) > 1, ", loss "+loss(x.Params)), x.Live(), x.Curve
	})
	p.Paragraph(
		when(slices.ContainsFunc(r, document.CompareResult.Sampled), fmt.Sprintf(
			"Intervals are at 95%%, and ± is half of one; a sample whose runs all agree has none. %sThe seed is %d.", samplersOf(r), j.Seed)),
		when(thin, thinNote),
		when(slices.ContainsFunc(r, document.CompareResult.MayFail), failureNote(false)),
		compareSettings(r, j), when(asymptotic, asymptoticNote(j)),
		when(r.Status() == document.Incomplete, "Incomplete: a limit or an interruption cut some rows short."))
}

func perNode(x document.CompareResult, total document.Number) string {
	return when(total != "", document.FloatNumber(total.Float()/float64(x.N)).Fixed(2))
}

// leadingFormula is the upper bound on T, or else the estimate, if there is either.
func leadingFormula(x document.CompareResult) document.Formula {
	i := slices.IndexFunc(x.Formulas, func(f document.Formula) bool { return f.Kind == analysis.Estimate })
	if f := x.UpperBound(analysis.Rounds); f.Name != "" || i < 0 {
		return f
	}
	return x.Formulas[i]
}

func samplersOf(r document.CompareReport) string {
	var names []analysis.Sampler
	for _, x := range r {
		if x.Sampler != "" && !slices.Contains(names, x.Sampler) {
			names = append(names, x.Sampler)
		}
	}
	return when(len(names) > 0, "Samplers: "+document.InWords(names)+". ")
}

// compareSettings says what each setting is, and for which protocols.
func compareSettings(r document.CompareReport, j *document.Job) string {
	var parts []string
	add := func(wanted bool, s model.Setting, text string) {
		var users []model.Protocol
		for _, x := range r {
			if x.Protocol.Uses(s) && !slices.Contains(users, x.Protocol) {
				users = append(users, x.Protocol)
			}
		}
		if all := !slices.ContainsFunc(r, func(x document.CompareResult) bool { return !x.Protocol.Uses(s) }); wanted && len(users) > 0 {
			parts = append(parts, text+when(!all, " in "+document.InWords(users)))
		}
	}
	add(true, model.SettingTies, fmt.Sprint("ties ", j.Ties))
	add(j.Timing != model.RandomLast, model.SettingTiming, fmt.Sprint("timing ", j.Timing))
	add(j.Delay != 0, model.SettingDelay, fmt.Sprint("delay ", j.Delay))
	add(j.Lists != model.Identical, model.SettingLists, fmt.Sprint(j.Lists, " lists"))
	add(true, model.SettingSelfCalls, when(j.NoSelfCalls, "no ")+"self-calls")
	add(j.Fanout > 1, model.SettingFanout, fmt.Sprint("fanout ", j.Fanout))
	add(j.Retry, model.SettingRetry, "retries")
	if len(j.Loss) == 1 {
		add(!j.Loss[0].IsZero(), model.SettingLoss, fmt.Sprint("loss ", j.Loss[0]))
	}
	add(shares(j) != "", model.SettingUntil, strings.TrimPrefix(shares(j), ", "))
	return when(len(parts) > 0, "Settings: "+strings.Join(parts, "; ")+".")
}
