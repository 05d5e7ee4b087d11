package cli

import (
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"unicode/utf8"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
)

// awkwardTables are command lines with wide, long or unusual results.
var awkwardTables = []string{
	"exact --n 4..16", "exact --n 1", "exact --n 30", "exact --n 10 --r 1..12", "exact --n 9..11 --ties any", "exact --n 10 --ties any",
	"exact --n 200 --protocol pull --curve --quantile 0.9999", "exact --n 20,30 --protocol push --loss 0.1,1/3 --crashed 10% --until 90% --curve",
	"exact --n 4 --loss 0.1", "exact --n 3..5 --crashed 1 --loss 0.2",
	"check --n 2..9", "check --n 6..8 --timing any --claim all --r 2",
	"bounds --n 2,2^40,2^63-1 --r 1,7,2^20", "limit --n 2^60", "limit --n 100,1e15 --r 1..4 --quantile 0.5,0.9999",
	"simulate --n 2^62 --r 3 --runs 5 --curve --quantile 0.9999", "simulate --n 12,500 --loss 0.1 --runs 50",
	"compare --n 8,2^40 --r 1,2 --runs 5", "compare --n 100 --r 1 --loss 0,0.1 --runs 20 --curve",
	"trace --n 14 --seed 3", "trace --n 128 --loss 0.2 --crashed 5", "trace --n 400 --protocol push",
	"replay " + sharedData + "/counterexamples/corollary8-per-run-n13-r2.json",
}

var awkwardJSON sync.Map

func awkwardDocument(t *testing.T, line string) *document.Document {
	data, ok := awkwardJSON.Load(line)
	if !ok {
		stdout, stderr, code := invoke(t.Context(), append(strings.Fields(line), "--format", "json")...)
		if code == exitError {
			t.Fatalf("%s: %s", line, stderr)
		}
		data = []byte(stdout)
		awkwardJSON.Store(line, data)
	}
	d, err := document.Parse(data.([]byte))
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return d
}

func TestTablesFitTheTerminal(t *testing.T) {
	figure := regexp.MustCompile(`\d\.\d+(e[-+]\d+)?|\d{4,19}\b`)
	for _, line := range awkwardTables {
		d := awkwardDocument(t, line)
		whole := string(tables.Text(d, tables.Options{}))
		for _, width := range []int{60, 80, 132} {
			text := string(tables.Text(d, tables.Options{Width: width}))
			for row := range strings.Lines(text) {
				if utf8.RuneCountInString(row) > width+1 {
					t.Fatalf("%s does not fit %d columns:\n%s", line, width, row)
				}
			}
			for _, x := range figure.FindAllString(whole, -1) {
				if !strings.Contains(text, x) {
					t.Fatalf("%s loses %s at %d columns", line, x, width)
				}
			}
		}
	}
}

func TestEveryProbabilityIsPrinted(t *testing.T) {
	d := awkwardDocument(t, "exact --n 4..16")
	text, latex := string(tables.Text(d, tables.Options{Width: 80})), string(tables.LaTeX(d, tables.Options{}))
	for _, x := range *d.Results.(*document.ExactReport) {
		for _, row := range x.PMF {
			if p := fmt.Sprintf("%.6f", row.P.Float()); row.P.Float() > 0.001 && !(strings.Contains(text, p) && strings.Contains(latex, p)) {
				t.Errorf("P(T=%d) = %s is missing for n=%d", row.T, p, x.N)
			}
		}
	}
}

func TestSummaryOfCheck(t *testing.T) {
	text := tables.Text(awkwardDocument(t, "check --n 2,5..8,10 --r 1 --claim lemma3 --timing any"), tables.Options{Width: 80, Summary: true})
	for _, want := range []string{`holds for n +vacuous +violated.*\nlemma3 +1 +5\.\.6 +2 +7\.\.8, 10 `, `\nlemma3 +1 +10 +violated `, `Counterexample to lemma3`} {
		if !regexp.MustCompile(want).Match(text) {
			t.Errorf("the summary lacks %s:\n%s", want, text)
		}
	}
}

func TestLaTeXFitsThePage(t *testing.T) {
	if os.Getenv("RUMORCHECK_REQUIRE_TOOLS") == "" {
		t.Skip("to compile the tables, install pdflatex and set RUMORCHECK_REQUIRE_TOOLS=1")
	}
	var body strings.Builder
	for _, line := range awkwardTables {
		body.Write(tables.LaTeX(awkwardDocument(t, line), tables.Options{}))
	}
	hostile := awkwardDocument(t, "exact --n 3..5 --crashed 1 --loss 0.2")
	(*hostile.Results.(*document.ExactReport))[0].Incomplete = `\input{x} $&#%_^~ 2^2^2 x₂₂ √((n 1e1e1 [*] 世 ` + strings.Repeat("W", 200)
	body.Write(tables.LaTeX(hostile, tables.Options{}))
	body.Write(everyLetter())

	// compile returns TeX's complaints.
	compile := func(size, body string) []string {
		dir := t.TempDir()
		source := `\documentclass[` + size + `]{article}\usepackage{booktabs,longtable}\begin{document}` + "\n" + body + `\end{document}`
		if err := os.WriteFile(filepath.Join(dir, "tables.tex"), []byte(source), 0o600); err != nil {
			t.Fatal(err)
		}
		var log []byte
		for range 2 { // a long table finds its widths in the first pass
			cmd := exec.Command("pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "tables.tex")
			cmd.Dir = dir
			var err error
			if log, err = cmd.CombinedOutput(); err != nil {
				t.Fatalf("%v:\n%s", err, log)
			}
		}
		return regexp.MustCompile(`(Overfull|Missing character).*\n.*`).FindAllString(string(log), -1)
	}
	for _, size := range []string{"10pt", "11pt", "12pt"} {
		for _, complaint := range compile(size, body.String()) {
			t.Errorf("at %s: %s", size, complaint)
		}
	}
	if len(compile("10pt", `\begin{center}\begin{tabular}{l}`+strings.Repeat("wide ", 20)+`\end{tabular}\end{center}`)) == 0 {
		t.Error("a table that is too wide goes unnoticed")
	}
}

// everyLetter sets each character that LaTeX is said to have, in each font, and lines full of the widest.
func everyLetter() []byte {
	const lastSign = '⋿'
	var letters []rune
	for r := '¡'; r <= lastSign; r++ {
		var one page.Page
		one.Paragraph(string(r))
		if _, warning := one.LaTeX(); warning == "" {
			letters = append(letters, r)
		}
	}
	var all page.Page
	for _, heading := range []string{"<roman", "=typewriter"} {
		table := all.Table("", 1, heading)
		table.Add(string(letters))
		for _, wide := range "→⇒…ŒŴ" {
			table.Add(strings.Repeat(string(wide), 50))
		}
	}
	latex, _ := all.LaTeX()
	return latex
}

// The values come from the rules. Doubling at n=16 needs each of 15 calls, so
// never is 1 − (1−loss)^15. At n=2 with retries T is geometric, with the variance
// loss/(1−loss)². Push at n=2 misses the other node in t rounds with the chance 2^−t.
func TestNothingIsRoundedToCertainty(t *testing.T) {
	for line, wants := range map[string][]string{
		"compare --protocol doubling --n 16 --loss 0.42":                     {`doubling +0\.999717 `},
		"exact --protocol doubling --n 8 --loss 0.999":                       {`\nnever +> 0\.999999\s`},
		"exact --protocol doubling --n 8 --loss 0.999 --arith float":         {`\nnever +> 0\.999999\s`},
		"compare --protocol doubling --n 2^40":                               {` > 0\.999999 `},
		"exact --protocol push --n 2 --curve":                                {`\n *30 +9\.313e-10 +> 0\.999999 `, `\n *20 +> 1\.9999\n`},
		"exact --protocol push --n 2 --curve --format csv":                   {`,40,9\.0949470177e-13,0\.99999999999,.*,1\.9999999999,,\n`},
		"exact --protocol doubling --n 2 --loss 1e-18":                       {`\n1 +> 0\.999999 +> 0\.999999 +1\.000e-18`},
		"exact --protocol doubling --n 2 --loss 0.999999999999 --format csv": {`,0\.999999999999,`},
		"exact --n 3 --quantile 0.9999999999999999 --format latex":           {`enough for 99\.99999999999999\\%`},
		"exact --n 2 --retry --loss 0.9999999993":                            {`\nvariance +2\.040816e\+18\n`},
	} {
		requireOutput(t, line, wants)
	}
}

// Push has no round by which all are sure to be informed. Reversing has: round n−1.
func TestCurvesShowAllNodesOnlyWhenSure(t *testing.T) {
	for line, want := range map[string]int{
		"exact --protocol push --n 16":                              0,
		"exact --protocol push --n 16 --until 2 --self-calls=false": 0,
		"compare --protocol push --n 16":                            0,
		"exact --protocol push-limited --n 2 --r 60 --fanout 30":    0,
		"exact --protocol reversing --n 30 --r 1":                   1,
		"exact --protocol hybrid --n 30 --r 1":                      1,
		"exact --protocol push-pull --n 3 --self-calls=false":       1,
		"exact --protocol doubling --n 16":                          1,
		"simulate --protocol reversing --n 1000 --r 1 --runs 2":     1,
	} {
		variants := []string{""}
		if strings.HasPrefix(line, "exact") {
			variants = []string{" --arith fraction", " --arith float"}
		}
		for _, arith := range variants {
			stdout, stderr, _ := invoke(t.Context(), strings.Fields(line+arith+" --curve --format csv")...)
			rows, err := csv.NewReader(strings.NewReader(stdout)).ReadAll()
			if err != nil || len(rows) < 2 {
				t.Fatalf("%s: %v %s", line, err, stderr)
			}
			n, informed := slices.Index(rows[0], "n"), slices.Index(rows[0], "informed")
			whole := 0
			for _, row := range rows[1:] {
				all, _ := strconv.ParseFloat(row[n], 64)
				if shown, _ := strconv.ParseFloat(row[informed], 64); shown >= all {
					whole++
				}
			}
			if whole != want {
				t.Errorf("%s%s shows all nodes in %d rounds, want %d", line, arith, whole, want)
			}
		}
	}
}

func TestWhatIsNotKnownIsSaid(t *testing.T) {
	const (
		thinMean    = "simulate --protocol push --n 2 --self-calls=false --loss 0.00032"
		thinResidue = "compare --protocol doubling --n 4096 --loss 0.001 --runs 100"
		exactNone   = "exact --n 4 --protocol hybrid --loss 50% --quantile 0.1,0.99"
		sampledNone = "simulate --n 4 --protocol hybrid --loss 50% --quantile 0.99 --runs 500"
	)
	for line, wants := range map[string][]string{
		thinMean:                      {`\nmean +1\.0002 +no confidence interval: the sample is too thin, and more runs help\n`},
		thinMean + " --format csv":    {`,too_thin,distinct,graph\n`, `,mean,,\n`},
		thinResidue:                   {`to 1 +0\.\d+ +too thin\n`, `More runs help`},
		thinResidue + " --format csv": {`,too_thin,distinct,graph\n`, `,,,residue,,\n`},
		exactNone:                     {`\n99% quantile if reached +\d+\n`, `\nrounds enough for 10% +\d+\n`, `\nrounds enough for 99% +none\n`},
		exactNone + " --format csv":   {`,rounds_for_0\.99,unreachable_0\.1,unreachable_0\.99,distinct,graph\n`, `,\d+,,false,true,,\n`},
		sampledNone:                   {`\nrounds enough for 99% +none +with 95% confidence`},
		sampledNone + " --format csv": {`,rounds_for_0\.99,too_thin,unreachable_0\.99,distinct,graph\n`, `,true,,\n`},
	} {
		requireOutput(t, line, wants)
	}
}

// requireOutput runs a command line, and looks for each pattern in what it prints.
func requireOutput(t *testing.T, line string, wants []string) {
	t.Helper()
	stdout, stderr, _ := invoke(t.Context(), strings.Fields(line)...)
	for _, want := range wants {
		if !regexp.MustCompile(want).MatchString(stdout) {
			t.Errorf("%s lacks %s:\n%.3000s%s", line, want, stdout, stderr)
		}
	}
}
