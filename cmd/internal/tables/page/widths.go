package page

import (
	"strings"
	"unicode"
)

// Widths in hundredths of an em.
const (
	typewriterWidth = 52
	spaceWidth      = 34
	// otherWidth is that of a letter which letterWidth does not list.
	otherWidth = 88
	// exponentSaving is what an exponent takes less for being small.
	exponentSaving = 50
)

// typesetWidth returns a little more than the width of the text in Computer
// Modern, in hundredths of an em. Bars get no room.
func typesetWidth(text string, kind byte) (width int) {
	switch kind {
	case bars:
		return 0
	case fixed:
		for _, r := range text {
			if r <= unicode.MaxASCII {
				width += typewriterWidth
			} else { // it may come from another font, or be a formula
				width += letterWidth(r, true)
			}
		}
		return width
	}
	for word := range strings.SplitSeq(text, " ") {
		formula := isFormula(strings.TrimRight(word, ",.;:"))
		if formula && scientific.MatchString(word) {
			word = scientific.ReplaceAllString(word, "${1}×10${2}${3}")
			width -= exponentSaving
		}
		for _, r := range word {
			width += letterWidth(r, formula)
		}
		width += spaceWidth
	}
	return width - spaceWidth
}

func letterWidth(r rune, formula bool) int {
	for _, class := range []struct {
		letters    string
		text, math int
	}{
		{"0123456789/", 50, 50}, {".,:;!'", 28, 28}, {"-", 34, 78}, {"^", 50, 0}, {"()[]₁₂₃⌈⌉", 45, 45},
		{"iljf", 31, 60}, {"trs", 40, 48}, {"cez", 45, 52}, {"abdghknopquvxyεℓ", 56, 61},
		{"=<>≤≥→", 100, 140}, {"+−±×·", 78, 123}, {"MW√∞ÆŒ—ŴẀẂẄẆẈḾṀṂ", 103, 109},
		{"…≠≈≡∈∉⊂⊆∪∩∧∨÷←↔⇒⇔", 130, 130},
	} {
		if strings.ContainsRune(class.letters, r) {
			if formula {
				return class.math
			}
			return class.text
		}
	}
	return otherWidth
}
