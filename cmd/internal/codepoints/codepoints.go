// Package codepoints keeps text from vanishing. A character that an output cannot
// show is written as its code point, as in [U+4F20], so that two names still differ.
package codepoints

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// An Escaper prepares text for one output, and remembers what it had to escape.
type Escaper struct {
	// Has reports whether the output's fonts have a character. It is nil if the
	// fonts are the reader's, which may have any.
	Has     func(rune) bool
	escaped []string
}

// Escape prepares text for an output that leaves the fonts to its reader.
func Escape(text string) string { return new(Escaper).Escape(text) }

// Escape returns one line of characters that the output shows. White space that it
// lacks becomes a space, and a byte that is no UTF-8 is written as in [0xFF].
func (e *Escaper) Escape(text string) string {
	if e.Has != nil {
		text = norm.NFC.String(text) // fonts have ő sooner than its accent alone
	}
	var out strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == utf8.RuneError && size == 1:
			out.WriteString(e.remember(fmt.Sprintf("[0x%02X]", text[0])))
		case e.shows(r):
			out.WriteRune(r)
		case unicode.IsSpace(r):
			out.WriteByte(' ')
		default:
			out.WriteString(e.remember(fmt.Sprintf("[%U]", r)))
		}
		text = text[size:]
	}
	return out.String()
}

// shows is false for all that could break a line, steer a terminal or spoil XML.
// The joiners are part of the spelling of Persian and other languages.
func (e *Escaper) shows(r rune) bool {
	harmless := unicode.IsGraphic(r) || unicode.Is(unicode.Join_Control, r)
	return harmless && (e.Has == nil || e.Has(r))
}

func (e *Escaper) remember(code string) string {
	if !slices.Contains(e.escaped, code) {
		e.escaped = append(e.escaped, code)
	}
	return code
}

// Warning says what the named output could not show, or is empty if it showed all.
func (e *Escaper) Warning(output string) string {
	const mostListed = 4
	if len(e.escaped) == 0 {
		return ""
	}
	listed := e.escaped
	if len(listed) > mostListed {
		listed = append(listed[:mostListed:mostListed], fmt.Sprintf("and %d more", len(listed)-mostListed))
	}
	return fmt.Sprintf("%s cannot show some characters, and has their codes in their place: %s", output, strings.Join(listed, " "))
}

var character = regexp.MustCompile(`\[(U\+|0x)[0-9A-F]{2,6}\]|.\pM*`)

// Split cuts escaped text into what a line break should keep whole: codes, and letters with their accents.
func Split(text string) []string { return character.FindAllString(text, -1) }

// Columns measures escaped text in a font of fixed width, where a letter of Chinese
// takes two columns and an accent none.
func Columns(text string) (columns int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Join_Control):
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}
