package document

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"
)

// throughFloats rewrites JSON as jq 1.6 or JavaScript would.
func throughFloats(data []byte) []byte {
	var root any
	must(0, json.Unmarshal(data, &root))
	return must(json.Marshal(root))
}

func TestSeedsSurviveFloats(t *testing.T) {
	for _, command := range []string{"simulate", "trace"} {
		for _, seed := range []uint64{1<<53 + 1, 12345678901234567891, math.MaxUint64} {
			data := must(build(command, fmt.Sprintf(`{"protocol": "push", "n": [5], "runs": 3, "seed": %d}`, seed), Shard{}).Encode(unexpected))
			if d, err := Parse(throughFloats(data)); err != nil || !bytes.Equal(must(d.Encode(unexpected)), data) || d.Warnings != nil {
				t.Errorf("%s with the seed %d changes: %v", command, seed, err)
			}
			// The first release wrote no text copy.
			data = regexp.MustCompile(`,\s*"seed_text": "\d+"`).ReplaceAll(data, nil)
			if d, err := Parse(data); err != nil || d.Job.Seed != seed || d.Warnings != nil {
				t.Errorf("%s with the seed %d and no text copy: %v", command, seed, err)
			}
			if d, err := Parse(throughFloats(data)); !strings.Contains(fmt.Sprint(err), "jq") && (err != nil || len(d.Warnings) == 0) {
				t.Errorf("%s with the seed %d rounded and no text copy gives no warning, and %v", command, seed, err)
			}
		}
	}
}

func TestFilesOfEmptyEntriesTakeLittleMemory(t *testing.T) {
	many := func(entry string) string { return "[" + strings.Repeat(entry+",", 200_000) + entry + "]" }
	for _, c := range [][2]string{
		{"exact", many("{}")}, {"check", many("0")}, {"simulate", many("null")},
		{"exact", `[{"PMF":` + many("{}") + `}]`}, {"bounds", `[{"formulas":` + many(`{"padding":0}`) + `}]`},
		{"trace", `[{"calls":` + many("{}") + `}]`},
	} {
		data := fmt.Appendf(nil, `{"format": 1, "command": %q, "results": %s}`, c[0], c[1])
		if _, err := Parse(data); err == nil || !strings.Contains(err.Error(), "far more entries than content") {
			t.Errorf("%.60s gives %v", data, err)
		}
	}
	// If all pick node 0, it has to walk the whole ring, with ever more nodes calling in vain.
	data := `{"format": 1, "command": "trace", "results": [{"protocol": "quasirandom", "n": 2000, "picks": [0` + strings.Repeat(",0", 2000) + `]}]}`
	if _, err := Parse([]byte(data)); err == nil || !strings.Contains(err.Error(), "too many for a file that does not list them") {
		t.Errorf("a few picks for a long run give %v", err)
	}
}

func TestBrokenJSONIsExplained(t *testing.T) {
	for data, want := range map[string]string{
		" \n": "empty", `{"format": 1, "results": [tr`: "truncated", `{"format": 1`: "truncated", "{}\n{}": "line 2 is not valid JSON",
		"[]": "one JSON object", "null": "not a file of rumorcheck", `{"format": 5}`: "from a newer",
		`{"format": 1, "command": "trace", "results": [{"n": "4"}]}`:                              `cannot be the string`,
		`{"format": 1, "command": "trace", "results": [{"n": ` + strings.Repeat("1", 999) + `}]}`: "999 digits",
	} {
		if _, err := Parse([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q gives %v, want %q", data, err, want)
		}
	}
}
