package cli

import (
	"context"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

// With $SYMMETRIC, the scripts' program has a Symmetric definition in which ties matter.
func init() {
	if os.Getenv("SYMMETRIC") == "" {
		return
	}
	callTwiceOrUntilKnown := func(t *model.Turn) {
		t.Own[0]++
		if t.Push(t.Pick()).Known() || t.Own[0] == 2 {
			t.Stop()
		}
	}
	err := model.Register(model.Definition{
		Name: "twice", Stops: true, Symmetric: true, Own: []int{0}, Call: callTwiceOrUntilKnown,
		Uses: []model.Setting{model.SettingTies},
	})
	if err != nil {
		panic(err)
	}
}

// withFlag returns a command line in which the flag has the value.
func withFlag(args []string, flag, value string) []string {
	if i := slices.Index(args, flag); i >= 0 {
		args = slices.Delete(slices.Clone(args), i, i+2)
	}
	return slices.Concat(args, []string{flag, value})
}

// A kind of advice is found by a pattern, whose group is what follow needs.
type adviceKind struct {
	pattern string
	follow  func(args []string, advised string) []string
	// largest says that one node more must be refused.
	largest bool
}

func setsFlag(flag string) func([]string, string) []string {
	return func(args []string, value string) []string { return withFlag(args, flag, value) }
}

func setsFloatN(args []string, n string) []string {
	return withFlag(withFlag(args, "--arith", "float"), "--n", n)
}

func setsCommand(args []string, command string) []string {
	return append([]string{command}, args[1:]...)
}

func samplesN(args []string, n string) []string {
	return withFlag(setsCommand(args, "simulate"), "--n", n)
}

func solvesSmallN(args []string, command string) []string {
	return withFlag(setsCommand(args, command), "--n", "4")
}

func playsLargestN(args []string, advice string) []string {
	sampler, n, _ := strings.Cut(advice, " plays that, up to n=")
	return withFlag(withFlag(args, "--sampler", sampler), "--n", n)
}

var adviceKinds = map[string]adviceKind{
	"n":          {`(?:the largest n that works is |is tried up to n=)(\d+)`, setsFlag("--n"), true},
	"floats":     {`in fractions, and (\d+) in floats`, setsFloatN, true},
	"floatsOnly": {`works in floats is (\d+)`, setsFloatN, true},
	"checked":    {`can be checked .*up to n=(\d+)`, setsFlag("--n"), true},
	"sampled":    {`simulate samples it up to n=(\S+)`, samplesN, false},
	"small":      {`(exact) gives the law for small n`, solvesSmallN, false},
	"playedN":    {`the sampler (\w+ plays that, up to n=\d+)`, playsLargestN, false},
	"method":     {`: use ([a-z]+-[a-z]+|enumeration)\n`, setsFlag("--method"), false},
	"sampler":    {`the sampler (\w+) needs next to no memory`, setsFlag("--sampler"), false},
	"faster":     {`--sampler (\w+) would be faster`, setsFlag("--sampler"), false},
	"protocols":  {`keep to --protocol (\S+)`, setsFlag("--protocol"), false},
	"ties":       {`choose one rule, such as "(\w+)"`, setsFlag("--ties"), false},
	"command":    {`(?:,|or) use (compare|exact)\n`, setsCommand, false},
	"line":       {`\nrumorcheck (simulate .*)`, func(_ []string, line string) []string { return strings.Fields(line) }, false},
}

// Each line gets just the listed kinds of advice, and is accepted when any is followed.
func TestAdviceWorksWhenFollowed(t *testing.T) {
	canceled, cancel := context.WithCancel(t.Context())
	cancel()
	for line, want := range map[string]string{
		"exact --n 1000":                                             "line n",
		"exact --n 1000 --r 1..3":                                    "line n",
		"exact --n 1000 --arith fraction":                            "floats line n",
		"exact --n 250 --until 200 --arith fraction":                 "floatsOnly line",
		"exact --n 1000 --until 500":                                 "line",
		"exact --n 1000 --until 50% --curve":                         "line n",
		"exact --n 1000 --ties any":                                  "n",
		"exact --n 2^30 --loss 0.1":                                  "line n",
		"exact --n 4,2^30 --loss 0.1,0.9":                            "line n",
		"exact --n 2^30 --crashed 2^29":                              "",
		"exact --n 1e5 --protocol push --crashed 10%":                "line n",
		"exact --n 1e5 --protocol pull --crashed 90% --until 90%":    "line n",
		"exact --n 1e5 --protocol push --crashed 100":                "line n",
		"exact --n 10 --protocol push --loss 0.999999":               "line",
		"exact --n 9223372036854775807 --protocol push":              "line n",
		"exact --n 1e6 --protocol push-limited --crashed 10%":        "line n",
		"exact --n 1e5 --protocol push-limited --quantile 0.5":       "line n",
		"exact --n 4 --loss 0.1 --method slot-chain":                 "method",
		"exact --n 100 --loss 0.1 --method slot-chain":               "",
		"exact --n 1e5 --protocol push-limited --method count-chain": "method",
		"exact --n 9 --protocol push,pull":                           "command",

		"exact --n 9 --protocol push-limited --method final-size --quantile 0.5":   "method",
		"exact --n 1e5 --protocol push-limited --method final-size --quantile 0.5": "",

		"simulate --n 9 --protocol push,pull":                          "command",
		"simulate --n 2^30 --loss 0.1":                                 "n",
		"simulate --n 2^30 --crashed 10% --max-memory 100MB":           "n",
		"simulate --n 2^30 --crashed 2^29":                             "",
		"simulate --n 2^30 --r 1,300 --max-memory 1MB":                 "n sampler",
		"simulate --n 2^40 --sampler engine":                           "n sampler",
		"simulate --n 9 --loss 0.1 --sampler counts":                   "playedN",
		"simulate --n 9 --ties any":                                    "ties",
		"simulate --n 2^26 --runs 1000":                                "faster",
		"limit --n 2^40 --protocol pull":                               "sampled small",
		"limit --n 2^40 --ties id":                                     "sampled small",
		"check --n 100 --r 1 --claim lemma7":                           "checked",
		"check --n 100 --r 3 --claim corollary8":                       "n",
		"check --n 100 --r 2 --claim corollary8":                       "n",
		"compare --n 4 --ties any":                                     "command",
		"compare --n 2^40 --loss 0.1":                                  "n protocols",
		"compare --n 2^40 --loss 0.1 --retry":                          "n",
		"compare --n 2^40 --crashed 10% --protocol hybrid,push":        "n protocols",
		"compare --n 2^20 --runs 1e4 --ties id --protocol push,hybrid": "",
	} {
		args := strings.Fields(line)
		_, said, _ := invoke(canceled, args...)
		var found []string
		for name, kind := range adviceKinds {
			advice := regexp.MustCompile(kind.pattern).FindStringSubmatch(said)
			if advice == nil {
				continue
			}
			found = append(found, name)
			followed := kind.follow(args, advice[1])
			if _, stderr, code := invoke(canceled, followed...); code == exitError {
				t.Errorf("%s says %q, but %v is refused: %s", line, said, followed, stderr)
			}
			if kind.largest {
				n, _ := strconv.Atoi(advice[1])
				beyond := kind.follow(args, strconv.Itoa(n+1))
				if _, _, code := invoke(canceled, beyond...); code != exitError {
					t.Errorf("%s says %q, but %v is accepted", line, said, beyond)
				}
			}
		}
		slices.Sort(found)
		if got := strings.Join(found, " "); got != want {
			t.Errorf("%s says %q, which has the advice %q, want %q", line, said, got, want)
		}
	}
}
