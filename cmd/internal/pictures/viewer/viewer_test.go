package viewer

import (
	"fmt"
	"regexp"
	"slices"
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

// tiringRun is a run in which node 0 informs node 1 and tires, and node 1 calls back and tires.
func tiringRun(t *testing.T) model.Trace {
	tiring := model.Machine[string, bool]{
		Name: "tiring", Source: "eager", Others: "unaware",
		Informed: func(s string) bool { return s != "unaware" },
		Calls:    func(_ model.Params, s string) int { return map[string]int{"eager": 1}[s] },
		Next: func(r *model.Round[bool], s string) string {
			switch {
			case s == "unaware" && r.CalledWith(false):
				return "eager"
			case s == "eager" && r.Coin(1, 3):
				return "tired"
			}
			return s
		},
	}
	if !tiring.Name.IsMachine() {
		if err := tiring.Register(); err != nil {
			t.Fatal(err)
		}
	}
	return model.Trace{Params: model.Params{Protocol: tiring.Name, N: 3}, Picks: []int{1, 0}, Coins: []bool{true, true}}
}

// A claim about the counts can fail after the broadcast time.
func TestMachineIsShownUpToTheMiss(t *testing.T) {
	trace := tiringRun(t)
	trace.N = 2
	trace.Coins = []bool{true, false}
	f, err := animate(trace, 2)
	if err != nil {
		t.Fatal(err)
	}
	last := f.Frames[len(f.Frames)-1]
	want := []model.Toss{{Round: 2, Node: 1, Heads: 1, OutOf: 3, Result: false}}
	if !slices.Equal(last.Tosses, want) || len(last.Changes) != 0 || !strings.HasSuffix(f.Ending, "T = 1.") {
		t.Errorf("the last frame is %+v, and the ending %q", last, f.Ending)
	}
}

const markup = `</script><!--<img id="planted" src=x>{{data}}`

func markupPage() ([]byte, error) {
	f, _ := animate(model.Trace{Params: model.Params{Protocol: model.Doubling, N: 1}}, 0)
	f.Title = markup
	return encode([]example{{Title: markup, Statement: markup, Finding: markup, Runs: []*animation{f}}, {Title: "second", Runs: []*animation{f}}})
}

func TestChangesAddUpToTheStates(t *testing.T) {
	loss, _ := model.ParseProbability("0.2")
	run, _ := model.Play(model.Params{Protocol: model.Reversing, N: 20, R: 2, Delay: 3, Loss: loss, Crashed: 2}, model.Seeded(1, 0))
	states, _ := run.States()
	f, err := animate(run.Trace, 0)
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

	b.open(tracePage(tiringRun(t)))
	b.press(keyRight)
	b.expect("#position, .call", "round 1, call 1 of 1|Node 0 calls node 1, and informs it.")
	b.expect(".gaps", "1 × eager (A), 2 × unaware (.)")
	b.press(keyRight)
	b.expect("#position, .sign", "end of round 1|B|A|.")
	b.expect("tbody tr:first-child td", "0|1 ✓|heads (1/3)|B|tired")
	b.press(keyEnd)
	b.expect(".gaps", "2 × tired (B), 1 × unaware (.)")
	b.expect("footer p:not([hidden]) .forward", "")

	fork, _ := model.NewGraph([]string{"hub", "<b>", "c", "d"}, []model.Edge{{From: 0, To: 1}, {From: 1, To: 2}, {From: 3, To: 0}}, true)
	b.open(tracePage(model.Trace{Params: model.Params{Protocol: model.Flood, N: 4, Graph: fork}}))
	b.press(keyRight)
	b.expect(".call, .gaps", "Node hub calls node <b>, and informs it.|Informed: 2 of 4 live nodes.")
	b.press(keyEnd)
	b.expect(".node text", "0|hub|1|<b>|2|c|d")
	b.expect(".fresh title", "node c, informed by node <b> in round 2")

	b.open(markupPage())
	b.expect("h1, #finding, h2, img", markup+"|"+markup+"|"+markup)
	b.click("option:last-child")
	b.expect("h1", "second")
}

func TestControlCharactersAreShown(t *testing.T) {
	ringing := model.Machine[string, bool]{
		Name: "ringing", Source: "传\a",
		Informed: func(s string) bool { return s != "" },
		Calls:    func(model.Params, string) int { return 0 },
		Next:     func(_ *model.Round[bool], s string) string { return s },
	}
	if !ringing.Name.IsMachine() {
		if err := ringing.Register(); err != nil {
			t.Fatal(err)
		}
	}
	page, err := tracePage(model.Trace{Params: model.Params{Protocol: ringing.Name, N: 1}})
	if want := `"state":"传[U+0007]"`; err != nil || !strings.Contains(string(page), want) {
		t.Errorf("the page lacks %s (%v)", want, err)
	}
}
