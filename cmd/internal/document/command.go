package document

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/cmd/internal/sizes"
	"github.com/rumorcheck/rumorcheck/model"
)

// Resized returns one of the job's cells or contenders as it would be for n nodes.
func (j *Job) Resized(p model.Params, n int) model.Params {
	p.Until = 0
	p = j.atSize(p, n)
	for _, d := range Settings() {
		if !p.Protocol.Uses(d.Setting) {
			p = d.Reset(p)
		}
	}
	return p
}

// CanBeSampled reports whether simulate takes all of the job's cells, given the memory.
func (j *Job) CanBeSampled() bool {
	refused := func(p model.Params) bool { return analysis.CheckSimulate(p, analysis.SimulateOptions{Runs: 1}) != nil }
	return !slices.ContainsFunc(j.Cells(), refused)
}

// SamplingAdvice returns two lines: the words, and the command that samples the job's
// cells for the same figures.
func (j *Job) SamplingAdvice(words string) []string {
	if !j.Protocol.BuiltIn() {
		words += ", with your program in place of rumorcheck"
	}
	return []string{words + ":", j.sampleCommand()}
}

func (j *Job) sampleCommand() string {
	words := []string{"rumorcheck simulate", "--protocol " + string(j.Protocol), "--n " + sizes.Format(j.N)}
	if len(j.R) > 0 {
		words = append(words, "--r "+sizes.Format(j.R))
	}
	for _, d := range j.givenSettings() {
		words = append(words, j.flag(d))
	}
	if j.Curve {
		words = append(words, "--curve")
	}
	if j.Coverage {
		words = append(words, "--coverage")
	}
	if len(j.Quantiles) > 0 {
		var levels []string
		for _, q := range j.Quantiles {
			levels = append(levels, strconv.FormatFloat(q, 'f', -1, 64))
		}
		words = append(words, "--quantile "+strings.Join(levels, ","))
	}
	return strings.Join(words, " ")
}

// flag writes a setting that the job gives as a user would type it.
func (j *Job) flag(d model.Description) string {
	if d.Setting == model.SettingGraph && j.HasGraphFile() {
		return j.GraphFile.flags()
	}
	var texts []string
	for _, value := range j.values(d) {
		if _, isSwitch := value.(bool); isSwitch {
			text := fmt.Sprintf("--%s=%v", d.Setting, d.Value(with(model.Params{}, d, value)))
			return strings.TrimSuffix(text, "=true")
		}
		texts = append(texts, fmt.Sprint(value))
	}
	return fmt.Sprintf("--%s %s", d.Setting, strings.Join(texts, ","))
}
