package page

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

var (
	scientific  = regexp.MustCompile(`(\d)e([-+]?)0*(\d+)`)
	power       = regexp.MustCompile(`(\d)\^(\d+)`)
	plainFigure = regexp.MustCompile(`^\(?[\d./]+%?\)?$`)
	logarithm   = regexp.MustCompile(`ln|log[₂₃]?`)
	// A formula's letters stand alone, so that no word is taken for one.
	notFormula = regexp.MustCompile(`[A-Za-z][A-Za-z\d]|[^A-Za-z\d.%()/+=<>≤≥−±·×→∞⌈⌉√½εℓ₁₂₃]|(^|[^A-Za-zℓ])[₁₂₃]`)
)

// isFormula reports whether a word, less its final punctuation, is mathematics.
func isFormula(word string) bool {
	bare := power.ReplaceAllString(scientific.ReplaceAllString(word, "$1"), "$1")
	bare = logarithm.ReplaceAllString(bare, "+")
	if len(bare) > 1 && bare[0] == '-' && unicode.IsDigit(rune(bare[1])) {
		bare = bare[1:]
	}
	english := slices.Contains([]string{"a", "A", "I"}, strings.Trim(word, "()"))
	onlySigns := strings.Trim(word, "()%") == ""
	if english || onlySigns || notFormula.MatchString(bare) {
		return false
	}
	exponents := strings.Count(word, "^") + len(scientific.FindAllString(word, 2))
	return exponents < 2 // TeX refuses a double superscript
}

// typeset returns plain text as LaTeX, with its formulas in math mode. Each
// character must pass [canTypeset].
func typeset(text string, kind byte) string {
	if kind == fixed && text != "" {
		return `\texttt{` + escape(text, fixed) + `}`
	}
	var set, formula []string
	flush := func(punctuation string) {
		if joined := strings.Join(formula, " "); plainFigure.MatchString(joined) {
			set = append(set, escape(joined, words)+punctuation)
		} else if joined != "" {
			set = append(set, "$"+mathematics(joined)+"$"+punctuation)
		}
		formula = nil
	}
	for word := range strings.FieldsSeq(text) {
		bare := strings.TrimRight(word, ",.;:")
		if !isFormula(bare) {
			flush("")
			set = append(set, escape(word, words))
			continue
		}
		// Two figures or letters in a row are two formulas, as in "at n=8 R is".
		if last := len(formula) - 1; last >= 0 && !joins(formula[last], bare) {
			flush("")
		}
		formula = append(formula, bare)
		if bare != word {
			flush(word[len(bare):])
		}
	}
	flush("")
	return strings.Join(set, " ")
}

var (
	openEnd   = regexp.MustCompile(`([+=<>≤≥−±·×→]|ln|log[₂₃]?)$`)
	openStart = regexp.MustCompile(`^([+=<>≤≥−±·×→]|ln|log)`)
)

// joins reports whether an operator ties two words into one formula.
func joins(left, right string) bool { return openEnd.MatchString(left) || openStart.MatchString(right) }

// mathematics translates what isFormula has let through.
func mathematics(formula string) string {
	var b strings.Builder
	for {
		before, after, _ := strings.Cut(formula, "√(")
		end := closingBracket(after)
		if end < 0 {
			return b.String() + symbols(formula)
		}
		b.WriteString(symbols(before) + `\sqrt{` + mathematics(after[:end]) + "}")
		formula = after[end+1:]
	}
}

// closingBracket returns the index of the ) that closes a ( before the text, or −1.
func closingBracket(text string) int {
	depth := 1
	for i, r := range text {
		switch r {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth == 0 {
			return i
		}
	}
	return -1
}

func symbols(formula string) string {
	formula = power.ReplaceAllString(formula, "$1^{$2}")
	formula = scientific.ReplaceAllString(formula, "${1}×10^{$2$3}")
	return mathEscapes.Replace(strings.ReplaceAll(formula, "^{+", "^{"))
}

var mathSymbols = []string{
	"≤", `\le `, "≥", `\ge `, "−", "-", "±", `\pm `, "·", `\cdot `, "×", `\times `, "→", `\to `, "∞", `\infty `,
	"⌈", `\lceil `, "⌉", `\rceil `, "√", `\surd `, "½", `\frac{1}{2}`, "ε", `\varepsilon `, "ℓ", `\ell `, "₁", "_1", "₂", "_2", "₃", "_3",
}

var (
	mathEscapes = strings.NewReplacer(append(mathSymbols, "%", `\%`, "ln", `\ln `, "log", `\log `)...)
	// A row's first [ or * would be read as part of the \\ before it, and ` would turn a ! or ? upside down.
	textEscapes = strings.NewReplacer(
		`\`, `\textbackslash{}`, "{", `$\{$`, "}", `$\}$`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`, "^", `\^{}`, "~", `\~{}`,
		"[", "{[}", "*", "{*}", "|", `$|$`, "<", `$<$`, ">", `$>$`, "--", "-{}-", "–", "--", `"`, "''", "`", "{}`",
	)
	typewriterEscapes = func() *strings.Replacer {
		pairs := []string{" ", "~", "`", "{}`"}
		for _, r := range `\{}$&%_^~` {
			pairs = append(pairs, string(r), fmt.Sprintf(`\symbol{%d}`, r))
		}
		return strings.NewReplacer(append(pairs, "#", `\#`)...)
	}()
)

// escape writes text that is no formula in ASCII, for a kind of column.
func escape(text string, kind byte) string {
	escapes := textEscapes
	if kind == fixed {
		escapes = typewriterEscapes
	}
	var b strings.Builder
	for _, r := range escapes.Replace(text) {
		if r <= unicode.MaxASCII {
			b.WriteRune(r)
		} else {
			b.WriteString(command(r, kind))
		}
	}
	return b.String()
}
