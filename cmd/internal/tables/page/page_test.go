package page

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestTextStaysText(t *testing.T) {
	var p Page
	table := p.Table("title\n\\end{document}", 1, "<name", "P(T≤t)", "|", "unused")
	table.Add("=cmd(\x1b)", "1.5e-07", 0.1)
	table.Add(`[\x & 5%`, -3)
	csv, err := CSV([]string{"a", "b", "c"}, []Record{{"a": "=cmd(\x1b)", "b": -3}})
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		"title \\end{document}\nname       P(T≤t)\n=cmd( )   1.5e-07  ██\n[\\x & 5%       -3\n",
		"a,b,c\n'=cmd( ),-3,\n",
		`% Needs \usepackage{booktabs,longtable}.
\begin{center}\small\setlength{\tabcolsep}{0.5em}
\interlinepenalty=10000 title \textbackslash{}end$\{$document$\}$\par\nopagebreak\smallskip
\begin{tabular}{@{}lr@{}}
\toprule
name & $P(T\le t)$ \\
\midrule
=cmd( ) & $1.5\times 10^{-7}$ \\
{[}\textbackslash{}x \& 5\% & $-3$ \\
\bottomrule
\end{tabular}
\end{center}
`,
	}
	if diff := cmp.Diff(want, []string{string(p.Text(0)), string(csv), string(p.LaTeX())}); diff != "" {
		t.Error(diff)
	}
}

func TestTypeset(t *testing.T) {
	for text, want := range map[string]string{
		"log₂ n + (2+ε)√(ln n)":     `$\log _2 n + (2+\varepsilon )\sqrt{\ln  n}$`,
		"R ≤ √(2(1−ε) ln n)":        `$R \le  \sqrt{2(1-\varepsilon ) \ln  n}$`,
		"push, n=2^60, R=1 (a run)": `push, $n=2^{60}$, $R=1$ (a run)`,
		"3.458765e+18":              `$3.458765\times 10^{18}$`,
		"-0.9%":                     `$-0.9\%$`,
		"11/4 of theorem1, 99%":     `11/4 of theorem1, 99\%`,
		"use --format json":         `use -{}-format json`,
	} {
		if got := typeset(text, words); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestWideTablesAreSplit(t *testing.T) {
	var p Page
	table := p.Table("title", 1, "t", "first figure", "second", "third", "<same", "<note")
	table.Add(1, 1111111111, 1111111111, 1111111111, "always", "one two three four five six seven")
	table.Add(2, 2, 2, "", "always")
	table.Add(3, 3, 3, 3, "always")
	want := `title (same: always)
t  first figure      second
1    1111111111  1111111111
2             2           2
3             3           3

(continued)
t       third  note
1  1111111111  one two three four
               five six seven
3           3
`
	if diff := cmp.Diff(want, string(p.Text(36))); diff != "" || strings.Contains(string(p.Text(0)), "continued") {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
