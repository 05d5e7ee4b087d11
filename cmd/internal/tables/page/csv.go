package page

import (
	"bytes"
	"encoding/csv"
	"regexp"
	"strings"
)

var decimal = regexp.MustCompile(`^-?\d+(\.\d+)?(e[+-]?\d+)?$`)

// CSV returns the table with its headings. A cell that a spreadsheet would take
// for a formula gets an apostrophe in front.
func (t *Table) CSV() ([]byte, error) {
	records := [][]string{t.Headings}
	for _, row := range t.Rows {
		var record []string
		for _, cell := range row {
			if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 && !decimal.MatchString(cell) {
				cell = "'" + cell
			}
			record = append(record, cell)
		}
		records = append(records, record)
	}
	var out bytes.Buffer
	err := csv.NewWriter(&out).WriteAll(records)
	return out.Bytes(), err
}
