package viewer

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/model"
)

func savedPage(name string) ([]byte, error) {
	d, err := document.Read("../../../../testdata/counterexamples/" + name + ".json")
	if err != nil {
		return nil, err
	}
	return Page(d)
}

func tracePage(trace model.Trace) ([]byte, error) {
	return Page(&document.Document{Results: &document.TraceReport{{Trace: trace}}})
}

const markup = `</script><!--<img id="planted" src=x>{{data}}`

func markupPage() ([]byte, error) {
	f, _ := shoot(model.Trace{Params: model.Params{Protocol: model.Doubling, N: 1}})
	f.Title = markup
	return encode([]story{{Title: markup, Statement: markup, Finding: markup, Runs: []*film{f}}, {Title: "second", Runs: []*film{f}}})
}

func TestChangesAddUpToTheStates(t *testing.T) {
	loss, _ := model.ParseProbability("0.2")
	run, _ := model.Play(model.Params{Protocol: model.Reversing, N: 20, R: 2, Delay: 3, Loss: loss, Crashed: 2}, model.Seeded(1, 0))
	states, _ := run.States()
	f, err := shoot(run.Trace)
	if err != nil {
		t.Fatal(err)
	}
	shown := make([]node, run.N)
	for i, frame := range f.Frames {
		for _, change := range frame.Changes {
			shown[change.ID] = change
		}
		if i+1 < len(f.Frames) && f.Frames[i+1].Round == frame.Round {
			continue
		}
		for v, want := range states[frame.Round].Nodes {
			got := shown[v]
			if got.Mode != want.Mode || got.InformedAt != want.InformedAt || got.Wait != want.Wait || got.Target != nil && *got.Target != want.Target {
				t.Fatalf("after round %d, node %d is shown as %+v, want %+v", frame.Round, v, got, want)
			}
		}
	}
}

func TestPageIsSelfContained(t *testing.T) {
	page, err := markupPage()
	if found := regexp.MustCompile(`https?:|<img|<link|@import|url\(|innerHTML`).Find(page); err != nil || found != nil {
		t.Errorf("got %v, and the page has %q", err, found)
	}
}

func TestLargeRunsAreRefused(t *testing.T) {
	_, err := tracePage(model.Trace{Params: model.Params{Protocol: model.Doubling, N: maxNodes + 1}})
	if !strings.Contains(fmt.Sprint(err), "at most 1024 nodes") {
		t.Errorf("got %v", err)
	}
}

// The expected texts follow from the runs as README.md and docs/claims.md tell them.
func TestInBrowser(t *testing.T) {
	b := newBrowser(t)

	b.open(savedPage("lemma3-n7-r1-timing-any"))
	b.expect("#position, .informed text, .fresh text", "end of round 0|0")
	b.press(keyDown, keyRight)
	b.expect("#position, .call", "round 2, call 1 of 2|Node 1 calls node 2 at random, and informs it.")
	b.expect("tr.latest td", "1|2 ✓|forward|1|2|3")
	b.press("h")
	b.expect(".claim", "The hypothesis holds at node 0 after round 2. Node 5 is due by round 4.")
	b.expect(".gaps", "4 uninformed, in 1 gap: 3–6")
	b.click("#deadline")
	b.expect(".late, .uninformed text", "The hypothesis holds at node 0 after round 2. Node 5 is due by round 4, and is overdue.|5")
	b.press(keyLeft)
	b.expect(".late", "")
	b.press(keyUp)
	b.expect("#position", "end of round 3")
	b.press(keyEnd, keyRight)
	b.expect("#position, .gaps", "end of round 5|No gap is left.")
	b.press(keyHome)
	b.click("#slider")
	b.expect("#position", "round 4, call 2 of 4")
	b.send("POST", "/refresh", object{}, nil)
	b.expect("#position", "round 4, call 2 of 4")

	b.open(savedPage("corollary8-per-run-n13-r2"))
	b.press("d")
	b.expect(".claim", "Node 9 is due by round 7, and is overdue.|Node 9 is due by round 7, and is informed in round 7.")
	b.expect(".gaps", "1 uninformed, in 1 gap: 9|No gap is left.")

	loss, _ := model.ParseProbability("0.5")
	faulty := model.Params{Protocol: model.Hybrid, N: 3, R: 1, Loss: loss, Crashed: 1}
	b.open(tracePage(model.Trace{Params: faulty, Lost: []int{2}, Dead: []int{1}}))
	b.press(keyRight)
	b.expect(".call, .crashed text", "Node 0 calls node 1 going forward, which has crashed.|1")
	b.press(keyRight)
	b.expect(".call", "Node 0 calls node 2 going forward, but the call is lost.")
	b.press(keyEnd)
	b.expect(".call", "Node 0 calls node 0 going forward, which informs nobody. All nodes have stopped, and the goal is never reached.")

	b.open(markupPage())
	b.expect("h1, #finding, h2, img", markup+"|"+markup+"|"+markup)
	b.click("option:last-child")
	b.expect("h1", "second")
}
