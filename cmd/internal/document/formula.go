package document

import (
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// A Formula is an [analysis.Formula] whose condition is met.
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

// tightFormulas names the formulas that no release has.
var tightFormulas = []string{"reversing-tight", "hybrid-tight"}

// IsTight reports whether f is a tight formula.
func (f Formula) IsTight() bool { return slices.Contains(tightFormulas, f.Name) }

// A FormulaSet holds the formulas of a result. The tight ones have a field of their
// own: a release skips that, but would refuse a file that had them among the others.
type FormulaSet struct {
	Formulas      []Formula `json:"formulas,omitzero"`
	TightFormulas []Formula `json:"tight_formulas,omitzero"`
}

func formulaSetOf(list []Formula) FormulaSet {
	set := FormulaSet{Formulas: []Formula{}}
	for _, f := range list {
		if f.IsTight() {
			set.TightFormulas = append(set.TightFormulas, f)
		} else {
			set.Formulas = append(set.Formulas, f)
		}
	}
	return set
}

// AllFormulas returns a copy of the formulas, with the tight ones first.
func (s FormulaSet) AllFormulas() []Formula { return slices.Concat(s.TightFormulas, s.Formulas) }

// noteWithin gives each formula about rounds the probability that T is within it.
func (s FormulaSet) noteWithin(doneBy func(round int) (p Number, fraction string)) {
	for _, list := range [][]Formula{s.Formulas, s.TightFormulas} {
		for i, f := range list {
			if f.Quantity == analysis.Rounds {
				list[i].Within, list[i].WithinFraction = doneBy(f.lastRound())
			}
		}
	}
}

// formulasOf returns those of the formulas whose conditions are met.
func formulasOf(all []analysis.Formula, err error) (FormulaSet, error) {
	var list []Formula
	for _, f := range all {
		if f.Value.Known() {
			list = append(list, Formula{
				Name: f.Name, Source: f.Source, Protocols: f.Protocols, Kind: f.Kind, Quantity: f.Quantity,
				Asymptotic: f.Asymptotic, Expression: f.Expression, Condition: f.Condition, Value: numberOf(f.Value),
			})
		}
	}
	return formulaSetOf(list), err
}

// formulasFor returns the formulas that are about p.
func (j *Job) formulasFor(p model.Params) (FormulaSet, error) {
	return formulasOf(analysis.FormulasFor(p, j.Eps, j.H))
}

// laterFormulas are those that a file of the first release does not have.
var laterFormulas = append([]string{"pull-estimate", "push-pull-estimate"}, tightFormulas...)

// asSaved returns the formulas of s without the later ones that a file lacks.
// It also gives the saved ones their words, which a change of encoding may have spoilt.
func (s FormulaSet) asSaved(saved FormulaSet) FormulaSet {
	others := listAsSaved(s.Formulas, saved.Formulas)
	tight := listAsSaved(s.TightFormulas, saved.TightFormulas)
	return formulaSetOf(slices.Concat(others, tight))
}

func listAsSaved(derived, saved []Formula) []Formula {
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
