package pictures

import (
	"bytes"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/pictures/drawing"
	"github.com/rumorcheck/rumorcheck/model"
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func job(j document.Job) document.Job {
	j.Eps, j.H = analysis.DefaultEps, analysis.DefaultH
	return j
}

func losses(texts ...string) (all []model.Probability) {
	for _, text := range texts {
		all = append(all, must(model.ParseProbability(text)))
	}
	return all
}

// exact returns the document of a job in which the sizes timedOut have no result.
func exact(t *testing.T, j document.Job, timedOut ...int) *document.Document {
	j, r := job(j), document.ExactReport{}
	for _, p := range j.Cells() {
		if slices.Contains(timedOut, p.N) {
			r = append(r, document.ExactResult{Params: p, Incomplete: "timed out"})
		} else {
			r = append(r, must(j.NewExact(must(analysis.Exact(t.Context(), p, analysis.Options{Curve: j.Curve})))))
		}
	}
	return document.New("exact", j, &r)
}

func sample(t *testing.T, p model.Params) *analysis.Sample {
	return must(analysis.Simulate(t.Context(), p, analysis.SimulateOptions{Runs: 20, Seed: 1}))
}

func simulate(t *testing.T, j document.Job) *document.Document {
	j = job(j)
	return document.New("simulate", j, &document.SimulateReport{must(j.NewSimulate(sample(t, j.Cells()[0]), "", true))})
}

func compare(t *testing.T, j document.Job) *document.Document {
	j, r := job(j), document.CompareReport{}
	for _, p := range j.Contenders() {
		r = append(r, must(j.CompareSampled(p, sample(t, p), "")))
	}
	return document.New("compare", j, &r)
}

func limit(j document.Job) *document.Document {
	j, r := job(j), document.LimitReport{}
	for _, p := range j.Cells() {
		r = append(r, must(j.NewLimit(p)))
	}
	return document.New("limit", j, &r)
}

func trace(p model.Params, seed uint64, cut int) *document.Document {
	return &document.Document{Results: &document.TraceReport{{Trace: must(model.PlayUpTo(p, model.Seeded(seed, 0), cut)).Trace}}}
}

const (
	upper = "upper bound on T (Winzen 2011, Theorem 1)"
	lower = "lower bound on T (Winzen 2011, Theorem 2)"
	tight = "tight formula for T"
)

func TestWhatIsDrawn(t *testing.T) {
	one, three := []int{1}, []model.Protocol{model.Reversing, model.Pull, model.PushPull}
	for _, c := range []struct {
		name    string
		d       *document.Document
		logTail bool
		// panels has the title and axes of each, and says is a part of the title or the notes.
		panels, legend []string
		says           string
	}{
		{"one law", exact(t, document.Job{N: []int{8}, R: one}), false,
			[]string{"round t, P(T = t)"}, []string{"exact law", upper, lower, tight}, "ε = 0.1"},
		{"R varies", exact(t, document.Job{N: []int{5}, R: []int{1, 2, 3}}), false,
			[]string{"number of trials R, T (rounds)"}, []string{"exact mean", upper, lower, tight}, "do not bound its mean"},
		{"timed out", exact(t, document.Job{N: []int{4, 5, 6}, R: one}, 6), false,
			[]string{"number of nodes n, T (rounds)"}, []string{"exact mean", "no result within the limits", upper, lower, tight}, ""},
		{"tail timed out", exact(t, document.Job{N: []int{4, 5, 6}, R: one}, 6), true,
			[]string{"round t, P(T > t)"}, []string{"n = 4", "n = 5"}, "no result for n = 6"},
		{"both tails", exact(t, document.Job{Protocol: model.Push, N: []int{32}}), true, []string{"round t, P(T ≤ t)", "round t, P(T > t)"},
			[]string{"exact tail", "leading terms of T (Frieze and Grimmett 1985)", "upper bound on T (Pittel 1987)", "lower bound on T (Pittel 1987)"}, "Tails"},
		{"any ties", exact(t, document.Job{N: []int{4, 5}, R: one, Ties: model.AnyTies}), false,
			[]string{"number of nodes n, T (rounds)", "number of nodes n, greatest − least"}, []string{"least mean", "greatest mean", "difference", upper, lower, tight}, "break ties"},
		{"growth", exact(t, document.Job{N: []int{6}, R: one, Curve: true}), false,
			[]string{"round t, share informed", "round t, share not informed"}, []string{"exact mean"}, ""},
		{"sample and exact law", simulate(t, document.Job{N: []int{8}, R: one}), false,
			[]string{"round t, share of the runs with T = t"}, []string{"sample", "exact law", upper, lower, tight}, "Sampled from 20 runs"},
		{"sample and limit law", simulate(t, document.Job{N: []int{2000}, R: one}), true,
			[]string{"round t, P(T > t)"}, []string{"sampled tail", "limit law (approximate)", upper, lower, tight}, "is an approximation"},
		{"no run ends", simulate(t, document.Job{N: []int{300}, R: one, Loss: losses("0.5")}), false,
			[]string{"No run reaches the goal, round t, share of the runs with T = t"}, nil, "never reached in 20 of the 20 runs"},
		{"limit", limit(document.Job{N: []int{1 << 10, 1 << 20, 1 << 30}, R: one}), false,
			[]string{"number of nodes n, T − log₂ n (rounds)"}, []string{"approximate mean", upper, lower, tight}, "(approximate)"},
		{"loss varies", compare(t, document.Job{N: []int{600}, R: one, Protocols: three, Loss: losses("0", "0.5")}), false,
			[]string{"probability of loss, T (rounds)", "probability of loss, P(goal is never reached)", "probability of loss, residue"},
			[]string{"reversing, R = 1", "pull", "push-pull", "no mean, as no run reaches the goal"}, "given that the goal is reached"},
		{"many series", compare(t, document.Job{N: []int{8, 9, 10}, R: []int{1, 2, 3, 4}, Protocols: three}), false,
			[]string{"n = 8, number of trials R, T (rounds)", "n = 9, number of trials R, T (rounds)", "n = 10, number of trials R, T (rounds)"},
			[]string{"reversing", "pull", "push-pull", "reversing: " + upper, "reversing: " + tight}, ""},
		{"nothing varies", compare(t, document.Job{N: []int{8}, R: one}), false, []string{"T (rounds)"}, []string{"mean", "upper bound on T", tight}, "bounds neither T nor its mean"},
	} {
		t.Run(c.name, func(t *testing.T) {
			chart := must(chartOf(c.d, Options{LogTail: c.logTail}))
			var panels, legend []string
			for _, p := range chart.Panels {
				panels = append(panels, list(p.Title, p.X.Label, p.Y.Label))
			}
			colours := map[drawing.Colour]bool{}
			for _, s := range chart.Legend() {
				if legend = append(legend, s.Label); s.Kind == drawing.Curve && colours[s.Colour] {
					t.Errorf("%s repeats a colour", s.Label)
				}
				colours[s.Colour] = true
			}
			if diff := cmp.Diff([][]string{c.panels, c.legend}, [][]string{panels, legend}); diff != "" {
				t.Errorf("panels and legend (-want +got):\n%s", diff)
			}
			if words := chart.Title + strings.Join(chart.Notes, " "); !strings.Contains(words, c.says) {
				t.Errorf("%q lacks %q", words, c.says)
			}
			if svg := must(Draw(c.d, "svg", Options{LogTail: c.logTail})); bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
				t.Error("a coordinate is not finite")
			}
		})
	}
}

func pointsIn(panel drawing.Panel, label string) (xy [][2]float64) {
	for _, s := range panel.Series {
		for _, p := range s.Points {
			if s.Label == label && !math.IsNaN(p.X) && !math.IsInf(p.Y, 0) {
				xy = append(xy, [2]float64{p.X, math.Round(p.Y*1e3) / 1e3})
			}
		}
	}
	return xy
}

// At n=2, push succeeds in each round with probability 1/2, as node 0 may call itself.
func TestPointsAreTheLaw(t *testing.T) {
	j := document.Job{Protocol: model.Push, N: []int{2}}
	law := exact(t, j)
	j.Curve = true
	growth := must(chartOf(exact(t, j), Options{}))
	for _, c := range []struct {
		panel drawing.Panel
		label string
		want  [][2]float64
	}{
		{must(chartOf(law, Options{})).Panels[0], "exact law", [][2]float64{{1, 0.5}, {2, 0.25}, {3, 0.125}}},
		{must(chartOf(law, Options{LogTail: true})).Panels[0], "exact tail", [][2]float64{{0, 0}, {1, -0.301}, {2, -0.602}}},
		{growth.Panels[0], "exact mean", [][2]float64{{0, 0.5}, {1, 0.75}, {2, 0.875}}},
		{growth.Panels[1], "exact mean", [][2]float64{{0, -0.301}, {1, -0.602}, {2, -0.903}}},
	} {
		if got := pointsIn(c.panel, c.label)[:3]; !slices.Equal(got, c.want) {
			t.Errorf("%s begins with %v, want %v", c.panel.Y.Label, got, c.want)
		}
	}
	if got := log10("1e-3000"); got != -3000 {
		t.Errorf("10⁻³⁰⁰⁰ stands at %v", got)
	}
}

func TestBothRunsOfACounterexample(t *testing.T) {
	chart := must(chartOf(must(document.Read("../../../testdata/counterexamples/corollary8-per-run-n13-r2.json")), Options{}))
	var titles []string
	for _, p := range chart.Panels {
		titles = append(titles, p.Title)
	}
	if want := []string{"reversing, no delay: done in round 8", "reversing, endless delay: done in round 7"}; !slices.Equal(titles, want) {
		t.Errorf("the panels are %q, want %q", titles, want)
	}
	if got := pointsIn(chart.Panels[0], "node 9 is not informed by then"); !slices.Equal(got, [][2]float64{{9, 7}}) {
		t.Errorf("the late node is marked at %v", got)
	}
}

func TestFaultsInARun(t *testing.T) {
	d := trace(model.Params{Protocol: model.Push, N: 40, Loss: losses("0.3")[0], Crashed: 10}, 2, 7)
	run, panel := must((*d.Results.(*document.TraceReport))[0].Replay()), must(chartOf(d, Options{})).Panels[0]
	for label, want := range map[string]int{"call is lost": len(run.Lost), "crashed node": 2 * 10, "not informed at the end": run.Final.Uninformed} {
		if got := len(pointsIn(panel, label)); got != want || want == 0 {
			t.Errorf("%q has %d points, want %d", label, got, want)
		}
	}
	if !strings.HasPrefix(panel.Title, "broken off after round 7") || slices.ContainsFunc(pointsIn(panel, "informed"), func(p [2]float64) bool { return p[1] < -0.5 }) {
		t.Errorf("the run is %q, and its shade is %v", panel.Title, pointsIn(panel, "informed"))
	}
}

func TestRefusals(t *testing.T) {
	if _, err := Draw(exact(t, document.Job{N: []int{4}, R: []int{1}}, 4), "svg", Options{}); !errors.Is(err, ErrNothingToDraw) {
		t.Errorf("no result gives %v", err)
	}
	if _, err := Draw(trace(model.Params{Protocol: model.Push, N: 2}, 1, 0), "svg", Options{LogTail: true}); err == nil {
		t.Error("a run has a tail")
	}
}

func TestSavedFilesAreDrawn(t *testing.T) {
	paths := must(filepath.Glob("../../../testdata/format[12]/[cets]*.json"))
	for i, path := range slices.DeleteFunc(paths, func(path string) bool { return filepath.Base(path) == "check.json" }) {
		if data, err := Draw(must(document.Read(path)), []string{"svg", "pdf", "png"}[i%3], Options{}); err != nil || len(data) < 1000 {
			t.Errorf("%s gives %d bytes and %v", path, len(data), err)
		}
	}
	if len(paths) == 0 {
		t.Error("there are no saved files")
	}
}

func TestCaptionsSayNoMoreThanIsKnown(t *testing.T) {
	doubling := func(loss string) *document.Document {
		return exact(t, document.Job{Protocol: model.Doubling, N: []int{16}, Loss: losses(loss)})
	}
	thin := compare(t, document.Job{N: []int{8}, R: []int{1}, Protocols: []model.Protocol{model.Push}})
	row := &(*thin.Results.(*document.CompareReport))[0]
	row.Interval, row.TooThin = nil, []string{document.ThinMean}
	closeEps := exact(t, document.Job{N: []int{4}, R: []int{1}})
	closeEps.Job.Eps = 0.99999999

	for want, d := range map[string]*document.Document{
		"with probability 0.999717.":   doubling("0.42"), // 1 − 0.58^15
		"with probability > 0.999999.": doubling("0.99"),
		"too thin":                     thin,
		"ε = 0.99999999 ":              closeEps,
	} {
		notes := strings.Join(must(chartOf(d, Options{})).Notes, " ")
		if !strings.Contains(notes, want) || strings.Contains(notes, "no two runs differ") {
			t.Errorf("the notes are %q, want %q", notes, want)
		}
	}
}

func TestLongestListGoesAcross(t *testing.T) {
	upTo := func(last int) (list []int) {
		for i := range last {
			list = append(list, i+1)
		}
		return list
	}
	three := losses("0", "0.1", "0.2")
	five := losses("0", "0.1", "0.2", "0.3", "0.4")
	for _, c := range []struct {
		job    document.Job
		across string
	}{
		{document.Job{N: []int{3}, R: upTo(11), Loss: three, Fanout: upTo(3)}, "transmit limit R"},
		// A row for each loss would leave one out, and a row for each fanout does not.
		{document.Job{N: []int{3}, R: upTo(6), Loss: five, Fanout: upTo(3)}, "transmit limit R"},
		{document.Job{N: []int{3}, R: []int{4}, Loss: three, Fanout: upTo(4)}, "fanout"},
		{document.Job{N: []int{2, 3, 4, 5}, R: upTo(2), Loss: three}, "number of nodes n"},
		{document.Job{N: []int{2, 3, 4}, R: upTo(3), Loss: three}, "probability of loss"},
	} {
		c.job.Protocol = model.PushLimited
		chart := must(chartOf(exact(t, c.job), Options{}))
		if got := chart.Panels[0].X.Label; got != c.across {
			t.Errorf("%s goes across, want %s", got, c.across)
		}
		drawn := 0
		for _, panel := range chart.Panels {
			for _, s := range panel.Series {
				if panel.Y.Label == "residue" {
					drawn += len(s.Points)
				}
			}
		}
		if want := len(c.job.Cells()); drawn != want {
			t.Errorf("with %s across, %d of %d cases are drawn", c.across, drawn, want)
		}
	}
}

func TestEveryStateIsNamed(t *testing.T) {
	long := strings.Repeat("Д", longestStateLabel) // twice as many bytes
	for name, want := range map[string]string{long: long, "": `""`, " ": `" "`} {
		state := document.NodeState{Name: name, Informed: true}
		run := &document.ShownRun{History: document.History{Changes: []document.StateChange{{NodeState: state}}}}
		if got := shadesOf(run)[state].Label; got != want {
			t.Errorf("the state %q has the label %q, want %q", name, got, want)
		}
	}
}
