package page

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// The commands here need no package, and leave the file in ASCII, so that it suits
// any document and any engine.

var accents = map[rune]string{
	'\u0300': "\\`", '\u0301': `\'`, '\u0302': `\^`, '\u0303': `\~`, '\u0304': `\=`, '\u0306': `\u`, '\u0307': `\.`, '\u0308': `\"`,
	'\u030a': `\r`, '\u030b': `\H`, '\u030c': `\v`, '\u0323': `\d`, '\u0326': `\textcommabelow`, '\u0327': `\c`, '\u0328': `\k`, '\u0331': `\b`,
}

var textCommands = map[rune]string{
	'ß': `\ss`, 'æ': `\ae`, 'Æ': `\AE`, 'œ': `\oe`, 'Œ': `\OE`, 'ø': `\o`, 'Ø': `\O`, 'ł': `\l`, 'Ł': `\L`, 'ı': `\i`,
	'ð': `\dh`, 'Ð': `\DH`, 'þ': `\th`, 'Þ': `\TH`, 'đ': `\dj`, 'Đ': `\DJ`, 'ŋ': `\ng`, 'Ŋ': `\NG`,
	'–': `\textendash`, '—': `\textemdash`, '…': `\dots`, '¡': `\textexclamdown`, '¿': `\textquestiondown`,
	'‘': `\textquoteleft`, '’': `\textquoteright`, '“': `\textquotedblleft`, '”': `\textquotedblright`,
	'„': `\quotedblbase`, '«': `\guillemotleft`, '»': `\guillemotright`,
}

const (
	// onlyInT1 are the characters and accents that TeX's default encoding lacks.
	onlyInT1 = "\u0328ðÐþÞđĐŋŊ„«»"
	// notInTypewriter are those that the typewriter font lacks, or sets far too wide.
	notInTypewriter = "\u0307\u030błŁ–—“”…"
)

// mathCommands have the signs that only users write. [mathSymbols] has those of our formulas.
var mathCommands = map[rune]string{
	'α': `\alpha`, 'β': `\beta`, 'γ': `\gamma`, 'δ': `\delta`, 'ζ': `\zeta`, 'η': `\eta`, 'θ': `\theta`, 'ι': `\iota`,
	'κ': `\kappa`, 'λ': `\lambda`, 'μ': `\mu`, 'µ': `\mu`, 'ν': `\nu`, 'ξ': `\xi`, 'ο': `o`, 'π': `\pi`, 'ρ': `\rho`, 'σ': `\sigma`,
	'ς': `\varsigma`, 'τ': `\tau`, 'υ': `\upsilon`, 'φ': `\varphi`, 'ϕ': `\phi`, 'χ': `\chi`, 'ψ': `\psi`, 'ω': `\omega`, 'ϵ': `\epsilon`,
	'Γ': `\Gamma`, 'Δ': `\Delta`, 'Θ': `\Theta`, 'Λ': `\Lambda`, 'Ξ': `\Xi`, 'Π': `\Pi`, 'Σ': `\Sigma`, 'Υ': `\Upsilon`,
	'Φ': `\Phi`, 'Ψ': `\Psi`, 'Ω': `\Omega`,
	'≠': `\ne`, '≈': `\approx`, '≡': `\equiv`, '∈': `\in`, '∉': `\notin`, '⊂': `\subset`, '⊆': `\subseteq`, '∪': `\cup`, '∩': `\cap`,
	'∅': `\emptyset`, '∀': `\forall`, '∃': `\exists`, '¬': `\neg`, '∧': `\wedge`, '∨': `\vee`, '⊥': `\bot`, '⊤': `\top`,
	'←': `\leftarrow`, '↔': `\leftrightarrow`, '⇒': `\Rightarrow`, '⇔': `\Leftrightarrow`, '⌊': `\lfloor`, '⌋': `\rfloor`,
	'÷': `\div`, '°': `^\circ`, '′': `'`, '⁺': `^+`, '⁻': `^-`,
	'⁰': `^0`, '¹': `^1`, '²': `^2`, '³': `^3`, '⁴': `^4`, '⁵': `^5`, '⁶': `^6`, '⁷': `^7`, '⁸': `^8`, '⁹': `^9`,
	'₀': `_0`, '₄': `_4`, '₅': `_5`, '₆': `_6`, '₇': `_7`, '₈': `_8`, '₉': `_9`,
}

// canTypeset reports whether [typeset] has a way to write the character.
func canTypeset(r rune) bool { return r <= unicode.MaxASCII || command(r, words) != "" }

// command returns the LaTeX for a character beyond ASCII in a kind of column, or "" if there is none.
func command(r rune, kind byte) string {
	if i := slices.Index(mathSymbols, string(r)); i >= 0 {
		return "${}" + mathSymbols[i+1] + "$"
	}
	if sign, ok := mathCommands[r]; ok {
		return "${}" + sign + "$"
	}
	parts := norm.NFD.String(string(r))
	letter, ok := textCommands[r]
	if !ok {
		letter, ok = accented([]rune(parts))
	}
	switch {
	case !ok:
		return ""
	case strings.ContainsAny(parts, onlyInT1):
		return `{\fontencoding{T1}\selectfont` + letter + "}"
	case strings.ContainsAny(parts, notInTypewriter) && kind == fixed:
		return `\textrm{` + letter + "}"
	}
	return "{" + letter + "}"
}

// accented writes a letter of ASCII with one accent. TeX does not stack two.
func accented(parts []rune) (string, bool) {
	if len(parts) != 2 || parts[0] > unicode.MaxASCII || accents[parts[1]] == "" {
		return "", false
	}
	letter := string(parts[0])
	above := norm.NFD.PropertiesString(string(parts[1])).CCC() == combinesAbove
	if above && strings.Contains("ij", letter) {
		letter = `\` + letter // without its dot
	}
	return fmt.Sprintf("%s{%s}", accents[parts[1]], letter), true
}

// combinesAbove is Unicode's combining class of the accents that stand above a letter.
const combinesAbove = 230
