package proof

import (
	"encoding/json"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/model"
)

// statements are those that the docs call proved, by the module that states them and in its order.
var statements = map[string][]string{
	"Quasirandom": {"Observation1", "Coupling", "Observation1Witness"},
	"Statements": {
		"Observation2", "Lemma3", "Corollary4", "Corollary5", "Lemma7", "Deadline", "Lemma6", "Termination", "Messages",
		"Picks", "Affected", "Progress", "Witnesses", "PicksTight", "AffectedTight", "Observation3",
	},
	"Theorems": {
		"AnyOrder", "Followed", "Covered", "Upper", "Lower", "HybridUpper", "HybridLower", "Theorem1", "Theorem1Messages",
		"Theorem2", "HalfThePicks", "Ratio", "RatioManyTrials", "FiniteLower", "FiniteUpper",
	},
}

// asymptotic are the statements that speak of real numbers. No other may rest on an axiom.
var asymptotic = []string{
	"Upper", "Lower", "HybridUpper", "HybridLower", "Theorem1", "Theorem2", "HalfThePicks", "Ratio", "RatioManyTrials",
}

// axiomsOfReals are those of the standard library's reals, with their logarithm.
var axiomsOfReals = []string{
	"ClassicalDedekindReals.sig_forall_dec",
	"ClassicalDedekindReals.sig_not_dec",
	"Classical_Prop.classic",
	"FunctionalExtensionality.functional_extensionality_dep",
}

func finiteStatements() (finite []string) {
	for module, names := range statements {
		isAsymptotic := func(name string) bool { return slices.Contains(asymptotic, name) }
		finite = append(finite, qualified(module, slices.DeleteFunc(slices.Clone(names), isAsymptotic))...)
	}
	return finite
}

func qualified(module string, names []string) (full []string) {
	for _, name := range names {
		full = append(full, module+"."+name)
	}
	return full
}

func projectFiles(t *testing.T) []string { return matches(`(?m)^(\w+\.v)\b`, source(t, "_CoqProject")) }

// matches returns the pattern's first group from each match.
func matches(pattern, text string) (groups []string) {
	for _, m := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		groups = append(groups, m[1])
	}
	return groups
}

func TestNothingIsLeftOut(t *testing.T) {
	present, _ := fs.Glob(sources, "*.v")
	if listed := slices.Sorted(slices.Values(projectFiles(t))); !slices.Equal(listed, present) {
		t.Errorf("_CoqProject lists %v, but the files are %v", listed, present)
	}
	unproved := `\b(Admitted|admit|Axioms?|Parameters?|Conjectures?)\b`
	for _, name := range present {
		stated := matches(`(?m)^Definition (\w+) : Prop\b`, source(t, name))
		asked := statements[strings.TrimSuffix(name, ".v")]
		if !slices.Equal(stated, asked) {
			t.Errorf("%s states %v, but the tests ask for proofs of %v", name, stated, asked)
		}
		if words := matches(unproved, source(t, name)); words != nil {
			t.Errorf("%s has %v", name, words)
		}
	}
}

func TestReadmeNamesTheAxioms(t *testing.T) {
	readme, err := os.ReadFile("README.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, axiom := range axiomsOfReals {
		if _, name, _ := strings.Cut(axiom, "."); !strings.Contains(string(readme), "`"+name+"`") {
			t.Errorf("README.md does not name %s", axiom)
		}
	}
}

// The reals alone must bring each axiom that the test allows.
func TestAllowedAxiomsAreThoseOfTheReals(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.mustCompile("Library.v", `
		From Coq Require Import Reals.
		Definition Logarithm := forall x, ln (exp x) = x. Definition Logarithm_proof := ln_exp.`)
	got, err := w.assumptions([]string{"Rumor.Library"}, []string{"Library.Logarithm"})
	if err != nil || !slices.Equal(got, axiomsOfReals) {
		t.Errorf("the logarithm rests on %v, with the error %v, want %v", got, err, axiomsOfReals)
	}
}

func TestProofs(t *testing.T) {
	t.Parallel()
	files := slices.DeleteFunc(projectFiles(t), func(name string) bool { return name == "Replay.v" })
	w := newWorkspace(t, files...)
	var modules, checkArgs []string
	for _, name := range files {
		module := "Rumor." + strings.TrimSuffix(name, ".v")
		// Without -norec, coqchk spends four times as long on the standard library.
		modules, checkArgs = append(modules, module), append(checkArgs, "-norec", module)
	}
	if got, err := w.assumptions(modules, finiteStatements()); err != nil || got != nil {
		t.Errorf("the statements without reals rest on %v, with the error %v", got, err)
	}
	if got, err := w.assumptions(modules, qualified("Theorems", asymptotic)); err != nil || !slices.Equal(got, axiomsOfReals) {
		t.Errorf("the asymptotic statements rest on %v, with the error %v, want %v", got, err, axiomsOfReals)
	}
	if _, err := w.run("coqchk", append(checkArgs, "-silent")...); err != nil {
		t.Error(err)
	}
	if _, err := w.compile("Saved.v", "From Rumor Require Import Witnesses.\n"+
		"Check eq_refl : to_hypothesis ++ to_deadline = "+savedCounterexample(t)+".\n"); err != nil {
		t.Errorf("Observation 3 is not proved from the saved counterexample: %v", err)
	}
}

// assumptions returns, sorted, all that the statements rest on. It fails unless the
// modules have, for each statement M.X, a theorem X_proof of M.X.
func (w workspace) assumptions(modules, statements []string) ([]string, error) {
	var proofs []string
	for _, statement := range statements {
		_, name, _ := strings.Cut(statement, ".")
		proofs = append(proofs, fmt.Sprintf("(%s_proof : Rumor.%s)", name, statement))
	}
	out, err := w.compile("Audit.v", fmt.Sprintf("Require Import %s.\nDefinition all := (%s).\nPrint Assumptions all.\n",
		strings.Join(modules, " "), strings.Join(proofs, ", ")))
	if err != nil || strings.TrimSpace(out) == "Closed under the global context" {
		return nil, err
	}
	// Each assumption begins a line, below a heading.
	_, list, _ := strings.Cut(out, "\n")
	names := matches(`(?m)^(\S+)`, list)
	if len(names) == 0 {
		return nil, fmt.Errorf("cannot read the assumptions from %q", out)
	}
	slices.Sort(names)
	return names, nil
}

func TestAuditRefusesFalseProofs(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.mustCompile("Statements.v", `
		Definition Sound := True. Definition Unfinished := False. Definition Assumed := False.
		Definition Circular := False. Definition Other := False.
		Theorem Sound_proof : Sound. Proof. exact I. Qed.
		Theorem Unfinished_proof : Unfinished. Admitted.
		Axiom anything : False. Definition Assumed_proof := anything.
		Unset Guard Checking. Fixpoint loop (k : nat) : False := loop k. Set Guard Checking.
		Definition Circular_proof := loop 0.
		Theorem Other_proof : True. Proof. exact I. Qed.`)
	modules := []string{"Rumor.Statements"}
	for name, want := range map[string][]string{
		"Sound": nil, "Unfinished": {"Unfinished_proof"}, "Assumed": {"anything"}, "Circular": {"loop"},
	} {
		got, err := w.assumptions(modules, []string{"Statements.Sound", "Statements." + name})
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s rests on %v, with the error %v, want %v", name, got, err, want)
		}
	}
	if _, err := w.assumptions(modules, []string{"Statements.Other"}); err == nil || !strings.Contains(err.Error(), `has type "True"`) {
		t.Errorf("the proof of another statement gives %v", err)
	}
}

var oneFile = flag.String("file", "", "have TestOneFile check the proofs in this `file`")

// TestOneFile is for the mutation run. It takes the proofs of the other files on trust.
func TestOneFile(t *testing.T) {
	if *oneFile == "" {
		t.Skip("needs -file")
	}
	// Loading the standard library takes longer than reading a file, so the needed files become the modules of one.
	// Within a section, -vos skips a proof only if it is told which variables the proof uses. Where this guess is
	// wrong, the test fails without a mutant too, which the mutation run reports.
	needed := `Set Default Proof Using "Type*".` + "\n"
	for _, name := range needs(t, *oneFile) {
		module := strings.TrimSuffix(name, ".v")
		needed += fmt.Sprintf("Module %s.\n%s\nEnd %[1]s.\n", module, withoutRequire(source(t, name)))
	}
	w := newWorkspace(t)
	if _, err := w.compile("Needed.v", needed, "-vos"); err != nil {
		t.Fatal(err)
	}
	text := "From Rumor Require Import Needed. " + withoutRequire(source(t, *oneFile))
	if _, err := w.compile(*oneFile, text, "-vok"); err != nil {
		t.Fatal("a proof fails: ", err)
	}
}

// withoutRequire has the text import the project's modules without loading their files.
func withoutRequire(text string) string { return strings.ReplaceAll(text, "From Rumor Require ", "") }

// needs returns the files that a file requires, directly or not, each after those that it needs.
func needs(t *testing.T, file string) (needed []string) {
	for _, line := range matches(`From Rumor Require (?:Import|Export) ([\w\s]+)\.`, source(t, file)) {
		for _, module := range strings.Fields(line) {
			for _, name := range append(needs(t, module+".v"), module+".v") {
				if !slices.Contains(needed, name) {
					needed = append(needed, name)
				}
			}
		}
	}
	return needed
}

// savedCounterexample returns the moves of the saved counterexample to Lemma 3
// up to its deadline, as a Coq list.
func savedCounterexample(t *testing.T) string {
	var saved struct {
		Results [1]struct {
			Trace    model.Trace
			Deadline int
		}
	}
	data, err := os.ReadFile("../../testdata/counterexamples/lemma3-n7-r1-timing-any.json")
	if err == nil {
		err = json.Unmarshal(data, &saved)
	}
	if err != nil {
		t.Fatal(err)
	}
	var terms []string
	round := 0
	err = saved.Results[0].Trace.Visit(func(_ *model.State, call *model.Call) {
		if call == nil || call.Round > saved.Results[0].Deadline {
			return
		}
		if call.Round > round {
			terms, round = append(terms, "BeginRound"), call.Round
		}
		terms = append(terms, fmt.Sprintf("Call %d %d", call.Caller, pickOf(*call)))
	})
	if err != nil {
		t.Fatal(err)
	}
	return "[" + strings.Join(terms, "; ") + "]"
}
