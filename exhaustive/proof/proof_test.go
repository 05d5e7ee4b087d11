package proof

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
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
	if err := w.audit(modules, statements); err != nil {
		t.Error(err)
	}
	if _, err := w.run("coqchk", append(checkArgs, "-silent")...); err != nil {
		t.Error(err)
	}
	if _, err := w.compile("Saved.v", "From Rumor Require Import Witnesses.\n"+
		"Check eq_refl : to_hypothesis ++ to_deadline = "+savedCounterexample(t)+".\n"); err != nil {
		t.Errorf("Observation 3 is not proved from the saved counterexample: %v", err)
	}
}

// audit returns an error unless the modules have, for each statement X of a module M,
// a theorem X_proof of M.X that rests on no assumption.
func (w workspace) audit(modules []string, stated map[string][]string) error {
	script := "Require Import " + strings.Join(modules, " ") + ".\n"
	var names []string
	for _, module := range slices.Sorted(maps.Keys(stated)) {
		for _, name := range stated[module] {
			script += fmt.Sprintf("Definition audit_%s : Rumor.%s.%[1]s := %[1]s_proof.\n", name, module)
			script += fmt.Sprintf("Print Assumptions audit_%s.\n", name)
			names = append(names, name)
		}
	}
	out, err := w.compile("Audit.v", script)
	closed := strings.Repeat("Closed under the global context\n", len(names))
	if err == nil && !slices.Equal(strings.Fields(out), strings.Fields(closed)) {
		err = fmt.Errorf("not all of %v are free of assumptions:\n%s", names, out)
	}
	return err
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
	if err := w.audit(modules, map[string][]string{"Statements": {"Sound"}}); err != nil {
		t.Error(err)
	}
	for name, want := range map[string]string{
		"Unfinished": "Unfinished_proof : Unfinished", "Assumed": "anything : False",
		"Circular": "assumed to be guarded", "Other": `has type "True"`,
	} {
		err := w.audit(modules, map[string][]string{"Statements": {"Sound", name}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the audit of %s gives %v, want an error with %q", name, err, want)
		}
	}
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
