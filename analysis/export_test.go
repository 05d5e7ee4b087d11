package analysis

import "github.com/rumorcheck/rumorcheck/model"

// PlanOf returns the method and the arithmetic that [Exact] starts with.
func PlanOf(p model.Params, opts Options) (Method, Arith, error) {
	plan, err := choosePlan(p, opts)
	return plan.method, plan.arith, err
}
