package page

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// LaTeX returns the page's tables as tabular environments for the package
// booktabs. Titles and paragraphs become comments.
func (p *Page) LaTeX() []byte {
	return p.render(func(out *bytes.Buffer, t *Table) {
		columns := slices.DeleteFunc(t.columns(), func(c column) bool { return c.cells[0] == "" })
		alignment := ""
		for _, c := range columns {
			if c.left {
				alignment += "l"
			} else {
				alignment += "r"
			}
		}
		fmt.Fprintf(out, "\\begin{tabular}{%s}\n\\toprule\n", alignment)
		for i := range 1 + len(t.Rows) {
			var cells []string
			for _, c := range columns {
				cells = append(cells, latexCell(c.cells[i]))
			}
			if fmt.Fprintln(out, strings.Join(cells, " & "), `\\`); i == 0 {
				fmt.Fprintln(out, `\midrule`)
			}
		}
		fmt.Fprint(out, "\\bottomrule\n\\end{tabular}\n")
	}, "% ")
}

var scientific = regexp.MustCompile(`^(\d\.\d+)e-0*(\d+)$`)

func latexCell(cell string) string {
	if m := scientific.FindStringSubmatch(cell); m != nil {
		return fmt.Sprintf(`$%s \times 10^{-%s}$`, m[1], m[2])
	}
	return latexEscapes.Replace(cell)
}

// A row's first [ or * would be read as part of the \\ before it.
var latexEscapes = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
	"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "[", "{[}", "*", "{*}", "|", `$|$`, "<", `$<$`, ">", `$>$`,
	"≤", `$\le$`, "≥", `$\ge$`, "−", `$-$`, "±", `$\pm$`, "·", `$\cdot$`, "×", `$\times$`, "→", `$\to$`, "∞", `$\infty$`,
	"⌈", `$\lceil$`, "⌉", `$\rceil$`, "√", `$\surd$`, "½", `$\frac{1}{2}$`, "ε", `$\varepsilon$`, "ℓ", `$\ell$`,
	"₁", `$_1$`, "₂", `$_2$`, "–", "--",
)
