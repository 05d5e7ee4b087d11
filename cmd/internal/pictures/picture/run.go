package picture

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/rumorcheck/rumorcheck/model"
)

// A Deadline is a node and the round by which it should have been informed.
type Deadline struct{ Node, Round int }

// Run draws a run in space and time: the ring across, the rounds downward, and a
// mark for each call at its target. A line joins the successes of one walk.
func Run(title string, run *model.Run, missed *Deadline) (*Picture, error) {
	p := newPicture(title, "node", "round")
	p.plot.X.Tick.Marker, p.plot.Y.Tick.Marker = countTicks, countTicks
	p.plot.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	radius := vg.Length(min(4, max(0.5, 150/float64(run.N))))
	informed := informedArea{run}
	p.plot.Add(informed)
	p.explain("informed", informed)

	successes, last := map[model.Mode]plotter.XYs{}, map[int]model.Call{}
	var failures plotter.XYs
	for _, calls := range run.Rounds {
		for _, call := range calls {
			at := plotter.XY{X: float64(call.Target), Y: float64(call.Round)}
			if !call.Success {
				failures = append(failures, at)
				continue
			}
			if run.Final.Nodes[call.Target].Informer != call.Caller || run.Final.Nodes[call.Target].InformedAt != call.Round {
				at.X = float64(call.Caller) // a pull
			}
			successes[call.Mode] = append(successes[call.Mode], at)
			if before, ok := last[call.Caller]; ok && call.Mode != model.Random && before.Round == call.Round-1 &&
				max(call.Target-before.Target, before.Target-call.Target) == 1 {
				line, err := plotter.NewLine(plotter.XYs{{X: float64(before.Target), Y: float64(before.Round)}, at})
				if err != nil {
					return nil, err
				}
				line.Color = colour(int(call.Mode - model.Random))
				p.plot.Add(line)
			}
			last[call.Caller] = call
		}
	}
	var deadlines plotter.XYs
	if missed != nil {
		deadlines = plotter.XYs{{X: float64(missed.Node), Y: float64(missed.Round)}}
	}
	for _, marks := range []struct {
		label string
		at    plotter.XYs
		style draw.GlyphStyle
	}{
		{"failed call", failures, draw.GlyphStyle{Color: colour(7), Radius: radius * 1.3, Shape: draw.CrossGlyph{}}},
		{"random call informs", successes[model.Random], draw.GlyphStyle{Color: colour(0), Radius: radius, Shape: draw.CircleGlyph{}}},
		{"forward call informs", successes[model.Forward], draw.GlyphStyle{Color: colour(1), Radius: radius, Shape: draw.BoxGlyph{}}},
		{"backward call informs", successes[model.Backward], draw.GlyphStyle{Color: colour(2), Radius: radius * 1.2, Shape: draw.PyramidGlyph{}}},
		{"missed deadline", deadlines, draw.GlyphStyle{Color: colour(6), Radius: 7, Shape: draw.RingGlyph{}}},
	} {
		if len(marks.at) == 0 {
			continue
		}
		dots, err := plotter.NewScatter(marks.at)
		if err != nil {
			return nil, err
		}
		dots.GlyphStyle = marks.style
		p.plot.Add(dots)
		p.explain(marks.label, dots)
	}
	return p, nil
}

// An informedArea shades each node from the round in which it is informed.
type informedArea struct{ run *model.Run }

var shade = color.Gray{0xe6}

func (a informedArea) DataRange() (xMin, xMax, yMin, yMax float64) {
	return -0.5, float64(a.run.N) - 0.5, -0.5, float64(a.run.Time()) + 0.5
}

func (a informedArea) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	left, right, _, end := a.DataRange()
	outline := []vg.Point{{X: x(right), Y: y(end)}, {X: x(left), Y: y(end)}}
	for u, node := range a.run.Final.Nodes {
		top := y(float64(node.InformedAt) - 0.5)
		outline = append(outline, vg.Point{X: x(float64(u) - 0.5), Y: top}, vg.Point{X: x(float64(u) + 0.5), Y: top})
	}
	c.FillPolygon(shade, outline)
}

func (informedArea) Thumbnail(c *draw.Canvas) {
	c.SetColor(shade)
	c.Fill(c.Rectangle.Path())
}
