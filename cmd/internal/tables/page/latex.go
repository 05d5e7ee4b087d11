package page

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/codepoints"
)

// LaTeX returns the page as a part of a document. It fits the text width of the
// class article, at each of its font sizes. The warning is empty if LaTeX can set all of it.
func (p *Page) LaTeX() (data []byte, warning string) {
	const preface = "% Needs \\usepackage{booktabs,longtable}.\n"
	e := &codepoints.Escaper{Has: canTypeset}
	data = append([]byte(preface), p.render(paper{}, e)...)
	return data, e.Warning("LaTeX")
}

// paper measures in hundredths of an em of \small.
type paper struct{}

// maxTabularLines is about half a page. A longer table may break across pages.
const maxTabularLines = 24

func (paper) metrics(*Table) metrics {
	// The text is 37.3 em wide at 10pt, and 35.6 em at 12pt.
	return metrics{limit: 3500, gap: 100, narrow: 1100, measure: typesetWidth}
}

func (m paper) paragraph(out *bytes.Buffer, lines []string) {
	var set []string
	for _, line := range lines {
		set = append(set, m.prose(line))
	}
	fmt.Fprintf(out, "\\begin{flushleft}\\small\n%s\n\\end{flushleft}\n", strings.Join(set, "\\par\n"))
}

// prose leaves the line breaks to TeX, but for those in words too long for a line.
func (m paper) prose(text string) string {
	r := m.metrics(nil)
	list := splitWords(text)
	for i, word := range list {
		list[i] = strings.Join(r.wrap(word, words, r.wordLimit()), " ")
	}
	return typeset(strings.Join(list, " "), words)
}

func (m paper) part(out *bytes.Buffer, p part) {
	alignment := ""
	for _, c := range p.columns {
		if c.kind == figures {
			alignment += "r"
		} else {
			alignment += "l"
		}
	}
	title := m.prose(p.title)
	head := "\\toprule\n" + typesetRows(p.columns, p.head, column.headingKind) + "\\midrule\n"
	body := typesetRows(p.columns, p.body, func(c column) byte { return c.kind })
	fmt.Fprint(out, "\\begin{center}\\small\\setlength{\\tabcolsep}{0.5em}\n")
	if len(p.head)+len(p.body) > maxTabularLines {
		fmt.Fprintf(out, "\\begin{longtable}{@{}%s@{}}\n", alignment)
		if title != "" {
			fmt.Fprintf(out, "\\caption*{\\centering %s} \\\\\n%s\\endfirsthead\n", title, head)
		}
		// A longtable takes a table's number even without a caption.
		fmt.Fprintf(out, "%s\\endhead\n\\bottomrule\n\\endfoot\n%s\\end{longtable}\\addtocounter{table}{-1}\n", head, body)
	} else {
		if title != "" {
			fmt.Fprintf(out, "\\interlinepenalty=10000 %s\\par\\nopagebreak\\smallskip\n", title)
		}
		fmt.Fprintf(out, "\\begin{tabular}{@{}%s@{}}\n%s%s\\bottomrule\n\\end{tabular}\n", alignment, head, body)
	}
	fmt.Fprint(out, "\\end{center}\n")
}

func typesetRows(columns []column, lines [][]string, kind func(column) byte) string {
	var b strings.Builder
	for _, line := range lines {
		var cells []string
		for i, c := range columns {
			cells = append(cells, typeset(line[i], kind(c)))
		}
		fmt.Fprintln(&b, strings.Join(cells, " & "), `\\`)
	}
	return b.String()
}
