package drawing

import (
	"fmt"
	"html"
	"image/color"
	"regexp"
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
)

var plain, raised, lowered = []rune("0123456789−"), []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁻"), []rune("₀₁₂₃₄₅₆₇₈₉")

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
	inWord := func(r rune) bool { return unicode.IsLetter(r) || strings.ContainsRune("'-_", r) }
	for i, r := range runes[1 : len(runes)-1] {
		s := span{font: base}
		if k := slices.Index(raised, r); k >= 0 {
			r, s.font.Size, s.rise = plain[k], 0.72*base.Size, 0.38*base.Size
		} else if k := slices.Index(lowered, r); k >= 0 {
			r, s.font.Size, s.rise = plain[k], 0.72*base.Size, -0.2*base.Size
		} else if strings.ContainsRune("nRTthε", r) && !inWord(runes[i]) && !inWord(runes[i+2]) {
			s.font.Style = xfont.StyleItalic
		}
		if len(all) == 0 || all[len(all)-1].font != s.font || all[len(all)-1].rise != s.rise {
			all = append(all, s)
		}
		all[len(all)-1].text += string(r)
	}
	return all
}

// outline returns the shapes of a line's letters, set from a point, and its width.
// A letter that the font lacks is an empty box.
func outline(line string, base font.Font, from vg.Point) (path vg.Path, width vg.Length) {
	const em = fixed.Int26_6(2048)
	var buf sfnt.Buffer
	for _, s := range spans(line, base) {
		face, unit := font.DefaultCache.Lookup(s.font, s.font.Size).Face, s.font.Size/vg.Length(em)
		for _, r := range s.text {
			glyph, _ := face.GlyphIndex(&buf, r)
			segments, _ := face.LoadGlyph(&buf, glyph, em, nil)
			for _, segment := range segments {
				at := func(i int) vg.Point {
					return from.Add(vg.Point{X: width + vg.Length(segment.Args[i].X)*unit, Y: s.rise - vg.Length(segment.Args[i].Y)*unit})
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

func widthOf(line string, f font.Font) vg.Length {
	_, width := outline(line, f, vg.Point{})
	return width
}

// A typesetter sets text as outlines, since gonum's PDF has neither italics nor
// any letter beyond Latin-1. For SVG it leaves text as text, for typesetSVG.
type typesetter struct {
	text.Plain
	svg bool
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
	if at.X += p.align * widthOf(line, face.Font); p.svg {
		p.Canvas.FillString(face, at, line)
	} else if path, _ := outline(line, face.Font, at); path != nil {
		p.Fill(path)
	}
}

var svgText = regexp.MustCompile(`font-family:[^;]*;([^>]*font-size:([\d.]+)px[^>]*)>([^<]*)</text>`)

// typesetSVG splits each text into its spans. It also fixes the text's width, so
// that nothing overlaps or is clipped where the reader has none of the fonts.
func typesetSVG(svg []byte) []byte {
	return svgText.ReplaceAllFunc(svg, func(element []byte) []byte {
		parts := svgText.FindStringSubmatch(string(element))
		size, _ := strconv.ParseFloat(parts[2], 64)
		line, base, rise := html.UnescapeString(parts[3]), serif(vg.Length(size)), vg.Length(0)
		out := fmt.Appendf(nil, `font-family:'Liberation Serif','Times New Roman',Times,serif;%s textLength="%.2f" lengthAdjust="spacingAndGlyphs" aria-label="%s">`,
			parts[1], widthOf(line, base), parts[3])
		for _, s := range spans(line, base) {
			slant := map[xfont.Style]string{xfont.StyleItalic: ` font-style="italic"`}[s.font.Style]
			out = fmt.Appendf(out, `<tspan dy="%.2f" font-size="%.2f"%s>%s</tspan>`, rise-s.rise, s.font.Size, slant, html.EscapeString(s.text))
			rise = s.rise
		}
		return append(out, "</text>"...)
	})
}

// wrap breaks text into lines that fit the width.
func wrap(paragraph string, f font.Font, width vg.Length) (lines []string) {
	for word := range strings.FieldsFuncSeq(strings.ReplaceAll(paragraph, " = ", "\u00a0=\u00a0"), func(r rune) bool { return r == ' ' }) {
		word = strings.ReplaceAll(word, "\u00a0", " ")
		if last := len(lines) - 1; last >= 0 && widthOf(lines[last]+" "+word, f) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
