package drawing

import (
	"image/color"
	"slices"
	"strconv"
	"strings"
	"unicode"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/rumorcheck/rumorcheck/cmd/internal/codepoints"
)

var (
	plain   = []rune("0123456789−")
	raised  = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
	lowered = []rune("₀₁₂₃₄₅₆₇₈₉")
)

// Power returns a power such as 10⁻³.
func Power(base, exponent int) string {
	return strconv.Itoa(base) + strings.Map(func(r rune) rune {
		if r == '-' {
			return '⁻'
		}
		return raised[r-'0']
	}, strconv.Itoa(exponent))
}

// A span is a stretch of text in one face, whose baseline is raised by rise.
type span struct {
	text string
	font font.Font
	rise vg.Length
}

func spans(line string, base font.Font) (all []span) {
	runes := []rune(" " + line + " ")
	for i := 1; i < len(runes)-1; i++ {
		s := spanOf(runes[i-1], runes[i], runes[i+1], base)
		last := len(all) - 1
		if last >= 0 && all[last].font == s.font && all[last].rise == s.rise {
			all[last].text += s.text
		} else {
			all = append(all, s)
		}
	}
	return all
}

// spanOf typesets the letter r, which stands between two others.
func spanOf(before, r, after rune, base font.Font) span {
	small := base
	small.Size = scriptSize * base.Size
	if k := slices.Index(raised, r); k >= 0 {
		return span{string(plain[k]), small, exponentRise * base.Size}
	}
	if k := slices.Index(lowered, r); k >= 0 {
		return span{string(plain[k]), small, indexRise * base.Size}
	}
	s := span{text: string(r), font: base}
	if strings.ContainsRune("nRTthε", r) && !inWord(before) && !inWord(after) {
		s.font.Style = xfont.StyleItalic
	}
	return s
}

func inWord(r rune) bool { return unicode.IsLetter(r) || strings.ContainsRune("'-_", r) }

// outline returns the shapes of a line's letters, set from a point, and its width.
// A letter that the font lacks has no shape, and gets the room that another font may need.
func outline(line string, base font.Font, from vg.Point) (path vg.Path, width vg.Length) {
	const em = fixed.Int26_6(2048)
	var buf sfnt.Buffer
	for _, s := range spans(line, base) {
		face := font.DefaultCache.Lookup(s.font, s.font.Size).Face
		unit := s.font.Size / vg.Length(em)
		for _, r := range s.text {
			glyph, _ := face.GlyphIndex(&buf, r)
			if glyph == 0 {
				width += roomFor(r) * s.font.Size
				continue
			}
			segments, _ := face.LoadGlyph(&buf, glyph, em, nil)
			for _, segment := range segments {
				at := func(i int) vg.Point {
					x := width + vg.Length(segment.Args[i].X)*unit
					y := s.rise - vg.Length(segment.Args[i].Y)*unit
					return from.Add(vg.Point{X: x, Y: y})
				}
				switch segment.Op {
				case sfnt.SegmentOpMoveTo:
					path.Move(at(0))
				case sfnt.SegmentOpLineTo:
					path.Line(at(0))
				default: // TrueType's curves are quadratic, and PDF has only cubic ones
					pull := at(0).Scale(2.0 / 3)
					path.CubeTo(path[len(path)-1].Pos.Scale(1.0/3).Add(pull), at(1).Scale(1.0/3).Add(pull), at(1))
				}
			}
			advance, _ := face.GlyphAdvance(&buf, glyph, em, xfont.HintingNone)
			width += vg.Length(advance) * unit
		}
	}
	return path, width
}

// roomFor guesses a letter's width in ems.
func roomFor(r rune) vg.Length {
	const columnWidth = 0.5
	return columnWidth * vg.Length(codepoints.Columns(string(r)))
}

// canOutline reports whether [outline] draws the character as it is read. It sets
// one shape after another from the left, which does not suit Hebrew or the joiners.
func canOutline(r rune) bool {
	s := spanOf(' ', r, ' ', serif(labelSize))
	face := font.DefaultCache.Lookup(s.font, s.font.Size).Face
	glyph, _ := face.GlyphIndex(nil, []rune(s.text)[0])
	return glyph != 0 && !unicode.In(r, unicode.Hebrew, unicode.Join_Control)
}

func widthOf(line string, f font.Font) vg.Length {
	_, width := outline(line, f, vg.Point{})
	return width
}

// A typesetter sets text as outlines, since gonum's PDF has neither italics nor
// any letter beyond Latin-1. For SVG it leaves text as text, for typesetSVG.
type typesetter struct {
	text.Plain
	svg     bool
	escaper *codepoints.Escaper
}

func newTypesetter(format string) typesetter {
	t := typesetter{text.Plain{Fonts: font.DefaultCache}, format == "svg", &codepoints.Escaper{}}
	if !t.svg {
		t.escaper.Has = canOutline
	}
	return t
}

func serif(size vg.Length) font.Font { return font.From(plot.DefaultFont, size) }

func (t typesetter) style(size vg.Length) text.Style {
	return text.Style{Color: color.Black, Font: serif(size), Handler: t}
}

func (t typesetter) Box(line string, f font.Font) (width, height, depth vg.Length) {
	_, height, depth = t.Plain.Box("", f)
	return widthOf(line, f), height, depth
}

func (t typesetter) Draw(c vg.Canvas, lines string, style text.Style, at vg.Point) {
	p := pen{c, vg.Length(style.XAlign), t.svg}
	style.XAlign = 0
	t.Plain.Draw(p, lines, style, at)
}

// A pen is a canvas that aligns and typesets each line.
type pen struct {
	vg.Canvas
	align vg.Length
	svg   bool
}

func (p pen) FillString(face font.Face, at vg.Point, line string) {
	at.X += p.align * widthOf(line, face.Font)
	if p.svg {
		p.Canvas.FillString(face, at, line)
		return
	}
	if path, _ := outline(line, face.Font, at); path != nil {
		p.Fill(path)
	}
}

// wrap escapes any text, and breaks it into lines that fit the width.
func (t typesetter) wrap(paragraph string, f font.Font, width vg.Length) []string {
	tied := strings.ReplaceAll(t.escaper.Escape(paragraph), " = ", "\u00a0=\u00a0") // an equation is not broken
	words := strings.FieldsFunc(tied, func(r rune) bool { return r == ' ' })
	for i, word := range words {
		words[i] = strings.ReplaceAll(word, "\u00a0", " ")
	}
	return codepoints.Wrap(words, func(line string) bool { return widthOf(line, f) <= width })
}

// The size and the rise of exponents and indices, as shares of the text's size.
const (
	scriptSize   = 0.72
	exponentRise = 0.38
	indexRise    = -0.2
)
