package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

// describe is [document.Job.Describe] with a large n as a power.
func describe(j *document.Job, p model.Params) string {
	return strings.Replace(j.Describe(p), fmt.Sprint("n=", p.N), "n="+size(p.N), 1)
}

// listSettings are those besides R in which the rows of a job can differ.
var listSettings = document.ListSettings()

// listHeadings go with [listCells].
func listHeadings() (headings []string) {
	for _, d := range listSettings {
		headings = append(headings, string(d.Setting))
	}
	return headings
}

// listCells gives p's values of the listSettings. One that does not vary, or
// that the protocol has no use for, stays empty.
func listCells(j *document.Job, p model.Params) (cells []any) {
	for _, d := range listSettings {
		cells = append(cells, when(tellsApart(j, d, p), fmt.Sprint(d.Value(p))))
	}
	return cells
}

func tellsApart(j *document.Job, d model.Description, p model.Params) bool {
	return j.Varies(d) && p.Protocol.Uses(d.Setting)
}

// listWords puts p's values of the listSettings that vary into words.
func listWords(j *document.Job, p model.Params) (words []string) {
	for _, d := range listSettings {
		if tellsApart(j, d, p) {
			words = append(words, d.Words(d.Value(p)))
		}
	}
	return words
}

// commaList joins the parts that are not empty.
func commaList(parts ...string) string {
	isEmpty := func(part string) bool { return part == "" }
	return strings.Join(slices.DeleteFunc(parts, isEmpty), ", ")
}

// axes are the parameters in which the rows of a job differ.
type axes struct {
	job  *document.Job
	n, r bool
}

// axesOf takes n for an axis if nothing else is one.
func axesOf(j *document.Job) axes {
	othersVary := len(j.R) > 1 || slices.ContainsFunc(listSettings, j.Varies)
	return axes{job: j, n: len(j.N) > 1 || !othersVary, r: len(j.R) > 1}
}

// axisHeadings go with [axes.cells]. A column that does not vary stays empty.
var axisHeadings = slices.Clip(append(listHeadings(), "R", "n"))

func (a axes) cells(p model.Params, more ...any) []any {
	cells := append(listCells(a.job, p), when(a.r, size(p.R)), when(a.n, size(p.N)))
	return append(cells, more...)
}

// label names a row in a column's heading.
func (a axes) label(p model.Params) string {
	parts := []string{when(a.n, "n="+size(p.N)), when(a.r, "R="+size(p.R))}
	return commaList(append(parts, listWords(a.job, p)...)...)
}

// common describes what p has in common with the job's other rows.
func (a axes) common(p model.Params) string {
	for _, d := range document.Settings() {
		if a.job.Varies(d) || document.IsAmount(d) {
			p = d.Reset(p)
		}
	}
	text := describe(a.job, p)
	if a.n {
		text = strings.Replace(text, ", n="+size(p.N), "", 1)
	}
	if a.r {
		text = strings.Replace(text, fmt.Sprint(", R=", p.R), "", 1)
	}
	return commaList(text, amounts(a.job))
}

// amounts describes the settings that each n resolves for itself.
func amounts(j *document.Job) string {
	var parts []string
	for _, d := range document.Settings() {
		if document.IsAmount(d) {
			parts = append(parts, j.Words(d))
		}
	}
	return commaList(parts...)
}

var (
	// namedFirst go before the other settings in the note of compare.
	namedFirst = []model.Setting{
		model.SettingTies, model.SettingTiming, model.SettingDelay, model.SettingLists,
		model.SettingSelfCalls, model.SettingFanout, model.SettingRetry,
	}
	// namedByDefault are in that note even if the job leaves them alone.
	namedByDefault = []model.Setting{model.SettingTies, model.SettingSelfCalls}
)

// placeInNote orders the settings in the note of compare.
func placeInNote(d model.Description) int {
	if place := slices.Index(namedFirst, d.Setting); place >= 0 {
		return place
	}
	return len(namedFirst)
}

// compareSettings says what each setting is, and for which protocols.
func compareSettings(r document.CompareReport, j *document.Job) string {
	protocols := distinct(r, func(x document.CompareResult) model.Protocol { return x.Protocol })
	settings := slices.DeleteFunc(document.Settings(), document.IsAmount)
	slices.SortStableFunc(settings, func(a, b model.Description) int { return placeInNote(a) - placeInNote(b) })

	var parts []string
	for _, d := range settings {
		words := strings.TrimPrefix(j.Words(d), "with ") // the note is a list of nouns
		settledByGraph := d.Setting == model.SettingSelfCalls && j.Graph != ""
		if slices.Contains(namedByDefault, d.Setting) && !settledByGraph {
			words = cmp.Or(words, d.Words(d.Value(model.Params{})))
		}
		users := slices.DeleteFunc(slices.Clone(protocols), func(p model.Protocol) bool { return !p.Uses(d.Setting) })
		if d.Setting == model.SettingGraph { // those that take none are on the complete graph too
			users = protocols
		}
		if words != "" && len(users) > 0 {
			parts = append(parts, words+when(len(users) < len(protocols), " in "+document.InWords(users)))
		}
	}
	if words := amounts(j); words != "" && len(protocols) > 0 { // they apply to every protocol
		parts = append(parts, words)
	}
	return when(len(parts) > 0, "Settings: "+strings.Join(parts, "; ")+".")
}
