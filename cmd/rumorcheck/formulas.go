package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/rumorcheck/internal/page"
	"github.com/rumorcheck/rumorcheck/model"
)

// A formula is one of the paper's statements, evaluated.
type formula struct {
	Name       string               `json:"name"`
	Source     string               `json:"source"`
	Protocols  []model.Protocol     `json:"protocols"`
	Kind       analysis.FormulaKind `json:"kind"`
	Quantity   analysis.Quantity    `json:"quantity"`
	Asymptotic bool                 `json:"asymptotic"`
	Expression string               `json:"expression"`
	Condition  string               `json:"condition,omitzero"`
	Value      number               `json:"value"`
	// Within is the probability, or the share of the runs, with T ≤ Value.
	Within         number `json:"within,omitzero"`
	WithinFraction string `json:"within_fraction,omitzero"`
}

// formulasAt returns the formulas whose conditions the arguments meet.
func formulasAt(args analysis.FormulaArgs) (list []formula, err error) {
	all, err := analysis.Formulas(args)
	for _, f := range all {
		if f.Value.Known() {
			list = append(list, formula{
				Name: f.Name, Source: f.Source, Protocols: f.Protocols, Kind: f.Kind, Quantity: f.Quantity,
				Asymptotic: f.Asymptotic, Expression: f.Expression, Condition: f.Condition, Value: numberOf(f.Value),
			})
		}
	}
	return list, err
}

// formulasFor returns the formulas that are about p.
func (j *job) formulasFor(p model.Params) ([]formula, error) {
	list, err := formulasAt(j.formulaArgs(p))
	return slices.DeleteFunc(list, func(f formula) bool {
		return !slices.Contains(f.Protocols, p.Protocol) || f.Asymptotic && p.Delay != 0
	}), err
}

// lastRound returns the last round that is within the formula's value.
func (f formula) lastRound() int { return int(math.Floor(min(f.Value.float(), 1e15))) }

func (f formula) valueText() string {
	if f.Asymptotic {
		return f.Value.fixed(3)
	}
	return string(f.Value)
}

func (f formula) role() string { return fmt.Sprintf("%s, %s", f.Quantity, f.Kind) }

// asymptoticNote is the warning that goes with every table of formulas.
func (j *job) asymptoticNote() string {
	return fmt.Sprintf("ε = %g, h = %g. Asymptotic formulas speak of n → ∞, so no single n proves or refutes them.", j.Eps, j.H)
}

// layOutFormulas adds the formulas, with within as the heading of that figure.
func (j *job) layOutFormulas(p *page.Page, list []formula, within string) {
	t := p.Table("", "<formula", "<kind", "value", within, "<expression")
	for _, f := range list {
		t.Add(f.Name, f.role(), f.valueText(), f.Within.probability(), f.Expression)
	}
	if slices.ContainsFunc(list, func(f formula) bool { return f.Asymptotic }) {
		p.Paragraph(j.asymptoticNote())
	}
}

// asymptoticNames returns the names of the asymptotic formulas in the lists.
func asymptoticNames(lists ...[]formula) (names []string) {
	for _, f := range slices.Concat(lists...) {
		if f.Asymptotic && !slices.Contains(names, f.Name) {
			names = append(names, f.Name)
		}
	}
	return names
}

// named returns the formula of that name, or a zero one.
func named(list []formula, name string) formula {
	if i := slices.IndexFunc(list, func(f formula) bool { return f.Name == name }); i >= 0 {
		return list[i]
	}
	return formula{}
}

// A quantile is the least round T by which the broadcast is done with probability Q.
type quantile struct {
	Q float64 `json:"q"`
	T int     `json:"t"`
}

func quantilesOf(at func(q float64) (int, bool)) (list []quantile) {
	for _, q := range []float64{0.5, 0.9, 0.99, 0.999} {
		if t, ok := at(q); ok {
			list = append(list, quantile{q, t})
		}
	}
	return list
}

func quantileCell(list []quantile, q float64) any {
	if i := slices.IndexFunc(list, func(x quantile) bool { return x.Q == q }); i >= 0 {
		return list[i].T
	}
	return ""
}

func addQuantiles(t *page.Table, list []quantile) {
	for _, x := range list {
		t.Add(fmt.Sprintf("%.4g%% quantile", 100*x.Q), x.T)
	}
}
