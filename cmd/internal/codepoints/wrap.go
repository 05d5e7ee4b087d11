package codepoints

// Wrap joins words with spaces into lines that fit. It breaks a word only if that
// does not fit alone, and never inside what [Split] keeps whole.
func Wrap(words []string, fits func(line string) bool) (lines []string) {
	for _, word := range words {
		last := len(lines) - 1
		switch {
		case last >= 0 && fits(lines[last]+" "+word):
			lines[last] += " " + word
		case fits(word):
			lines = append(lines, word)
		default:
			lines = append(lines, breakWord(word, fits)...)
		}
	}
	return lines
}

func breakWord(word string, fits func(string) bool) (pieces []string) {
	piece := ""
	for _, letter := range Split(word) {
		if piece != "" && !fits(piece+letter) {
			pieces = append(pieces, piece)
			piece = ""
		}
		piece += letter
	}
	return append(pieces, piece)
}
