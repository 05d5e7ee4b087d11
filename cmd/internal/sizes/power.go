package sizes

import (
	"math/bits"
	"strconv"
	"strings"
)

// AsPower reports whether n is a power of 2 or 10 that is large enough to read
// better as one.
func AsPower(n int) (base, exponent int, ok bool) {
	digits := strconv.Itoa(n)
	switch {
	case n <= 1e4:
	case bits.OnesCount(uint(n)) == 1:
		return 2, bits.TrailingZeros(uint(n)), true
	case strings.TrimRight(digits, "0") == "1":
		return 10, len(digits) - 1, true
	}
	return 0, 0, false
}
