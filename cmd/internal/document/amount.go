package document

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/sizes"
)

// An Amount is a number of nodes, or a percentage of them that each n resolves
// for itself. The zero Amount was not given.
type Amount struct{ text string }

var percentage = regexp.MustCompile(`^(\d{1,3}(?:\.\d{1,18})?|\.\d{1,18}) ?%$`)

// UnmarshalText reads a count such as 12 or 2^10, or a percentage such as 99.9%.
func (a *Amount) UnmarshalText(data []byte) error {
	text := strings.TrimSpace(string(data))
	pointed := strings.Replace(text, ",", ".", 1)
	if m := percentage.FindStringSubmatch(pointed); m != nil {
		a.text = m[1] + "%"
		if a.share().Cmp(big.NewRat(1, 1)) > 0 {
			return fmt.Errorf("%s is more than all nodes", text)
		}
		return nil
	}
	count, err := sizes.Number(text)
	if err == nil && count >= 0 {
		a.text = strconv.Itoa(count)
		return nil
	}
	share, err := strconv.ParseFloat(pointed, 64)
	if err == nil && share > 0 && share < 1 {
		return fmt.Errorf("%s is not a whole number of nodes: was %s meant?", text, Level(share))
	}
	return fmt.Errorf("%.40q is neither a number of nodes, such as 12, nor a percentage, such as 10%%", text)
}

// MarshalText returns the text of [Amount.String].
func (a Amount) MarshalText() ([]byte, error) { return []byte(a.text), nil }

// String returns the count or the percentage, or "" for the zero Amount.
func (a Amount) String() string { return a.text }

// share returns a percentage as a fraction, and nil for a count.
func (a Amount) share() *big.Rat {
	digits, ok := strings.CutSuffix(a.text, "%")
	if !ok {
		return nil
	}
	share, _ := new(big.Rat).SetString(digits + "e-2")
	return share
}

// A rounding says where a share that is no whole number of nodes goes.
type rounding int

const (
	roundDown rounding = iota
	roundUp
)

// of returns the amount out of so many nodes.
func (a Amount) of(nodes int, round rounding) int {
	share := a.share()
	if share == nil {
		count, _ := strconv.Atoi(a.text)
		return count
	}
	share.Mul(share, big.NewRat(int64(nodes), 1))
	count := int(new(big.Int).Div(share.Num(), share.Denom()).Int64())
	if round == roundUp && !share.IsInt() {
		count++
	}
	return count
}
