package codepoints

import (
	"strings"
	"testing"
	"unicode"
)

func TestOnlyWhatCannotBeShownIsEscaped(t *testing.T) {
	for text, want := range map[string]string{
		"Erdős 传播 \ufffd":  "Erdős 传播 \ufffd",
		"a\u200cb":         "a\u200cb",
		"a\tb\nc\u2028d":   "a b c d",
		"\x00\x1b\u202e":   "[U+0000][U+001B][U+202E]",
		"\uffff\xff\xe4\t": "[U+FFFF][0xFF][0xE4] ",
	} {
		if got := Escape(text); got != want {
			t.Errorf("%q becomes %q, want %q", text, got, want)
		}
	}
}

func TestWarningListsWhatWasEscaped(t *testing.T) {
	e := Escaper{Has: func(r rune) bool { return r == ' ' || unicode.Is(unicode.Latin, r) }}
	if got := e.Escape("Erdo\u030bs\u3000"); got != "Erdős " || e.Warning("PDF") != "" {
		t.Errorf("a name in the font becomes %q, with the warning %q", got, e.Warning("PDF"))
	}
	if got := e.Escape("a传传"); got != "a[U+4F20][U+4F20]" || !strings.HasSuffix(e.Warning("PDF"), ": [U+4F20]") {
		t.Errorf("a name beyond the font becomes %q, with the warning %q", got, e.Warning("PDF"))
	}
	e.Escape("12345")
	if got := e.Warning("PDF"); !strings.HasSuffix(got, ": [U+4F20] [U+0031] [U+0032] [U+0033] and 2 more") {
		t.Errorf("the warning is %q", got)
	}
}
