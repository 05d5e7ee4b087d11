package page

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"maps"
	"regexp"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/codepoints"
)

// A Record is a row of CSV, by its columns' names.
type Record map[string]any

// With returns a new record with the cells of r and of the others.
func (r Record) With(others ...Record) Record {
	joined := maps.Clone(r)
	for _, other := range others {
		maps.Copy(joined, other)
	}
	return joined
}

var decimal = regexp.MustCompile(`^-?\d+(\.\d+)?(e[+-]?\d+)?$`)

// CSV returns the named columns of the records. A cell that a spreadsheet would
// take for a formula gets an apostrophe in front.
func CSV(columns []string, records []Record) ([]byte, error) {
	lines := [][]string{columns}
	for _, record := range records {
		line := make([]string, len(columns))
		for i, name := range columns {
			if record[name] != nil {
				line[i] = codepoints.Escape(fmt.Sprint(record[name]))
			}
			if strings.IndexAny(strings.TrimSpace(line[i]), "=+-@") == 0 && !decimal.MatchString(line[i]) {
				line[i] = "'" + line[i]
			}
		}
		lines = append(lines, line)
	}
	var out bytes.Buffer
	err := csv.NewWriter(&out).WriteAll(lines)
	return out.Bytes(), err
}
