package pictures

import (
	"fmt"
	"math"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/picture"
	"github.com/rumorcheck/rumorcheck/model"
)

func log2N(x document.CompareResult) float64 { return math.Log2(float64(x.N)) }

// drawCompare shows the push protocols, which ⌈log₂ n⌉ bounds from below.
func drawCompare(r document.CompareReport, j *document.Job) (*picture.Picture, error) {
	var chart curves
	for _, x := range r {
		if x.Mean == "" || slices.Contains([]model.Protocol{model.Pull, model.PushPull, model.Doubling}, x.Protocol) {
			continue
		}
		label := string(x.Protocol)
		if x.R != 0 {
			label += fmt.Sprintf(", R=%d", x.R)
		}
		// These two have one distribution, and one curve would hide the other.
		if x.Protocol == model.Hybrid && x.R == 1 {
			label += " = quasirandom"
		} else if x.Protocol == model.Quasirandom && slices.Contains(j.R, 1) {
			continue
		}
		chart.add(label, label, false, picture.Point{X: float64(x.N), Y: x.Mean.Float() - log2N(x), Margin: x.Interval.Margin().Float(), Sampled: x.Sampled()})
		if f := x.UpperBound(analysis.Rounds); f.Value != "" && x.R != 0 && slices.Contains(j.R, x.R) {
			chart.add(fmt.Sprintf("%s, R=%d", f.Name, x.R), label, true, picture.Point{X: float64(x.N), Y: f.Value.Float() - log2N(x)})
		}
	}
	if len(chart.series) == 0 {
		return nil, ErrNothingToDraw
	}
	title := "Mean broadcast time and upper bounds" + formulaCaption(j) + "\nfilled markers are exact, open ones sampled with 95% intervals"
	return picture.Curves(title, "T - log2 n (rounds)", true, chart.series)
}
