package drawing

import (
	"bytes"
	"encoding/xml"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestTicksForAnyRange(t *testing.T) {
	for _, c := range []struct {
		scale Scale
		extent
		want string
	}{
		{Whole, extent{100, 120}, "100 105 110 115 120"},
		{Whole, extent{7, 7}, "6 7 8"},
		{Whole, extent{1e9, 3e9}, "10⁹ 1.5×10⁹ 2×10⁹ 2.5×10⁹ 3×10⁹"},
		{Real, extent{-0.2, 0.2}, "−0.2 −0.1 0.0 0.1 0.2"},
		{Real, extent{0, 0}, "0.0 0.2 0.4 0.6 0.8 1.0"},
		{Log2, extent{4, 60}, "2¹⁶ 2³² 2⁴⁸"},
		{Log2, extent{6.6, 6.9}, "2⁶ 2⁷"},
		{Log10, extent{-3080, 0}, "10⁻³⁰⁰⁰ 10⁻²⁰⁰⁰ 10⁻¹⁰⁰⁰ 1"},
	} {
		var labels []string
		a := Axis{Scale: c.scale}
		for _, tick := range a.ticks(a.frame(c.extent), 100, func(string) vg.Length { return 19 }) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%v has the ticks %s, want %s", c.extent, got, c.want)
		}
	}
}

func TestCrowdedNamesStandUpright(t *testing.T) {
	names := []string{"reversing\nR = 1", "quasirandom", "push", "pull", "push-pull"}
	panel := Panel{X: Axis{Names: names}}
	for columns, want := range map[int]bool{1: false, 3: true} {
		chart := Chart{Panels: []Panel{panel}, Columns: columns}
		svg, _, err := chart.Encode("svg")
		if err != nil {
			t.Fatal(err)
		}
		if upright := strings.Contains(string(svg), "rotate(90"); upright != want {
			t.Errorf("in %d columns, the names stand upright: %t", columns, upright)
		}
	}
}

func TestSVGIsTypeset(t *testing.T) {
	chart := Chart{Title: "log₂ n < 2⁶⁰", Panels: []Panel{{Series: []Series{
		{Label: "drawn", Points: []Point{{X: 1, Y: 1}}}, {Label: "absent", Points: []Point{{X: 1, Y: math.Inf(-1)}}},
	}}}}
	svg, _, err := chart.Encode("svg")
	for want, there := range map[string]bool{
		`<tspan dy="2.40" font-size="8.64">2<`: true, `font-style="italic">n<`: true, `&lt; 2</tspan><tspan dy="-4.56" font-size="8.64">60<`: true,
		">drawn<": true, "absent": false,
	} {
		if err != nil || strings.Contains(string(svg), want) != there {
			t.Errorf("the picture has %s: %v, want %v (%v)", want, !there, there, err)
		}
	}
}

func TestTextStaysInThePicture(t *testing.T) {
	chart := Chart{Subtitle: strings.Repeat("a long title ", 30), Notes: []string{strings.Repeat("note ", 200)}, Panels: []Panel{{}}}
	chart.Title = strings.Repeat("传", 100)
	chart.Panels[0].Series = []Series{{Label: strings.Repeat("W", 200), Points: []Point{{}}}}
	for i := range 40 {
		chart.Panels[0].Series = append(chart.Panels[0].Series, Series{Label: "a series with a long name, " + strconv.Itoa(i), Points: []Point{{}}})
	}
	svg, _, _ := chart.Encode("svg")
	texts := regexp.MustCompile(`<text x="([^"]*)" y="([^"]*)"[^>]*textLength="([^"]*)"`).FindAllStringSubmatch(string(svg), -1)
	for _, text := range texts {
		number := func(i int) float64 { x, _ := strconv.ParseFloat(text[i], 64); return x }
		if number(1) < 0 || number(1)+number(3) > 6.5*72 || number(2) > 0 {
			t.Errorf("%s is clipped", text[0])
		}
	}
	if len(texts) < 40 {
		t.Errorf("there are %d texts", len(texts))
	}
}

func encode(t *testing.T, chart Chart, format string) (data []byte, warning string) {
	t.Helper()
	data, warning, err := chart.Encode(format)
	if err != nil {
		t.Fatal(err)
	}
	return data, warning
}

// chartOf has the text in each place that may hold a user's.
func chartOf(text string) Chart {
	panel := Panel{Title: text, Series: []Series{{Label: text, Points: []Point{{}}}}}
	return Chart{Title: text, Subtitle: text, Panels: []Panel{panel}, Notes: []string{text}}
}

func TestFontHasEveryLetter(t *testing.T) {
	if _, warning := encode(t, chartOf("ε − × ≤ 10⁻³ log₂ Erdős Дума"), "pdf"); warning != "" {
		t.Error(warning)
	}
}

func TestMissingLettersAreDrawnAsCodes(t *testing.T) {
	const codes = "[U+4F20] [U+05D0] [U+0007]"
	got, warning := encode(t, chartOf("传 א \a"), "png")
	want, _ := encode(t, chartOf(codes), "png")
	if !bytes.Equal(got, want) {
		t.Errorf("the picture is not that of %s", codes)
	}
	if !strings.HasSuffix(warning, codes) {
		t.Errorf("the warning is %q", warning)
	}
}

func TestSVGKeepsAnyText(t *testing.T) {
	svg, warning := encode(t, chartOf("传播\n<&\"\x00\uffff\xff"), "svg")
	if err := xml.Unmarshal(svg, new(struct{})); err != nil {
		t.Error(err)
	}
	const want = ">传播 &lt;&amp;&#34;[U+0000][U+FFFF][0xFF]<"
	if places := bytes.Count(svg, []byte(want)); places != 5 {
		t.Errorf("%s stands in %d places, want 5", want, places)
	}
	if !strings.HasSuffix(warning, ": [U+0000] [U+FFFF] [0xFF]") {
		t.Errorf("the warning is %q", warning)
	}
	if got := widthOf("传播", serif(10)); got != 20 {
		t.Errorf("two square letters of 10 points get %v", got)
	}
}

func TestLongNamesGetRoom(t *testing.T) {
	long := strings.Repeat("long-", 30)
	for _, names := range [][]string{{long}, {"push", long}} {
		chart := Chart{Panels: []Panel{{X: Axis{Names: names}}}}
		const leastPlot = 100
		height := newTypesetter("svg").grid(&chart).height
		if left := height - widthOf(long, serif(smallSize)); left < leastPlot {
			t.Errorf("%d names leave %v points for the plot", len(names), left)
		}
	}
}
