package tables

import (
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

// runRecords has a record for each call. For a machine, the calls of each round are
// followed by its coins and its changes of state.
func runRecords(r document.TraceReport) (columns string, records []page.Record) {
	const callColumns = "round caller mode trial target success lost dead"
	x := r[0]
	for _, c := range x.Calls {
		records = append(records, page.Record{
			"round":   c.Round,
			"event":   "call",
			"caller":  c.Caller,
			"mode":    c.Mode,
			"trial":   c.Trial,
			"target":  c.Target,
			"success": c.Success,
			"lost":    c.Lost,
			"dead":    c.Dead,
		})
	}
	if !x.Protocol.IsMachine() {
		return callColumns, records
	}
	for round := range x.Time + 1 {
		events := x.In(round)
		for _, t := range events.Tosses {
			records = append(records, page.Record{
				"round":  round,
				"event":  "coin",
				"node":   t.Node,
				"heads":  t.Heads,
				"out_of": t.OutOf,
				"result": t.Result,
			})
		}
		for _, c := range events.Changes {
			records = append(records, page.Record{
				"round":    round,
				"event":    "state",
				"node":     c.Node,
				"state":    c.Name,
				"informed": c.Informed,
			})
		}
	}
	slices.SortStableFunc(records, func(a, b page.Record) int { return a["round"].(int) - b["round"].(int) })
	return callColumns + " event node state informed heads out_of result", records
}

// addNodeNames puts a name beside each number of a node, and returns the new columns.
func addNodeNames(records []page.Record, x document.TraceResult) (columns []string) {
	numbered := []string{"caller", "target"}
	if x.Protocol.IsMachine() {
		numbered = append(numbered, "node")
	}
	for _, column := range numbered {
		columns = append(columns, column+"_name")
		for _, record := range records {
			if u, ok := record[column].(int); ok {
				record[column+"_name"] = x.GraphNodes[u].Name
			}
		}
	}
	return columns
}
