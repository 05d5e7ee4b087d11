package document

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/model"
)

func (d *Document) validate() error {
	err := cmp.Or(d.validateTextCopies(), d.Job.Validate())
	hasFormulas := !slices.Contains([]string{"check", "trace", "counterexample"}, d.Command)
	if err == nil && hasFormulas {
		err = d.Job.FormulaArgs(model.Params{N: 1}).Validate()
	}
	if err != nil {
		return fmt.Errorf("in its parameters: %w", err)
	}
	if d.Shard != (Shard{}) {
		if _, ok := d.Results.(joinable); !ok {
			return fmt.Errorf("it is marked as shard %v, but %s has no shards", d.Shard, d.Command)
		}
		if err := d.Shard.Validate(); err != nil {
			return err
		}
	}
	if err := d.Results.validate(d); err != nil {
		return err
	}
	if d.Stopped != "" && d.Results.Status() == Done {
		return fmt.Errorf("it says that it stopped early (%.60q), but no result is incomplete", d.Stopped)
	}
	if d.Command != "compare" { // its intervals stay as saved, and so does the format that tells of their kind
		d.Format = max(d.Format, d.leastFormat())
	}
	return nil
}

func (d *Document) warn(format string, args ...any) {
	d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
}

// A row names a result. Only those of check have a claim.
type row struct {
	model.Params
	claim string
}

func (r row) String() string {
	if r.claim != "" {
		return fmt.Sprintf("%.60s on (%v)", r.claim, r.Params)
	}
	return fmt.Sprintf("(%v)", r.Params)
}

func rowsOf(cells []model.Params) (rows []row) {
	for _, p := range cells {
		rows = append(rows, row{Params: p})
	}
	return rows
}

// A rowAudit checks one result of a document.
type rowAudit[T any] = func(*T, *audit, *Document)

// auditRows makes sure that the results are those wanted, in that order, and
// then has each of them checked.
func auditRows[T any](d *Document, results []T, want []row, name func(*T) row, check rowAudit[T]) error {
	if len(d.Job.N) == 0 {
		return errors.New("its parameters have no n")
	}
	for i, wanted := range want {
		if err := wanted.Validate(); err != nil {
			return fmt.Errorf("in its parameters: %w", err)
		}
		if i == len(results) {
			return fmt.Errorf("it lacks the result for %v, which its parameters call for", wanted)
		}
		if got := name(&results[i]); got != wanted {
			return fmt.Errorf("result %d is for %v, but its parameters call for %v there", i+1, got, wanted)
		}
	}
	if len(results) > len(want) {
		return fmt.Errorf("it has %d results, but its parameters call for %d", len(results), len(want))
	}
	for i := range results {
		a := audit{format: d.Format}
		check(&results[i], &a, d)
		if a.err != nil {
			return fmt.Errorf("in the result for %v: %w", want[i], a.err)
		}
		for _, warning := range a.warnings {
			d.warn("in the result for %v: %s", want[i], warning)
		}
	}
	return nil
}
