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

// A story is one run, or two on the same picks, with the claim that it is about.
type story struct {
	Title     string  `json:"title"`
	Statement string  `json:"statement,omitzero"`
	Finding   string  `json:"finding,omitzero"`
	Miss      *miss   `json:"miss,omitempty"`
	Runs      []*film `json:"runs"`
}

// A miss is where the first run fails the claim, as in [exhaustive.Counterexample].
// Origin is −1 if the hypothesis is about no node.
type miss struct {
	Round    int `json:"round"`
	Origin   int `json:"origin"`
	Node     int `json:"node"`
	Deadline int `json:"deadline"`
}

// Page returns the page for a trace or for counterexamples.
func Page(d *document.Document) ([]byte, error) {
	stories, err := storiesOf(d)
	if err != nil {
		return nil, err
	}
	return encode(stories)
}

func storiesOf(d *document.Document) (stories []story, err error) {
	add := func(s story, traces ...model.Trace) {
		through := 0
		if s.Miss != nil {
			through = s.Miss.Deadline
		}
		for _, trace := range traces {
			f, failed := shoot(trace, through)
			s.Runs = append(s.Runs, f)
			err = errors.Join(err, failed)
		}
		stories = append(stories, s)
	}
	switch r := d.Results.(type) {
	case *document.TraceReport:
		for _, x := range *r {
			add(story{Title: "A run of " + string(x.Protocol)}, x.Trace)
		}
	case *document.CounterexampleReport:
		for _, x := range *r {
			if x.Rival == nil {
				add(storyOf(x), x.Trace)
			} else {
				add(storyOf(x), x.Trace, *x.Rival)
			}
		}
	}
	if len(stories) == 0 {
		return nil, errors.New("a page shows a run, and these results have none: use trace or replay")
	}
	return stories, err
}

func storyOf(x document.Counterexample) story {
	title := codepoints.Escape(document.ClaimTitle(x.Claim, x.TightenedBy))
	s := story{Title: "Run saved against " + title, Finding: "This run does not violate it."}
	if claim, err := document.ClaimNamed(x.Claim); err == nil {
		s.Statement = "Claim: " + codepoints.Escape(claim.Statement()) + "."
	}
	if x.Violated {
		s.Title = "Counterexample to " + title
		s.Finding = "Here " + codepoints.Escape(x.Finding) + "."
		s.Miss = &miss{Round: x.Round, Origin: x.Origin, Node: x.Node, Deadline: x.Deadline}
		if x.Rival != nil || x.Node < 0 {
			s.Miss.Origin = -1
		}
	}
	if x.AboutWholeRun() {
		s.Finding += " The page shows no round after T."
	}
	return s
}

// encode fills in the page. Text from a file stays text, as json.Marshal escapes
// every <, the script sets only textContent, and no other script may run.
func encode(stories []story) ([]byte, error) {
	data, err := json.Marshal(stories)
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
