package document

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/model"
)

func (d *Document) validate() error {
	err := cmp.Or(d.validateTwins(), d.Job.Validate())
	if err == nil && !slices.Contains([]string{"check", "trace", "counterexample"}, d.Command) {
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
	d.Format = max(d.Format, d.leastFormat())
	return nil
}

func (d *Document) warn(format string, args ...any) {
	d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
}

// audit has check go through the result for p, and keeps its warnings.
func (d *Document) audit(p model.Params, check func(*audit, *Document)) error {
	a := audit{released: d.Format < correctedFormat}
	check(&a, d)
	for _, warning := range a.warnings {
		d.warn("in the result for (%v): %s", p, warning)
	}
	return a.err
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

// validateRows makes sure that the results are those wanted, in that order, and
// then has each of them checked.
func validateRows[T any](j *Job, results []T, want []row, name func(*T) row, check func(*T) error) error {
	if len(j.N) == 0 {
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
		if err := check(&results[i]); err != nil {
			return fmt.Errorf("in the result for %v: %w", want[i], err)
		}
	}
	return nil
}

// agree compares something from a file with the same worked out afresh, field by
// field as JSON has them. The path says where it is in its result.
func agree(path string, saved, derived any) error {
	var trees [2]any
	for i, x := range []any{saved, derived} {
		data, err := json.Marshal(x)
		decoder := json.NewDecoder(bytes.NewReader(data))
		if decoder.UseNumber(); err != nil || decoder.Decode(&trees[i]) != nil {
			return fmt.Errorf("%s cannot be read: %w", cmp.Or(path, "it"), err)
		}
	}
	return agreeTrees(path, trees[0], trees[1])
}

func agreeTrees(path string, saved, derived any) error {
	name, hint := strings.TrimPrefix(path, "."), ""
	switch want := derived.(type) {
	case map[string]any:
		if got, ok := saved.(map[string]any); ok {
			keys := slices.AppendSeq(slices.Collect(maps.Keys(want)), maps.Keys(got))
			slices.Sort(keys)
			for _, key := range slices.Compact(keys) {
				if err := agreeTrees(path+"."+key, got[key], want[key]); err != nil {
					return err
				}
			}
			return nil
		}
	case []any:
		got, _ := saved.([]any)
		if len(got) != len(want) {
			return fmt.Errorf("%s has %d entries, but should have %d", name, len(got), len(want))
		}
		for i := range want {
			if err := agreeTrees(fmt.Sprintf("%s[%d]", path, i), got[i], want[i]); err != nil {
				return err
			}
		}
		return nil
	case json.Number:
		got, _ := saved.(json.Number)
		if sameNumber(Number(got), Number(want), strings.Contains(path, "chi_square")) {
			return nil
		}
		hint = roundingHint(Number(want))
	default:
		if list, ok := saved.([]any); ok && len(list) == 0 && derived == nil || reflect.DeepEqual(saved, derived) {
			return nil
		}
	}
	text := func(x any) string {
		if x == nil {
			return "absent"
		}
		data, _ := json.Marshal(x) // it came from JSON, so it goes back
		return string(data)
	}
	return fmt.Errorf("%s is %.60s, but the other figures make it %.60s%s", name, text(saved), text(derived), hint)
}

// sameNumber allows for the rounding of another machine, but not in integers. A
// sensitive figure magnifies the rounding of those that it comes from.
func sameNumber(got, want Number, sensitive bool) bool {
	whole := func(x Number) bool { return !strings.ContainsAny(string(x), ".eE") }
	x, ok := got.figure()
	y, _ := want.figure()
	switch {
	case got == want:
		return true
	case !ok || whole(want) && (whole(got) || want.Float() >= maxSafe):
		return false
	case sensitive:
		return math.Abs(got.Float()-want.Float()) <= 1e-4*max(want.Float(), 1e-4)
	}
	return x.near(y)
}
