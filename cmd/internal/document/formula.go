package document

import (
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Formula is one of the paper's statements, evaluated.
type Formula struct {
	Name       string               `json:"name"`
	Source     string               `json:"source"`
	Protocols  []model.Protocol     `json:"protocols"`
	Kind       analysis.FormulaKind `json:"kind"`
	Quantity   analysis.Quantity    `json:"quantity"`
	Asymptotic bool                 `json:"asymptotic"`
	Expression string               `json:"expression"`
	Condition  string               `json:"condition,omitzero"`
	Value      Number               `json:"value"`
	// Within is the probability, or the share of the runs, with T ≤ Value.
	Within         Number `json:"within,omitzero"`
	WithinFraction string `json:"within_fraction,omitzero"`
}

// formulasOf returns those of the formulas whose conditions are met.
func formulasOf(all []analysis.Formula, err error) ([]Formula, error) {
	list := []Formula{}
	for _, f := range all {
		if f.Value.Known() {
			list = append(list, Formula{
				Name: f.Name, Source: f.Source, Protocols: f.Protocols, Kind: f.Kind, Quantity: f.Quantity,
				Asymptotic: f.Asymptotic, Expression: f.Expression, Condition: f.Condition, Value: numberOf(f.Value),
			})
		}
	}
	return list, err
}

// formulasFor returns the formulas that are about p.
func (j *Job) formulasFor(p model.Params) ([]Formula, error) {
	return formulasOf(analysis.FormulasFor(p, j.Eps, j.H))
}

// laterFormulas are those that a file of the first release does not have.
var laterFormulas = []string{"pull-estimate", "push-pull-estimate"}

// asSaved returns the derived formulas without the later ones that a file lacks.
// It also gives the saved ones their words, which a change of encoding may have spoilt.
func asSaved(derived, saved []Formula) []Formula {
	for i := range saved {
		if f := Named(derived, saved[i].Name); f.Name != "" {
			saved[i].Source = f.Source
			saved[i].Expression = f.Expression
			saved[i].Condition = f.Condition
		}
	}
	return slices.DeleteFunc(derived, func(f Formula) bool {
		isSaved := Named(saved, f.Name).Name != ""
		return slices.Contains(laterFormulas, f.Name) && !isSaved
	})
}

// lastRound returns the last round that is within the formula's value.
func (f Formula) lastRound() int {
	const afterAnyRound = 1e15 // keeps a huge value within an int
	return int(math.Floor(min(f.Value.Float(), afterAnyRound)))
}

// AsymptoticNames returns the names of the asymptotic formulas in the lists.
func AsymptoticNames(lists ...[]Formula) (names []string) {
	for _, f := range slices.Concat(lists...) {
		if f.Asymptotic && !slices.Contains(names, f.Name) {
			names = append(names, f.Name)
		}
	}
	return names
}

// Named returns the formula of that name, or a zero one.
func Named(list []Formula, name string) Formula {
	if i := slices.IndexFunc(list, func(f Formula) bool { return f.Name == name }); i >= 0 {
		return list[i]
	}
	return Formula{}
}
