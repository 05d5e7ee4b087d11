package page

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestTextStaysText(t *testing.T) {
	var p Page
	table := p.Table("title\n\\end{document}", "<name", "P(T≤t)", "<", "unused")
	table.Add("=cmd(\x1b)", "1.5e-07", Bar(0.1))
	table.Add(`[\x & 5%`, -3)
	csv, err := table.CSV()
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		"title \\end{document}\nname       P(T≤t)\n=cmd( )   1.5e-07  ██\n[\\x & 5%       -3\n",
		"<name,P(T≤t),<,unused\n'=cmd( ),1.5e-07,██,\n[\\x & 5%,-3,,\n",
		`% title \end{document}
\begin{tabular}{lr}
\toprule
name & P(T$\le$t) \\
\midrule
=cmd( ) & $1.5 \times 10^{-7}$ \\
{[}\textbackslash{}x \& 5\% & -3 \\
\bottomrule
\end{tabular}
`,
	}
	if diff := cmp.Diff(want, []string{string(p.Text()), string(csv), string(p.LaTeX())}); diff != "" {
		t.Error(diff)
	}
}
