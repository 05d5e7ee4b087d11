package tables

import (
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

// historyColumns follow those of the calls, in the trace of a machine.
const historyColumns = " event node state informed heads out_of result"

// runRecords has a record for each call. For a machine, the calls of each round are
// followed by its coins and its changes of state.
func runRecords(r document.TraceReport) (columns string, records []page.Record) {
	columns, calls := traceRecords(r)
	x := r[0]
	if !x.Protocol.IsMachine() {
		return columns, calls
	}
	next := 0
	for round := range x.Time + 1 {
		for ; next < len(calls) && x.Calls[next].Round == round; next++ {
			records = append(records, calls[next].With(page.Record{"event": "call"}))
		}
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
	return columns + historyColumns, records
}
