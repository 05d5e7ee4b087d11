package exhaustive

import (
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

func TestNoClaimIsCheckedOnAGraph(t *testing.T) {
	t.Parallel()
	p := model.Params{Protocol: model.PushLimited, N: 4, R: 2, Graph: model.Line}
	_, checking := Check(t.Context(), p, []Claim{patient}, Options{})
	_, auditing := patient.Audit(model.Trace{Params: p})
	for _, err := range []error{checking, auditing} {
		if err == nil || !strings.Contains(err.Error(), "every node call any other") {
			t.Errorf("got %v", err)
		}
	}
	for _, method := range searches {
		if method.Support.Check(model.Params{Protocol: model.Reversing, Graph: model.Line}) == nil {
			t.Errorf("the search %s takes a graph", method.Name)
		}
	}
	for _, c := range AllClaims() {
		if Feasible(model.Params{Protocol: model.Flood, N: 4}, []Claim{c}, Options{}) == nil {
			t.Errorf("%s can be checked on flood", c.name)
		}
	}
}
