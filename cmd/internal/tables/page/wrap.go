package page

import (
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/codepoints"
)

// wrap breaks text into lines at spaces, and inside a word only if it must.
func (r metrics) wrap(text string, kind byte, width int) []string {
	fits := func(line string) bool { return r.measure(line, kind) <= width }
	if kind == bars || fits(text) {
		return []string{text}
	}
	return codepoints.Wrap(splitWords(text), fits)
}

func (r metrics) longestWord(text string, kind byte) (width int) {
	for _, word := range splitWords(text) {
		width = max(width, r.measure(word, kind))
	}
	return width
}

// wordLimit is the width above which a word may be broken, to leave room for others.
func (r metrics) wordLimit() int { return r.limit * 3 / 4 }

// splitWords splits at spaces, but keeps a logarithm and a root with their arguments.
func splitWords(text string) (list []string) {
	for word := range strings.FieldsSeq(text) {
		if last := len(list) - 1; last >= 0 && wantsMore(list[last]) {
			list[last] += " " + word
		} else {
			list = append(list, word)
		}
	}
	return list
}

// wantsMore reports whether a word is a logarithm or a root whose argument is yet to end.
func wantsMore(word string) bool {
	const maxRootBytes = 40 // a bracket that never closes must not join all that follows
	hasBase := strings.HasSuffix(strings.TrimRight(word, "₂₃"), "log") && !strings.HasSuffix(word, "log")
	if hasBase || strings.HasSuffix(word, "ln") {
		return true
	}
	_, root, _ := strings.Cut(word, "√")
	return strings.Count(root, "(") > strings.Count(root, ")") && len(word) < maxRootBytes
}
