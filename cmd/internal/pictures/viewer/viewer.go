// Package viewer writes the page on which a reader steps through a run. The
// page needs no network, and knows no protocol: it is given every state that the
// reference computed, as the changes from the state before.
package viewer

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/rumorcheck/rumorcheck/cmd/internal/codepoints"
	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed page.js
	pageJS string
)

// An example is one run, or two on the same picks, with the claim that it is about.
type example struct {
	Title     string       `json:"title"`
	Statement string       `json:"statement,omitzero"`
	Finding   string       `json:"finding,omitzero"`
	Violation *violation   `json:"violation,omitempty"`
	Runs      []*animation `json:"runs"`
}

// A violation is where the first run fails the claim, as in [exhaustive.Counterexample].
// Origin is −1 if the hypothesis is about no node.
type violation struct {
	Round    int `json:"round"`
	Origin   int `json:"origin"`
	Node     int `json:"node"`
	Deadline int `json:"deadline"`
}

// Page returns the page for a trace or for counterexamples.
func Page(d *document.Document) ([]byte, error) {
	examples, err := examplesOf(d)
	if err != nil {
		return nil, err
	}
	return encode(examples)
}

func examplesOf(d *document.Document) (examples []example, err error) {
	add := func(s example, traces ...model.Trace) {
		through := 0
		if s.Violation != nil {
			through = s.Violation.Deadline
		}
		for _, trace := range traces {
			f, failed := animate(trace, through)
			if failed == nil {
				f.Title = d.Job.Describe(trace.Params)
			}
			s.Runs = append(s.Runs, f)
			err = errors.Join(err, failed)
		}
		examples = append(examples, s)
	}
	switch r := d.Results.(type) {
	case *document.TraceReport:
		for _, x := range *r {
			add(example{Title: "A run of " + string(x.Protocol)}, x.Trace)
		}
	case *document.CounterexampleReport:
		for _, x := range *r {
			if x.Rival == nil {
				add(exampleOf(x), x.Trace)
			} else {
				add(exampleOf(x), x.Trace, *x.Rival)
			}
		}
	}
	if len(examples) == 0 {
		return nil, errors.New("a page shows a run, and these results have none: use trace or replay")
	}
	return examples, err
}

func exampleOf(x document.Counterexample) example {
	title := codepoints.Escape(document.ClaimTitle(x.Claim, x.TightenedBy))
	s := example{Title: "Run saved against " + title, Finding: "This run does not violate it."}
	if claim, err := document.ClaimNamed(x.Claim); err == nil {
		s.Statement = "Claim: " + codepoints.Escape(claim.Statement()) + "."
	}
	if x.Violated {
		s.Title = "Counterexample to " + title
		s.Finding = "Here " + codepoints.Escape(x.Finding) + "."
		s.Violation = &violation{Round: x.Round, Origin: x.Origin, Node: x.Node, Deadline: x.Deadline}
		if x.Rival != nil || x.Node < 0 {
			s.Violation.Origin = -1
		}
	}
	if x.AboutWholeRun() {
		s.Finding += " The page shows no round after T."
	}
	return s
}

// encode fills in the page. Text from a file stays text, as json.Marshal escapes
// every <, the script sets only textContent, and no other script may run.
func encode(examples []example) ([]byte, error) {
	data, err := json.Marshal(examples)
	if err != nil {
		return nil, fmt.Errorf("cannot write the page: %w", err)
	}
	// A browser hashes the script with these line ends, whatever the checkout has.
	script := strings.ReplaceAll(pageJS, "\r\n", "\n")
	hash := sha256.Sum256([]byte(script))
	blanks := strings.NewReplacer(
		"{{hash}}", base64.StdEncoding.EncodeToString(hash[:]),
		"/*style*/", pageCSS,
		"{{data}}", string(data),
		"/*script*/", script,
	)
	return []byte(blanks.Replace(pageHTML)), nil
}
