package cli

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// settingCases has a value for each setting, and what the outputs must make of it.
var settingCases = map[model.Setting]struct {
	value, words string
	format       int
	params       model.Params
}{
	model.SettingR:         {"3", "R=3", 1, model.Params{R: 3}},
	model.SettingDelay:     {"2", "delay 2", 1, model.Params{Delay: 2}},
	model.SettingTiming:    {"any", "timing any", 1, model.Params{Timing: model.AnyTiming}},
	model.SettingTies:      {"id", "ties id", 1, model.Params{Ties: model.ByID}},
	model.SettingLists:     {"shuffled", "shuffled lists", 1, model.Params{Lists: model.Shuffled}},
	model.SettingSelfCalls: {"false", "no self-calls", 1, model.Params{NoSelfCalls: true}},
	model.SettingLoss:      {"0.25", "loss 0.25", 2, model.Params{Loss: quarter}},
	model.SettingRetry:     {"true", "retries", 2, model.Params{Retry: true}},
	model.SettingCrashed:   {"1", "1 crashed", 2, model.Params{Crashed: 1}},
	model.SettingFanout:    {"2", "fanout 2", 2, model.Params{Fanout: 2}},
	model.SettingUntil:     {"2", "until 2 are informed", 2, model.Params{Until: 2}},
	model.SettingDistinct:  {"true", "distinct partners", 3, model.Params{Distinct: true}},
	model.SettingGraph:     {"line", "graph line", 4, model.Params{Graph: "line"}},
}

var quarter, _ = model.ParseProbability("1/4")

func TestEverySettingReachesEveryOutput(t *testing.T) {
	for _, s := range model.Settings() {
		t.Run(string(s), func(t *testing.T) {
			c, ok := settingCases[s]
			if !ok {
				t.Fatal("it has no entry in settingCases")
			}
			protocol := using(model.Protocols(), s)[0]
			output := func(command string, more ...string) string {
				t.Helper()
				args := []string{command, "--n=3", "--protocol=" + string(protocol), fmt.Sprintf("--%s=%s", s, c.value)}
				stdout, stderr, code := invoke(t.Context(), append(args, more...)...)
				if code != 0 {
					t.Fatalf("%v ends with %d: %s", args, code, stderr)
				}
				return stdout
			}
			says := func(where, text, want string) {
				t.Helper()
				if !strings.Contains(strings.Join(strings.Fields(text), " "), want) {
					t.Errorf("%s does not say %q:\n%.2000s", where, want, text)
				}
			}

			picture := filepath.Join(t.TempDir(), "law.svg")
			says("the table of exact", output("exact", "--plot", picture), c.words)
			svg, err := os.ReadFile(picture)
			if err != nil {
				t.Fatal(err)
			}
			says("the picture", string(svg), strings.Replace(c.words, "=", " = ", 1))
			says("the trace", output("trace"), c.words)
			if s != model.SettingR { // which has a column there
				says("the note of compare", output("compare"), c.words)
			}
			for _, command := range []string{"exact", "trace"} {
				says("the JSON of "+command, output(command, "--format=json"), fmt.Sprintf(`"format": %d,`, c.format))
			}
			for _, command := range [][]string{{"exact"}, {"compare"}, {"simulate", "--runs=20"}} {
				text := output(command[0], append(command[1:], "--format=csv")...)
				rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
				if err != nil {
					t.Fatal(err)
				}
				column := slices.Index(rows[0], strings.ReplaceAll(string(s), "-", "_"))
				if column < 0 || rows[1][column] != c.value {
					t.Errorf("the CSV of %s has no column with its value %s:\n%s", command[0], c.value, text)
				}
			}
		})
	}
}

func TestEverySettingIsResetWhereItHasNoUse(t *testing.T) {
	for _, s := range model.Settings() {
		like := settingCases[s].params
		like.N = 3
		for _, p := range analysis.Contenders(like, model.Protocols(), []int{3}) {
			stays := p.Protocol.Uses(s) || s == model.SettingGraph // figures from different graphs do not compare
			if kept := slices.Contains(p.Settings(), s); kept != stays {
				t.Errorf("%s has the setting %s: %t", p.Protocol, s, kept)
			}
		}
	}
}
