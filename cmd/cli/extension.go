package cli

import (
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

// An Extension is what a program adds to rumorcheck. The zero value adds nothing.
type Extension struct {
	// Protocols are registered by [Main], so the program must not do so itself.
	Protocols []model.Definition
	// Claims are checked by default on each protocol that they apply to.
	Claims []exhaustive.Claim
}

// register fails if a definition is faulty or a name is taken.
func (e Extension) register() error {
	for _, d := range e.Protocols {
		if err := model.Register(d); err != nil {
			return err
		}
	}
	document.AddClaims(e.Claims...)
	return nil
}
