package document

import (
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

// The versions of the JSON. A reader skips the fields that it does not know, so a
// field that changes the meaning of others needs a new version: see
// [Document.leastFormat]. The description of each setting names its own.
const (
	firstFormat = 1
	// faultsFormat adds faults, users' protocols, the limit law and the counts sampler.
	faultsFormat = 2
	// correctedFormat adds the figures that differ from those of the releases,
	// machines, lists of fanouts, checks with crashes, the extra claims, and checks and
	// laws by symmetry.
	correctedFormat = 3
	// widenedFormat adds the wider intervals of samples of few runs, and the
	// engine's samples with faults. It also adds graphs and flood.
	widenedFormat = 4
	fileFormat    = widenedFormat
)

// firstProtocols are the built-in protocols of formats 1 and 2.
var firstProtocols = []model.Protocol{
	model.Reversing, model.Hybrid, model.Quasirandom, model.Push, model.Pull, model.PushPull, model.Doubling,
}

// These have the first format of each method that a release has. Any other needs the newest.
var (
	methodFormats = map[analysis.Method]int{
		analysis.AutoMethod:           firstFormat,
		analysis.Enumeration:          firstFormat,
		analysis.ReducedEnumeration:   firstFormat,
		analysis.SlotChain:            firstFormat,
		analysis.CountChain:           firstFormat,
		analysis.CensusChain:          correctedFormat,
		analysis.FinalSize:            correctedFormat,
		analysis.SymmetricEnumeration: correctedFormat,
	}
	samplerFormats = map[analysis.Sampler]int{
		analysis.AutoSampler:      firstFormat,
		analysis.EngineSampler:    firstFormat,
		analysis.ReferenceSampler: firstFormat,
		analysis.CountsSampler:    faultsFormat,
	}
	searchFormats = map[exhaustive.Method]int{
		exhaustive.Reduced:       firstFormat,
		exhaustive.Unreduced:     firstFormat,
		exhaustive.Coupled:       firstFormat,
		exhaustive.Sampled:       firstFormat,
		exhaustive.Distributions: firstFormat,
		exhaustive.Counts:        correctedFormat,
		exhaustive.Symmetric:     correctedFormat,
	}
)

func formatOf[K comparable](method K, released map[K]int) int {
	if format, ok := released[method]; ok {
		return format
	}
	return fileFormat
}

// leastFormat returns the first format whose readers cannot misread d.
func (d *Document) leastFormat() int {
	format := max(d.Job.leastFormat(), d.resultsFormat())
	if d.departsFromReleases() {
		format = max(format, correctedFormat)
	}
	if d.restsOnFewRuns() {
		format = max(format, widenedFormat)
	}
	return format
}

// leastFormat returns the first format that has all of the job's flags.
func (j *Job) leastFormat() int {
	format := firstFormat
	asksForMore := len(j.Quantiles) > 0 || j.Curve
	choosesHow := len(j.Protocols) > 0 || j.Sampler != analysis.AutoSampler
	if asksForMore || choosesHow {
		format = faultsFormat
	}
	if len(j.Fanout) > 1 {
		format = correctedFormat
	}
	format = max(format, formatOf(j.Method, methodFormats))
	for _, claim := range j.Claims {
		format = max(format, claimFormat(claim))
	}
	for _, setting := range j.givenSettings() {
		format = max(format, setting.Format)
	}
	for _, protocol := range append([]model.Protocol{j.Protocol}, j.Protocols...) {
		if protocol.BuiltIn() || protocol.IsMachine() { // a reader refuses a user's definition by its name
			format = max(format, protocolFormat(protocol))
		}
	}
	return format
}

// givenSettings returns those of the [Settings] that the job has a value for.
func (j *Job) givenSettings() []model.Description {
	return slices.DeleteFunc(Settings(), func(d model.Description) bool { return len(j.values(d)) == 0 })
}

// resultsFormat returns the first format that has d's kind of results.
func (d *Document) resultsFormat() int {
	format := firstFormat
	switch r := d.Results.(type) {
	case *LimitReport:
		format = faultsFormat
	case *CompareReport:
		if len(d.Job.givenSettings()) > 0 { // in format 1, compare takes none
			format = faultsFormat
		}
		for _, x := range *r {
			format = max(format, d.Job.sampleFormat(x.Params, x.Sampler))
		}
	case *SimulateReport:
		for _, x := range *r {
			format = max(format, d.Job.sampleFormat(x.Params, x.Sampler))
		}
	case *ExactReport:
		for _, x := range *r {
			format = max(format, formatOf(x.Method, methodFormats))
		}
	case *CheckReport:
		for _, x := range *r {
			format = max(format, checkFormat(x))
		}
	case *TraceReport:
		for _, x := range *r {
			format = max(format, traceFormat(x.Trace))
		}
	case *CounterexampleReport:
		for _, x := range *r {
			format = max(format, traceFormat(x.Trace), claimFormat(x.Claim))
			if x.Trace.Crashed > 0 { // earlier readers judge no run with crashes
				format = correctedFormat
			}
		}
	}
	return format
}

// sampleFormat returns the first format that has a sample of p by that sampler.
func (j *Job) sampleFormat(p model.Params, sampler analysis.Sampler) int {
	// Earlier readers object to runs of the reference that only the engine can have played.
	onlyByEngine := j.Sampler == analysis.EngineSampler || p.N > model.MaxNodes
	if sampler == analysis.ReferenceSampler && onlyByEngine {
		return widenedFormat
	}
	return formatOf(sampler, samplerFormats)
}

func checkFormat(x exhaustive.Result) int {
	if x.Crashed > 0 {
		return correctedFormat
	}
	return formatOf(x.Method, searchFormats)
}

func traceFormat(t model.Trace) int {
	if t.Cut != 0 {
		return max(faultsFormat, paramsFormat(t.Params))
	}
	return paramsFormat(t.Params)
}

func paramsFormat(p model.Params) int {
	format := protocolFormat(p.Protocol)
	for _, d := range model.Descriptions() {
		if d.Reset(p) != p {
			format = max(format, d.Format)
		}
	}
	return format
}

func protocolFormat(protocol model.Protocol) int {
	switch {
	case slices.Contains(firstProtocols, protocol):
		return firstFormat
	case protocol == model.Flood && protocol.BuiltIn():
		return widenedFormat
	case protocol.BuiltIn(), protocol.IsMachine():
		return correctedFormat
	}
	return faultsFormat
}

// checkNamesake fails if a file is too early for the built-in protocol that it names.
func checkNamesake(protocol model.Protocol, format int) error {
	if !protocol.BuiltIn() || protocolFormat(protocol) <= format {
		return nil
	}
	return fmt.Errorf("in a file of format %d, %s is a program's own protocol and not the built-in one: "+
		"open the file with the program that defines it", format, protocol)
}

func claimFormat(name string) int {
	if isExtra(name) {
		return correctedFormat
	}
	return firstFormat
}

// checkClaimsNamesake is [checkNamesake] for a claim.
func checkClaimsNamesake(name string, format int) error {
	if claimFormat(name) <= format {
		return nil
	}
	return fmt.Errorf("in a file of format %d, %.60s is a program's own claim and not the built-in one: "+
		"open the file with the program that defines it", format, name)
}

// laterParams reports whether p has anything that the first release did not.
func laterParams(p model.Params) bool { return paramsFormat(p) > firstFormat }
