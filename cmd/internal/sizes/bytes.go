package sizes

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/dustin/go-humanize"
)

var (
	unitless = regexp.MustCompile(`^[\d.]+$`)
	// grouped has commas that can separate thousands. A single one can be decimal too.
	grouped = regexp.MustCompile(`^\d{1,3}(?:,\d{3})+(?:[^\d,]|$)`)
)

// Bytes reads an amount of memory. Without a unit it must be a million or more,
// as a smaller number was not meant as bytes.
func Bytes(text string) (int64, error) {
	text = strings.TrimSpace(text)
	bytes, err := humanize.ParseBytes(text) // which drops all commas
	pointed := strings.Replace(text, ",", ".", 1)
	commas := strings.Count(text, ",")
	switch {
	case err != nil || bytes == 0 || commas > 1 && !grouped.MatchString(text):
		return 0, errors.New("write an amount of memory like 512MiB or 8GB")
	case commas == 1 && grouped.MatchString(text):
		return 0, fmt.Errorf("the comma is ambiguous: write %s or %s", pointed, strings.Replace(text, ",", "", 1))
	case commas == 1:
		return 0, fmt.Errorf("that has a decimal comma: write %s", pointed)
	case bytes < 1e6 && unitless.MatchString(text):
		return 0, fmt.Errorf("that has no unit: write %sGB or %[1]sMB", text)
	}
	return int64(min(bytes, math.MaxInt64/4)), nil
}
