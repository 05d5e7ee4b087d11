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
		"title \\end{document}\nname             P(T≤t)\n=cmd([U+001B])  1.5e-07  ██\n[\\x & 5%             -3\n",
		"a,b,c\n'=cmd([U+001B]),-3,\n",
		`% Needs \usepackage{booktabs,longtable}.
\begin{center}\small\setlength{\tabcolsep}{0.5em}
\interlinepenalty=10000 title \textbackslash{}end$\{$document$\}$\par\nopagebreak\smallskip
\begin{tabular}{@{}lr@{}}
\toprule
name & $P(T\le t)$ \\
\midrule
=cmd({[}U+001B]) & $1.5\times 10^{-7}$ \\
{[}\textbackslash{}x \& 5\% & $-3$ \\
\bottomrule
\end{tabular}
\end{center}
`,
	}
	latex, _ := p.LaTeX()
	if diff := cmp.Diff(want, []string{string(p.Text(0)), string(csv), string(latex)}); diff != "" {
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

func TestLaTeXKeepsWhatItCan(t *testing.T) {
	for _, c := range []struct{ heading, text, want, warned string }{
		{"<", "Erdős", `Erd{\H{o}}s`, ""},
		{"<", "Erdo\u030bs", `Erd{\H{o}}s`, ""},
		{"<", "Gauß naïve į", `Gau{\ss} na{\"{\i}}ve {\fontencoding{T1}\selectfont\k{i}}`, ""},
		{"<", "so!` α²", "so!{}` ${}\\alpha$${}^2$", ""},
		{"=", "ő≤ü", `\texttt{\textrm{\H{o}}${}\le ${\"{u}}}`, ""},
		{"=", "传a", `\texttt{[U+4F20]a}`, ": [U+4F20]"},
		{"<", "Nguyễn 北", `Nguy{[}U+1EC5]n {[}U+5317]`, ": [U+1EC5] [U+5317]"},
	} {
		var p Page
		p.Table("", 1, c.heading+"name").Add(c.text)
		latex, warning := p.LaTeX()
		if !strings.Contains(string(latex), "\n"+c.want+` \\`) {
			t.Errorf("%s is not set as %s:\n%s", c.text, c.want, latex)
		}
		if !strings.HasSuffix(warning, c.warned) || c.warned == "" && warning != "" {
			t.Errorf("%s gets the warning %q, want %q", c.text, warning, c.warned)
		}
	}
}

func TestColumnsLineUpInAnyScript(t *testing.T) {
	var p Page
	table := p.Table("", 1, "<name", "x")
	table.Add("传播者", 1)
	table.Add("o\u030b", 2)
	if got, want := string(p.Text(0)), "name    x\n传播者  1\no\u030b       2\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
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
