package tables

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/sizes"
	"github.com/rumorcheck/rumorcheck/model"
)

// unlessZero returns x, or nothing for a cell if x is zero.
func unlessZero[T comparable](x T) any {
	if x == *new(T) {
		return ""
	}
	return x
}

// unlessNil returns *x, or nothing for a cell if x is nil.
func unlessNil[T any](x *T) any {
	if x == nil {
		return ""
	}
	return *x
}

// when returns the text, or "" unless it is wanted.
func when(wanted bool, text string) string {
	if wanted {
		return text
	}
	return ""
}

// size writes a large power of 2 or 10 as a power.
func size(n int) string {
	if base, exponent, ok := sizes.AsPower(n); ok {
		return fmt.Sprint(base, "^", exponent)
	}
	return strconv.Itoa(n)
}

// brief gives a share with three significant digits.
func brief(x document.Number) string { return x.Brief(3) }

// difference prints a gain by a rule, unless rounding may be all there is to it.
func difference(x document.Number, rule func(document.Number) string) string {
	known, distinct := x.Difference()
	if !distinct {
		return "within 1e-11 of 0"
	}
	return rule(known)
}

// inRounds gives a number of rounds in a comparison.
func inRounds(x document.Number) string { return x.Fixed(3) }

func span(i *document.Interval, text func(document.Number) string) string {
	if i == nil {
		return ""
	}
	return text(i.Low) + " to " + text(i.High)
}

// describe is p.String with a large n as a power.
func describe(p model.Params) string {
	return strings.Replace(p.String(), fmt.Sprint("n=", p.N), "n="+size(p.N), 1)
}

// axes are the parameters in which the rows of a job differ.
type axes struct {
	job        *document.Job
	n, r, loss bool
}

func axesOf(j *document.Job) axes {
	return axes{job: j, n: len(j.N) > 1 || len(j.R) < 2 && len(j.Loss) < 2, r: len(j.R) > 1, loss: len(j.Loss) > 1}
}

// axisHeadings go with [axes.cells]. A column that does not vary stays empty.
var axisHeadings = []string{"loss", "R", "n"}

func (a axes) cells(p model.Params, more ...any) []any {
	return append([]any{when(a.loss, p.Loss.String()), when(a.r, size(p.R)), when(a.n, size(p.N))}, more...)
}

// label names a row in a column's heading.
func (a axes) label(p model.Params) string {
	parts := []string{when(a.n, "n="+size(p.N)), when(a.r, "R="+size(p.R)), when(a.loss, "loss "+p.Loss.String())}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

// common describes what p has in common with the job's other rows.
func (a axes) common(p model.Params) string {
	if a.loss {
		p.Loss = model.Probability{}
	}
	p.Crashed, p.Until = 0, 0
	drop := strings.NewReplacer(when(a.n, ", n="+size(p.N)), "", when(a.r, fmt.Sprint(", R=", p.R)), "")
	return drop.Replace(describe(p)) + shares(a.job)
}

// shares describes the settings that each n resolves for itself.
func shares(j *document.Job) string {
	crashed, until := j.Crashed.String(), j.Until.String()
	return when(crashed != "", ", "+crashed+" crashed") + when(until != "", ", until "+until+" are informed")
}
