package document

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/exhaustive"
)

// The claims that this binary knows besides [exhaustive.AllClaims].
var (
	extraClaims = exhaustive.ExtraClaims()
	usersClaims []exhaustive.Claim
)

// AddClaim makes a user's claim known to [Claims] and [ClaimNamed], and so lets files
// about it be opened. It takes the place of an extra claim of its name, which the
// releases left free. It must be called before any other function.
func AddClaim(c exhaustive.Claim) error {
	taken := slices.Concat(exhaustive.AllClaims(), usersClaims)
	if other, err := exhaustive.ClaimAmong(taken, c.Name()); err == nil {
		return fmt.Errorf("cannot add the claim %q: the name is taken by %s", c.Name(), other.Name())
	}
	if namesake, err := exhaustive.ClaimAmong(extraClaims, c.Name()); err == nil {
		extraClaims = slices.DeleteFunc(extraClaims, named(namesake.Name()))
	}
	usersClaims = append(usersClaims, c)
	return nil
}

// Claims returns [exhaustive.AllClaims], the [ExtraClaims] and the [UsersClaims].
func Claims() []exhaustive.Claim {
	return slices.Concat(exhaustive.AllClaims(), extraClaims, usersClaims)
}

// ExtraClaims returns those of [exhaustive.ExtraClaims] that no user's claim has replaced.
func ExtraClaims() []exhaustive.Claim { return slices.Clone(extraClaims) }

// UsersClaims returns the claims that were added.
func UsersClaims() []exhaustive.Claim { return slices.Clone(usersClaims) }

// ClaimNamed returns the claim that a file names.
func ClaimNamed(name string) (exhaustive.Claim, error) {
	if i := slices.IndexFunc(usersClaims, named(name)); i >= 0 {
		return usersClaims[i], nil
	}
	builtIn := slices.Concat(exhaustive.AllClaims(), extraClaims)
	if c, err := exhaustive.ClaimAmong(builtIn, name); err == nil {
		return c, nil
	}
	return exhaustive.Claim{}, lacking("claim", name)
}

// isExtra reports whether a name in a file stands for one of the [ExtraClaims].
func isExtra(name string) bool {
	_, err := exhaustive.ClaimAmong(extraClaims, name)
	return err == nil
}

func named(name string) func(exhaustive.Claim) bool {
	return func(c exhaustive.Claim) bool { return c.Name() == name }
}

// lacking explains a name that only another binary knows.
func lacking(kind, name string) error {
	return fmt.Errorf("it needs the %s %.60q, which this binary lacks: open it with the program that defines that %s", kind, name, kind)
}
