package drawing

import (
	"fmt"
	"html"
	"regexp"
	"strconv"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/vg"
)

var svgText = regexp.MustCompile(`font-family:[^;]*;([^>]*font-size:([\d.]+)px[^>]*)>([^<]*)</text>`)

// typesetSVG splits each text into its spans. It also fixes the text's width, so
// that nothing overlaps or is clipped where the reader has none of the fonts.
func typesetSVG(svg []byte) []byte {
	const family = `'Liberation Serif','Times New Roman',Times,serif`
	return svgText.ReplaceAllFunc(svg, func(element []byte) []byte {
		parts := svgText.FindStringSubmatch(string(element))
		attributes, escaped := parts[1], parts[3]
		size, _ := strconv.ParseFloat(parts[2], 64)
		line := html.UnescapeString(escaped)
		base := serif(vg.Length(size))
		out := fmt.Appendf(nil, `font-family:%s;%s textLength="%.2f" lengthAdjust="spacingAndGlyphs" aria-label="%s">`,
			family, attributes, widthOf(line, base), escaped)
		var rise vg.Length
		for _, s := range spans(line, base) {
			slant := ""
			if s.font.Style == xfont.StyleItalic {
				slant = ` font-style="italic"`
			}
			out = fmt.Appendf(out, `<tspan dy="%.2f" font-size="%.2f"%s>%s</tspan>`,
				rise-s.rise, s.font.Size, slant, html.EscapeString(s.text))
			rise = s.rise
		}
		return append(out, "</text>"...)
	})
}
