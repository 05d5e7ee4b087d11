package document

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
)

// agree compares something from a file with the same worked out afresh, field by
// field as JSON has them. The path says where it is in its result.
func agree(path string, saved, derived any) error {
	savedTree, savedErr := treeOf(saved)
	derivedTree, derivedErr := treeOf(derived)
	if err := cmp.Or(savedErr, derivedErr); err != nil {
		return fmt.Errorf("%s cannot be read: %w", cmp.Or(path, "it"), err)
	}
	return agreeTrees(path, savedTree, derivedTree)
}

// treeOf returns x as the maps, lists and values of its JSON, with all its digits.
func treeOf(x any) (tree any, err error) {
	data, err := json.Marshal(x)
	if err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	err = decoder.Decode(&tree)
	return tree, err
}

func agreeTrees(path string, saved, derived any) error {
	hint := ""
	switch want := derived.(type) {
	case map[string]any:
		if got, ok := saved.(map[string]any); ok {
			return agreeObjects(path, got, want)
		}
	case []any:
		got, _ := saved.([]any)
		return agreeLists(path, got, want)
	case json.Number:
		got, _ := saved.(json.Number)
		sensitive := strings.Contains(path, "chi_square")
		if sameNumber(Number(got), Number(want), sensitive) {
			return nil
		}
		hint = roundingHint(Number(want))
	case nil: // an empty list is as good as none
		list, isList := saved.([]any)
		if saved == nil || isList && len(list) == 0 {
			return nil
		}
	default:
		if reflect.DeepEqual(saved, derived) {
			return nil
		}
	}
	return fmt.Errorf("%s is %.60s, but the other figures make it %.60s%s",
		strings.TrimPrefix(path, "."), treeText(saved), treeText(derived), hint)
}

func agreeObjects(path string, saved, derived map[string]any) error {
	keys := slices.Collect(maps.Keys(derived))
	keys = slices.AppendSeq(keys, maps.Keys(saved))
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		if err := agreeTrees(path+"."+key, saved[key], derived[key]); err != nil {
			return err
		}
	}
	return nil
}

func agreeLists(path string, saved, derived []any) error {
	if len(saved) != len(derived) {
		return fmt.Errorf("%s has %d entries, but should have %d", strings.TrimPrefix(path, "."), len(saved), len(derived))
	}
	for i := range derived {
		if err := agreeTrees(fmt.Sprintf("%s[%d]", path, i), saved[i], derived[i]); err != nil {
			return err
		}
	}
	return nil
}

func treeText(tree any) string {
	if tree == nil {
		return "absent"
	}
	data, _ := json.Marshal(tree) // it came from JSON, so it goes back
	return string(data)
}

// A sensitive figure magnifies the rounding of those that it comes from. It has
// this tolerance, relative to itself or to sensitiveFloor if that is more.
const (
	sensitiveTolerance = 1e-4
	sensitiveFloor     = 1e-4
)

// sameNumber allows for the rounding of another machine, but not in integers.
func sameNumber(got, want Number, sensitive bool) bool {
	if got == want {
		return true
	}
	// A float can be whole by chance, so a small integer may still be near one that is not.
	mustBeEqual := want.isInteger() && (got.isInteger() || want.Float() >= maxSafe)
	x, known := got.figure()
	if !known || mustBeEqual {
		return false
	}
	if sensitive {
		return math.Abs(got.Float()-want.Float()) <= sensitiveTolerance*max(want.Float(), sensitiveFloor)
	}
	y, _ := want.figure()
	return x.near(y)
}
