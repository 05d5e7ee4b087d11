package cli

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

// An Extension is what a program adds to rumorcheck. The zero value adds nothing.
type Extension struct {
	// Protocols are registered by [Main], so the program must not do so itself.
	Protocols []model.Definition
	// Machines are registered in the same way. Each is a [model.Machine].
	Machines []model.AnyMachine
	// Claims are checked by default on each protocol that they apply to. One that
	// has the name of one of [exhaustive.ExtraClaims] takes its place.
	Claims []exhaustive.Claim
}

// register fails if a definition has a bug or a name is taken.
func (e Extension) register() error {
	for _, d := range e.Protocols {
		if err := model.Register(d); err != nil {
			return err
		}
	}
	for _, m := range e.Machines {
		if m == nil {
			return errors.New("cannot define a machine that is nil")
		}
		if err := m.Register(); err != nil {
			return err
		}
	}
	for _, c := range e.Claims {
		if !claimName.MatchString(c.Name()) || strings.EqualFold(c.Name(), "all") {
			return fmt.Errorf(`cannot add the claim %q: a name is letters, digits, spaces, points, hyphens and underscores, `+
				`begins with a letter or a digit, and is not "all"`, c.Name())
		}
		if err := document.AddClaim(c); err != nil {
			return err
		}
	}
	return nil
}

// aboutExtension returns the paragraph of the help on what the program has added, or "".
func aboutExtension() string {
	protocols := slices.DeleteFunc(model.Protocols(), model.Protocol.BuiltIn)
	var claims []string
	for _, c := range document.UsersClaims() {
		claims = append(claims, c.Name())
	}
	if len(protocols) == 0 && len(claims) == 0 {
		return ""
	}
	text := "This program is rumorcheck with additions of its own.\n"
	if len(protocols) > 0 {
		text += "  Protocols: " + document.InWords(protocols) + "\n"
	}
	if len(claims) > 0 {
		text += "  Claims: " + document.InWords(claims) + "\n"
	}
	text += "Select a protocol with --protocol, as the default stays reversing.\n"
	if len(claims) > 0 {
		text += "Check takes these claims wherever they apply, or those that --claim names.\n"
	}
	return text + "\n"
}

// claimName matches what can stand in a list after --claim, and in the name of a file.
var claimName = regexp.MustCompile(`^[\pL\pN][\pL\pN ._-]*$`)
