package tables

import (
	"fmt"
	"maps"
	"slices"
	"strings"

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
		columns, records = exactRecords(*r, &d.Job)
	case *document.LimitReport:
		columns, records = limitRecords(*r)
	case *document.BoundsReport:
		columns, records = boundsRecords(*r)
	case *document.SimulateReport:
		columns, records = simulateRecords(*r, &d.Job)
	case *document.CompareReport:
		columns, records = compareRecords(*r, &d.Job)
	case *document.TraceReport:
		columns, records = runRecords(*r)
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
	if d.Job.HasGraphFile() {
		names = append(names, addGraphFile(records, d)...)
	}
	return page.CSV(names, records)
}

// addGraphFile adds what only the graph's file tells, and returns the new columns.
func addGraphFile(records []page.Record, d *document.Document) (columns []string) {
	if r, ok := d.Results.(*document.TraceReport); ok {
		return addNodeNames(records, (*r)[0])
	}
	f := d.Job.GraphFile
	for i, record := range records {
		records[i] = record.With(page.Record{"graph_file": f.Name, "graph_directed": f.Directed, "graph_source": f.Source})
	}
	return []string{"graph_file", "graph_directed", "graph_source"}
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
	case *document.CheckReport, *document.CounterexampleReport:
		names = append(names, strings.Fields(faultColumns)...)
	}
	for _, q := range d.Job.Quantiles {
		names = append(names, unreachableColumn(q))
	}
	if d.Job.Coverage {
		names = append(names, strings.Fields(coverageColumns)...)
	}
	return names
}

func unreachableColumn(q float64) string { return fmt.Sprint("unreachable_", q) }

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

func intervalRecord(figure string, i *document.Interval) page.Record {
	if i == nil {
		return nil
	}
	return page.Record{figure + "_low": i.Low, figure + "_high": i.High}
}

func outcomeRecord(o document.Outcome, enough []document.Enough) page.Record {
	record := page.Record{"never": o.Never, "residue": o.Residue}
	record = record.With(intervalRecord("never", o.NeverInterval), intervalRecord("residue", o.ResidueInterval))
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
