package document

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive"
)

// claims are those that this binary knows.
var claims = StockClaims()

// StockClaims returns the claims that every binary knows.
func StockClaims() []exhaustive.Claim {
	return append(exhaustive.AllClaims(), exhaustive.RepairedClaims()...)
}

// AddClaims makes users' claims known to [Claims] and [ClaimNamed], and so lets
// files about them be opened. It must be called before any other function.
func AddClaims(more ...exhaustive.Claim) { claims = append(claims, more...) }

// Claims returns the [StockClaims], and then those that were added.
func Claims() []exhaustive.Claim { return slices.Clone(claims) }

// ClaimNamed returns the claim that a file names.
func ClaimNamed(name string) (exhaustive.Claim, error) {
	if i := slices.IndexFunc(claims, func(c exhaustive.Claim) bool { return c.Name() == name }); i >= 0 {
		return claims[i], nil
	}
	if c, err := exhaustive.ClaimNamed(name); err == nil {
		return c, nil
	}
	return exhaustive.Claim{}, lacking("claim", name)
}

// lacking explains a name that only another binary knows.
func lacking(kind, name string) error {
	return fmt.Errorf("it needs the %s %.60q, which this binary lacks: open it with the program that defines that %s", kind, name, kind)
}
