package cli

import (
	"fmt"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

// chooseClaims returns the named claims in the order of the help, and notes them in j.
// It tells of each of the program's own claims that a group leaves out. The cell is
// any of the job's.
func (a *app) chooseClaims(j *document.Job, names []string, cell model.Params) (claims []exhaustive.Claim, err error) {
	chosen := map[string]bool{}
	crashes := j.Crashed != (document.Amount{})
	fits := func(c exhaustive.Claim) bool { return !crashes || c.TakesCrashes() }
	// A group leaves out what does not apply, where a name is an error.
	group := func(claims []exhaustive.Claim) {
		for _, c := range claims {
			chosen[c.Name()] = chosen[c.Name()] || c.AppliesTo(j.Protocol) && fits(c)
		}
	}
	wantsOwn := len(names) == 0
	if len(names) == 0 {
		group(exhaustive.DefaultClaims())
		group(document.UsersClaims())
	}
	for _, name := range names {
		c, unknown := exhaustive.ClaimAmong(document.Claims(), name)
		_, notAll := model.ParseName("claim", name, []string{"all"})
		switch {
		case unknown == nil && !fits(c):
			return nil, fmt.Errorf("%s cannot be checked with crashed nodes: leave out the claim, or --crashed", c.Name())
		case unknown == nil:
			chosen[c.Name()] = true
		case notAll == nil:
			wantsOwn = true
			group(exhaustive.AllClaims())
			group(document.UsersClaims())
			if crashes { // those that take crashes stand in for the paper's
				group(document.ExtraClaims())
			}
		default:
			return nil, fmt.Errorf("%w, or all", unknown)
		}
	}
	for _, c := range document.Claims() {
		if chosen[c.Name()] {
			claims = append(claims, c.Tightened(j.Tighten))
			j.Claims = append(j.Claims, c.Name())
		}
	}
	for _, c := range document.UsersClaims() {
		if wantsOwn && !chosen[c.Name()] {
			a.note("not checked: %v", whyLeftOut(c, cell))
		}
	}
	if len(claims) == 0 && j.Protocol.IsMachine() {
		return nil, fmt.Errorf("no claim of this program applies to the machine %s: write one about how many nodes are in each state "+
			"with exhaustive.NewCensusClaim, and hand it to cli.Main in Extension.Claims", j.Protocol)
	}
	if len(claims) == 0 { // the checker does not take the protocol, and says so
		return nil, exhaustive.Feasible(cell, exhaustive.DefaultClaims(), exhaustive.Options{})
	}
	return claims, nil
}

// whyLeftOut names a claim that a group has left out, with the reason.
func whyLeftOut(c exhaustive.Claim, cell model.Params) error {
	if c.AppliesTo(cell.Protocol) {
		return fmt.Errorf("%s cannot be checked with crashed nodes", c.Name())
	}
	return exhaustive.Feasible(cell, []exhaustive.Claim{c}, exhaustive.Options{})
}
