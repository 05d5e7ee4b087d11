package solve

import "github.com/rumorcheck/rumorcheck/model"

// SymmetricHint ends the error for a protocol that has too many states. It is empty
// unless that is a user's definition which could still say that it is Symmetric.
func SymmetricHint(p model.Protocol) string {
	if p.HasForecast() || p.IsMachine() || p.Symmetric() {
		return ""
	}
	return "; if its rules go by no node's number, Definition.Symmetric leaves far fewer states"
}
