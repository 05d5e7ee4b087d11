package tables

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

// Programs may read columns by position, so a released column keeps its place.
// A setting that these lists lack gets a column from [laterSettingColumns].
const (
	paramColumns   = "protocol n r delay timing ties lists self_calls "
	faultColumns   = " loss retry crashed fanout until "
	outcomeColumns = " never residue informed "
	sampledColumns = " never_low never_high residue_low residue_high "
)

// CSV returns the results as one flat table.
func CSV(d *document.Document) ([]byte, error) {
	var columns string
	var records []page.Record
	switch r := d.Results.(type) {
	case *document.CheckReport:
		columns, records = checkRecords(*r)
	case *document.ExactReport:
		columns, records = exactRecords(*r)
	case *document.LimitReport:
		columns, records = limitRecords(*r)
	case *document.BoundsReport:
		columns, records = boundsRecords(*r)
	case *document.SimulateReport:
		columns, records = simulateRecords(*r)
	case *document.CompareReport:
		columns, records = compareRecords(*r)
	case *document.TraceReport:
		columns, records = traceRecords(*r)
	case *document.CounterexampleReport:
		columns, records = counterexampleRecords(*r)
	default:
		return nil, fmt.Errorf("the results of %s have no CSV", d.Command)
	}
	names := strings.Fields(columns)
	for _, q := range d.Job.Quantiles {
		names = append(names, enoughColumn(q))
	}
	names = append(names, lastColumns(d)...)
	if slices.Contains(names, "protocol") { // each row has parameters
		names = append(names, laterSettingColumns()...)
	}
	return page.CSV(names, records)
}

// laterSettingColumns go after all others, in the order of [model.Settings].
func laterSettingColumns() (names []string) {
	placed := strings.Fields(paramColumns + faultColumns)
	for _, s := range model.Settings() {
		if !slices.Contains(placed, settingColumn(s)) {
			names = append(names, settingColumn(s))
		}
	}
	return names
}

func settingColumn(s model.Setting) string { return strings.ReplaceAll(string(s), "-", "_") }

// lastColumns follow those of the quantiles, which must keep their positions too.
func lastColumns(d *document.Document) (names []string) {
	switch d.Results.(type) {
	case *document.SimulateReport, *document.CompareReport:
		names = append(names, "too_thin")
	}
	for _, q := range d.Job.Quantiles {
		names = append(names, unreachableColumn(q))
	}
	return names
}

func unreachableColumn(q float64) string { return fmt.Sprint("unreachable_", q) }

func atEqual(g document.Gain) string { return "_at_equal_" + string(g.Equal) }

// probabilityCell gives q with all its digits, if they end.
func probabilityCell(q model.Probability) string {
	if _, ends := q.Rat().FloatPrec(); ends {
		return q.String()
	}
	return document.FloatNumber(q.Float64()).BelowOne().String()
}

func enoughColumn(q float64) string { return fmt.Sprint("rounds_for_", q) }

// paramRecord leaves out the settings that the protocol has no use for.
func paramRecord(p model.Params) page.Record {
	record := page.Record{"protocol": p.Protocol, "n": p.N}
	for _, d := range model.Descriptions() {
		if !p.Protocol.Uses(d.Setting) {
			continue
		}
		value := d.Value(p)
		if q, ok := value.(model.Probability); ok {
			value = probabilityCell(q)
		}
		record[settingColumn(d.Setting)] = value
	}
	return record
}

func outcomeRecord(o document.Outcome, enough []document.Enough) page.Record {
	record := page.Record{"never": o.Never, "residue": o.Residue}
	for name, i := range map[string]*document.Interval{"never": o.NeverInterval, "residue": o.ResidueInterval} {
		if i != nil {
			record[name+"_low"], record[name+"_high"] = i.Low, i.High
		}
	}
	for _, e := range enough {
		record[enoughColumn(e.Q)] = unlessNil(e.T)
		record[unreachableColumn(e.Q)] = e.Unreachable
	}
	return record
}

// byRound returns a record for each round that has figures or a point of the
// curve, or else one for the result as a whole.
func byRound(whole page.Record, rounds map[int]page.Record, live int, curve []document.CurvePoint) (records []page.Record) {
	for _, point := range curve {
		rounds[point.T] = page.Record{"informed": point.Informed.StringOutOf(live)}.With(rounds[point.T])
	}
	for _, t := range slices.Sorted(maps.Keys(rounds)) {
		records = append(records, whole.With(rounds[t], page.Record{"t": t}))
	}
	if len(records) == 0 {
		return []page.Record{whole}
	}
	return records
}

func lawRounds(l document.Law) map[int]page.Record {
	rounds := map[int]page.Record{}
	l, _ = l.Shown(nil)
	for _, row := range l.PMF {
		rounds[row.T] = page.Record{"p": row.P, "cdf": row.CDF, "survival": row.Survival, "fraction": row.Fraction}
	}
	return rounds
}

func checkRecords(r document.CheckReport) (columns string, records []page.Record) {
	for _, x := range r {
		records = append(records, paramRecord(x.Params).With(page.Record{
			"claim": x.Claim, "tightened_by": x.TightenedBy, "verdict": x.Verdict, "cases": x.Cases, "tight": x.Tight,
			"slack": unlessNil(x.Slack), "states": x.States, "method": x.Method, "note": noteOn(x), "covers": covers(x.Claim),
		}))
	}
	return paramColumns + "claim tightened_by verdict cases tight slack states method note covers", records
}

func exactRecords(r document.ExactReport) (columns string, records []page.Record) {
	for _, x := range r {
		whole, rounds := paramRecord(x.Params).With(page.Record{"incomplete": x.Incomplete}), lawRounds(x.Law)
		if x.Incomplete == "" {
			whole = whole.With(page.Record{"method": x.Method, "arith": x.Arith, "mean": x.Mean, "std_dev": x.StdDev}, outcomeRecord(x.Outcome.Shown(x.Mean), x.Enough))
		}
		for _, row := range x.CDFRange {
			rounds[row.T] = page.Record{"least_mean": x.MeanRange.Least, "greatest_mean": x.MeanRange.Greatest, "least_cdf": row.Least, "greatest_cdf": row.Greatest}
		}
		records = append(records, byRound(whole, rounds, x.Live(), x.Curve)...)
	}
	if len(r) > 0 && r[0].Ties == model.AnyTies {
		return paramColumns + "method arith least_mean greatest_mean t least_cdf greatest_cdf incomplete" + faultColumns, records
	}
	return paramColumns + "method arith mean std_dev t p cdf survival fraction incomplete" + faultColumns + outcomeColumns, records
}

func limitRecords(r document.LimitReport) (columns string, records []page.Record) {
	for _, x := range r {
		whole := page.Record{"approximate": x.Approximate, "distance": x.Distance, "rough": x.Rough, "mean": x.Mean, "std_dev": x.StdDev}
		records = append(records, byRound(whole.With(paramRecord(x.Params), outcomeRecord(document.Outcome{}, x.Enough)), lawRounds(x.Law), x.Live(), nil)...)
	}
	return paramColumns + "approximate distance rough mean std_dev t p cdf survival", records
}

func boundsRecords(r document.BoundsReport) (columns string, records []page.Record) {
	for _, x := range r {
		add := func(name string, protocols, kind, quantity, value any, more ...page.Record) {
			record := page.Record{"n": x.N, "r": x.R, "name": name, "protocols": protocols, "kind": kind, "quantity": quantity, "asymptotic": true, "value": value}
			records = append(records, record.With(more...))
		}
		for _, f := range x.Formulas {
			add(f.Name, document.InWords(f.Protocols), f.Kind, f.Quantity, f.Value,
				page.Record{"asymptotic": f.Asymptotic, "expression": f.Expression, "condition": f.Condition, "source": f.Source})
		}
		for _, b := range x.BestR {
			add("best-r", b.Protocol, "", "trials", b.R)
		}
		for _, gain := range x.Improvements {
			add("ratio", gain.Over, "", "ratio", gain.Ratio)
			add("ratio-limit", gain.Over, "", "ratio", gain.Limit)
		}
		for _, l := range x.Limits {
			add("limit-mean", l.Protocol, "approximation", analysis.Rounds, l.Mean, page.Record{"distance": l.Distance})
		}
		for _, e := range x.EnoughR {
			add("enough-r", e.Protocol, "approximation", "trials", e.R, page.Record{"distance": e.Distance})
		}
	}
	return "n r name protocols kind quantity asymptotic value expression condition source distance", records
}

func simulateRecords(r document.SimulateReport) (columns string, records []page.Record) {
	for _, x := range r {
		whole := paramRecord(x.Params).With(outcomeRecord(x.Outcome.Shown(x.Mean), x.Enough), page.Record{
			"sampler": x.Sampler, "seed": x.Seed, "planned": x.Planned, "runs": x.Runs, "incomplete": x.Incomplete, "mean": x.Mean, "margin_95": x.Interval.Margin(),
			"too_thin": thinList(x.TooThin, nil),
		})
		if x.Limit != nil {
			whole["approximate_limit_mean"] = x.Limit.Mean
		}
		rounds := map[int]page.Record{}
		for _, bin := range x.Histogram {
			rounds[bin.T] = page.Record{"count": bin.Count, "share": share(x, bin.Count), "exact_p": exactP(x, bin.T)}
		}
		records = append(records, byRound(whole, rounds, x.Params.Live(), x.Outcome.Curve)...)
	}
	return paramColumns + "sampler seed planned runs incomplete mean margin_95 t count share exact_p" +
		faultColumns + outcomeColumns + sampledColumns + "approximate_limit_mean", records
}

func compareRecords(r document.CompareReport) (columns string, records []page.Record) {
	gains := map[model.Params]page.Record{}
	gainsOf := map[model.Params][]document.Gain{}
	for _, g := range r.Gains() {
		at := atEqual(g)
		saved, _ := g.Saved.Difference()
		share, _ := g.Share.Difference()
		gains[g.Params] = page.Record{"saved" + at: saved, "margin_95" + at: g.Margin, "share" + at: share}.With(gains[g.Params])
		gainsOf[g.Params] = append(gainsOf[g.Params], g)
	}
	for _, x := range r {
		bound := x.UpperBound(analysis.Rounds)
		whole := paramRecord(x.Params).With(outcomeRecord(x.Outcome.Shown(x.Mean), nil), gains[x.Params], page.Record{
			"source": x.Source, "runs": unlessZero(x.Runs), "mean": x.Mean, "margin_95": x.Interval.Margin(), "mean_calls": x.Calls, "mean_picks": x.Picks,
			"rounds_bound": bound.Value, "rounds_bound_name": bound.Name, "messages_bound": x.UpperBound(analysis.Messages).Value,
			"incomplete": x.Incomplete, "sampler": x.Sampler, "too_thin": thinList(x.TooThin, gainsOf[x.Params]),
		})
		records = append(records, byRound(whole, map[int]page.Record{}, x.Live(), x.Curve)...)
	}
	return `protocol n r source runs mean margin_95 mean_calls mean_picks rounds_bound messages_bound incomplete rounds_bound_name sampler
		saved_at_equal_randomness margin_95_at_equal_randomness share_at_equal_randomness
		saved_at_equal_messages margin_95_at_equal_messages share_at_equal_messages
		delay timing ties lists self_calls` + faultColumns + "t" + outcomeColumns + sampledColumns, records
}

func traceRecords(r document.TraceReport) (columns string, records []page.Record) {
	for _, c := range r[0].Calls {
		records = append(records, page.Record{
			"round": c.Round, "caller": c.Caller, "mode": c.Mode, "trial": c.Trial, "target": c.Target, "success": c.Success, "lost": c.Lost, "dead": c.Dead,
		})
	}
	return "round caller mode trial target success lost dead", records
}

func counterexampleRecords(r document.CounterexampleReport) (columns string, records []page.Record) {
	for _, x := range r {
		records = append(records, paramRecord(x.Trace.Params).With(page.Record{
			"claim": x.Claim, "tightened_by": x.TightenedBy, "violated": x.Violated, "round": x.Round, "origin": x.Origin,
			"node": x.Node, "deadline": x.Deadline, "informed": x.Informed, "finding": x.Finding,
		}))
	}
	return paramColumns + "claim tightened_by violated round origin node deadline informed finding", records
}
