package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

// Each function here gives the CSV of one kind of report: the names of its columns,
// separated by spaces, and its rows.

func checkRecords(r document.CheckReport) (columns string, records []page.Record) {
	for _, x := range r {
		records = append(records, paramRecord(x.Params).With(page.Record{
			"claim":        x.Claim,
			"tightened_by": x.TightenedBy,
			"verdict":      x.Verdict,
			"cases":        x.Cases,
			"tight":        x.Tight,
			"slack":        unlessNil(x.Slack),
			"states":       x.States,
			"method":       x.Method,
			"note":         noteOn(x),
			"covers":       covers(x.Claim),
		}))
	}
	return paramColumns + "claim tightened_by verdict cases tight slack states method note covers", records
}

func exactRecords(r document.ExactReport, j *document.Job) (columns string, records []page.Record) {
	for _, x := range r {
		whole := paramRecord(x.Params).With(page.Record{"incomplete": cmp.Or(x.Incomplete, x.TimeIncomplete)})
		if x.Incomplete == "" {
			whole = whole.With(outcomeRecord(x.ShownOutcome(), x.Enough), page.Record{
				"method":  x.Method,
				"arith":   x.Arith,
				"mean":    x.Mean,
				"std_dev": x.StdDev,
			})
		}
		rounds := lawRounds(x.Law)
		for _, row := range x.CDFRange {
			rounds[row.T] = page.Record{
				"least_mean":    x.MeanRange.Least,
				"greatest_mean": x.MeanRange.Greatest,
				"least_cdf":     row.Least,
				"greatest_cdf":  row.Greatest,
			}
		}
		records = append(records, byRound(whole, rounds, x.Live(), x.ShownCurve())...)
		records = append(records, coverageRecords(j, whole, x.Coverage)...)
	}
	if len(r) > 0 && r[0].Ties == model.AnyTies {
		return paramColumns + "method arith least_mean greatest_mean t least_cdf greatest_cdf incomplete" + faultColumns, records
	}
	return paramColumns + "method arith mean std_dev t p cdf survival fraction incomplete" + faultColumns + outcomeColumns, records
}

func limitRecords(r document.LimitReport) (columns string, records []page.Record) {
	for _, x := range r {
		whole := page.Record{
			"approximate": x.Approximate,
			"distance":    x.Distance,
			"rough":       x.Rough,
			"mean":        x.Mean,
			"std_dev":     x.StdDev,
		}
		whole = whole.With(paramRecord(x.Params), outcomeRecord(document.Outcome{}, x.Enough))
		records = append(records, byRound(whole, lawRounds(x.Law), x.Live(), nil)...)
	}
	return paramColumns + "approximate distance rough mean std_dev t p cdf survival", records
}

func boundsRecords(r document.BoundsReport) (columns string, records []page.Record) {
	for _, x := range r {
		add := func(name string, protocols, kind, quantity, value any, more ...page.Record) {
			record := page.Record{
				"n":          x.N,
				"r":          x.R,
				"name":       name,
				"protocols":  protocols,
				"kind":       kind,
				"quantity":   quantity,
				"asymptotic": true,
				"value":      value,
			}
			records = append(records, record.With(more...))
		}
		for _, f := range slices.Concat(x.Formulas, x.TightFormulas) {
			add(f.Name, document.InWords(f.Protocols), f.Kind, f.Quantity, f.Value, page.Record{
				"asymptotic": f.Asymptotic,
				"expression": f.Expression,
				"condition":  f.Condition,
				"source":     f.Source,
			})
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

func simulateRecords(r document.SimulateReport, j *document.Job) (columns string, records []page.Record) {
	for _, x := range r {
		whole := paramRecord(x.Params).With(outcomeRecord(x.Outcome.Shown(x.Mean), x.Enough), page.Record{
			"sampler":    x.Sampler,
			"seed":       x.Seed,
			"planned":    x.Planned,
			"runs":       x.Runs,
			"incomplete": x.Incomplete,
			"mean":       x.Mean,
			"margin_95":  x.Interval.Margin(),
			"too_thin":   strings.Join(x.TooThin, " "),
		})
		if x.Limit != nil {
			whole["approximate_limit_mean"] = x.Limit.Mean
		}
		rounds := map[int]page.Record{}
		for _, bin := range x.Histogram {
			rounds[bin.T] = page.Record{
				"count":   bin.Count,
				"share":   share(x, bin.Count),
				"exact_p": exactP(x, bin.T),
			}
		}
		records = append(records, byRound(whole, rounds, x.Params.Live(), x.ShownCurve())...)
		records = append(records, coverageRecords(j, whole, x.Coverage)...)
	}
	return paramColumns + "sampler seed planned runs incomplete mean margin_95 t count share exact_p" +
		faultColumns + outcomeColumns + sampledColumns + "approximate_limit_mean", records
}

func compareRecords(r document.CompareReport, j *document.Job) (columns string, records []page.Record) {
	gains := map[model.Params]page.Record{}
	thinGains := map[model.Params][]string{}
	for _, g := range r.Gains() {
		at := "_at_equal_" + string(g.Equal)
		saved, _ := g.Saved.Difference()
		share, _ := g.Share.Difference()
		gains[g.Params] = page.Record{
			"saved" + at:     saved,
			"margin_95" + at: g.Margin,
			"share" + at:     share,
		}.With(gains[g.Params])
		if g.TooThin {
			thinGains[g.Params] = append(thinGains[g.Params], "saved"+at)
		}
	}
	for _, x := range r {
		bound := x.UpperBound(analysis.Rounds)
		whole := paramRecord(x.Params).With(outcomeRecord(x.Outcome.Shown(x.Mean), nil), gains[x.Params], page.Record{
			"source":            x.Source,
			"runs":              unlessZero(x.Runs),
			"mean":              x.Mean,
			"margin_95":         x.Interval.Margin(),
			"mean_calls":        x.Calls,
			"mean_picks":        x.Picks,
			"rounds_bound":      bound.Value,
			"rounds_bound_name": bound.Name,
			"messages_bound":    x.UpperBound(analysis.Messages).Value,
			"incomplete":        x.Incomplete,
			"sampler":           x.Sampler,
			"too_thin":          strings.Join(slices.Concat(x.TooThin, thinGains[x.Params]), " "),
		})
		records = append(records, byRound(whole, map[int]page.Record{}, x.Live(), x.ShownCurve())...)
		records = append(records, coverageRecords(j, whole, x.Coverage)...)
	}
	return `protocol n r source runs mean margin_95 mean_calls mean_picks rounds_bound messages_bound incomplete rounds_bound_name sampler
		saved_at_equal_randomness margin_95_at_equal_randomness share_at_equal_randomness
		saved_at_equal_messages margin_95_at_equal_messages share_at_equal_messages
		delay timing ties lists self_calls` + faultColumns + "t" + outcomeColumns + sampledColumns, records
}

func counterexampleRecords(r document.CounterexampleReport) (columns string, records []page.Record) {
	for _, x := range r {
		records = append(records, paramRecord(x.Trace.Params).With(page.Record{
			"claim":        x.Claim,
			"tightened_by": x.TightenedBy,
			"violated":     x.Violated,
			"round":        x.Round,
			"origin":       x.Origin,
			"node":         x.Node,
			"deadline":     x.Deadline,
			"informed":     x.Informed,
			"finding":      x.Finding,
		}))
	}
	return paramColumns + "claim tightened_by violated round origin node deadline informed finding", records
}
