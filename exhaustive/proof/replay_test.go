package proof

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/rumorcheck/rumorcheck/model"
)

// The codes of Replay.v.
const (
	takeBack = iota
	beginRound
	firstCall
	maxNodes = 64
)

// A move is the beginning of a round or a call, with what a model says of it.
type move struct {
	code int
	// allowed has a bit for each node that could have called in its place.
	allowed uint64
	report  report
}

// A report holds its numbers modulo 256. Mode and trial are the caller's before
// the call, and the informer is the target's after it.
type report struct{ round, calls, mode, trial, target, success, informer, stopped uint8 }

func (m move) String() string {
	if m.code == beginRound {
		return "BeginRound"
	}
	return fmt.Sprintf("Call %d %d", (m.code-firstCall)%maxNodes, (m.code-firstCall)/maxNodes)
}

func pickOf(call model.Call) int {
	if call.Mode == model.Random {
		return call.Target
	}
	return 0
}

// A spy notes which callers the reference offers.
type spy struct {
	model.Chooser
	offered uint64
}

func (s *spy) Tie(callers []int) int {
	for _, v := range callers {
		s.offered |= 1 << v
	}
	return s.Chooser.Tie(callers)
}

// step steps the reference, and appends the one or two moves that this takes.
func step(run []move, s *model.State, ch model.Chooser) []move {
	if s.RoundOver() {
		run = append(run, move{code: beginRound, report: report{round: uint8(s.Round + 1), calls: uint8(s.Calls)}})
	}
	watched := spy{Chooser: ch}
	call, ok := s.Step(&watched)
	if !ok {
		return run
	}
	digit := map[bool]uint8{true: 1}
	return append(run, move{
		code:    firstCall + call.Caller + maxNodes*pickOf(call),
		allowed: watched.offered | 1<<call.Caller,
		report: report{
			uint8(call.Round), uint8(s.Calls), uint8(call.Mode), uint8(call.Trial), uint8(call.Target), digit[call.Success],
			uint8(s.Nodes[call.Target].Informer), digit[s.Nodes[call.Caller].Mode == model.Stopped],
		},
	})
}

// A batch is some runs with the same settings. Each goes on until every node
// has stopped, and then begins another round to show that its last was over.
type batch struct {
	model.Params
	runs [][]move
}

// protocols are those of Model.v. The reference has a delay only for reversing.
var protocols = []model.Protocol{model.Reversing, model.Hybrid}

// A setting is the part of [model.Params] that Model.v has, but for the protocol.
type setting struct {
	n, r, delay int
	timing      model.Timing
}

// starts begins a run of the reference in each setting, for each protocol that has it.
func starts(t *testing.T, settings []setting) (states []*model.State) {
	for _, protocol := range protocols {
		for _, c := range settings {
			if protocol == model.Hybrid && c.delay > 0 {
				continue
			}
			p := model.Params{Protocol: protocol, N: c.n, R: c.r, Delay: c.delay, Timing: c.timing, Ties: model.AnyTies}
			s, err := model.New(p)
			if err != nil {
				t.Fatal(err)
			}
			states = append(states, s)
		}
	}
	return states
}

// finished reports whether all have stopped. It ends the test if the run is far
// too long to be right.
func finished(t *testing.T, s *model.State) bool {
	if s.Err() != nil || s.Round > 10*s.N*(s.R+s.Delay) {
		t.Fatalf("%+v: the reference is in round %d, with the error %v", s.Params, s.Round, s.Err())
	}
	return s.Stopped()
}

func allRuns(t *testing.T, s *model.State, run []move) (runs [][]move) {
	if finished(t, s) {
		return [][]move{step(run, s, nil)}
	}
	for branch := range s.Successors() {
		next := s.Clone()
		runs = append(runs, allRuns(t, next, step(slices.Clip(run), next, branch))...)
	}
	return runs
}

func TestAllRunsOfTinyRings(t *testing.T) {
	t.Parallel()
	var batches []batch
	for _, s := range starts(t, []setting{
		{n: 1, r: 1}, {n: 1, r: 3}, {n: 2, r: 1}, {n: 2, r: 2}, {n: 2, r: 3}, {n: 3, r: 1}, {n: 3, r: 2}, {n: 4, r: 1},
		{n: 1, r: 3, delay: 2}, {n: 2, r: 2, delay: 2},
		{n: 2, r: 2, timing: model.AnyTiming}, {n: 3, r: 1, timing: model.AnyTiming},
	}) {
		// Coq's stack is too small for much longer lists.
		for runs := range slices.Chunk(allRuns(t, s, nil), 100) {
			batches = append(batches, batch{s.Params, runs})
		}
	}
	compare(t, batches)
}

func TestSeededRuns(t *testing.T) {
	t.Parallel()
	var batches []batch
	sizes := []int{5, 6, 7, 8, 11, 16, 23, 32, 41}
	if testing.Short() {
		sizes = sizes[:2]
	}
	var settings []setting
	for _, n := range sizes {
		for _, c := range []struct{ r, delay int }{{1, 0}, {2, 0}, {3, 2}, {5, 0}} {
			for _, timing := range []model.Timing{model.RandomLast, model.AnyTiming} {
				settings = append(settings, setting{n, c.r, c.delay, timing})
			}
		}
	}
	for _, s := range starts(t, settings) {
		var run []move
		for ch := model.Seeded(1, uint64(len(batches))); !finished(t, s); {
			run = step(run, s, ch)
		}
		batches = append(batches, batch{s.Params, [][]move{step(run, s, nil)}})
	}
	compare(t, batches)
}

// script returns the Coq command that plays the batch, and for each move that
// it plays, the run up to and including that move.
func (b batch) script() (command string, played [][]move) {
	var codes []string
	var last []move
	for _, run := range b.runs {
		shared := 0
		for shared < min(len(last), len(run)) && last[shared] == run[shared] {
			shared++
		}
		codes = append(codes, slices.Repeat([]string{strconv.Itoa(takeBack)}, len(last)-shared)...)
		for i := shared; i < len(run); i++ {
			codes, played = append(codes, strconv.Itoa(run[i].code)), append(played, run[:i+1])
		}
		last = run
	}
	return fmt.Sprintf("Eval vm_compute in @replay %s [] [%s].\n", coqParams(b.Params), strings.Join(codes, ";")), played
}

func coqParams(p model.Params) string {
	variants := map[model.Protocol]string{model.Reversing: "Reversing", model.Hybrid: "Hybrid"}
	return fmt.Sprintf("{| protocol := %s; n := %d; R := %d; delay := %d; random_last := %t; valid := ltac:(easy) |}",
		variants[p.Protocol], p.N, p.R, p.Delay, p.Timing == model.RandomLast)
}

// player keeps Replay.v and what it needs, so that all tests share one compilation.
var player struct {
	sync.Mutex
	compiled fstest.MapFS
}

// newPlayer returns a workspace in which Replay.v is compiled.
func newPlayer(t *testing.T) workspace {
	player.Lock()
	defer player.Unlock()
	if player.compiled != nil {
		w := newWorkspace(t)
		if err := os.CopyFS(w.dir, player.compiled); err != nil {
			t.Fatal(err)
		}
		return w
	}
	files := []string{"Model.v", "Statements.v", "Quasirandom.v", "Replay.v"}
	w := newWorkspace(t, files...)
	compiled := fstest.MapFS{}
	for _, name := range files {
		object := strings.TrimSuffix(name, ".v") + ".vo"
		data, err := os.ReadFile(filepath.Join(w.dir, object))
		if err != nil {
			t.Fatal(err)
		}
		compiled[object] = &fstest.MapFile{Data: data}
	}
	player.compiled = compiled
	return w
}

// ask runs commands on Replay.v that each print a list, and returns the lists
// without their brackets.
func ask(t *testing.T, commands []string) []string {
	w := newPlayer(t)
	script := "From Rumor Require Import Model Replay.\nFrom Coq Require Import Uint63.\n" +
		"Open Scope uint63_scope.\nSet Printing Depth 1000000.\n" + strings.Join(commands, "")
	answers := matches(`\[([^\]]*)\]`, w.mustCompile("Play.v", script))
	if len(answers) != len(commands) {
		t.Fatalf("Coq gives %d answers to %d commands", len(answers), len(commands))
	}
	return answers
}

// compare has Coq play the runs, and fails at the first move on which it
// differs from the reference.
func compare(t *testing.T, batches []batch) {
	commands := make([]string, len(batches))
	played := make([][][]move, len(batches))
	for i, b := range batches {
		commands[i], played[i] = b.script()
	}
	answers := ask(t, commands)
	runs, moves := 0, 0
	for i, b := range batches {
		numbers := strings.Split(answers[i], ";")
		if len(numbers) != 2*len(played[i]) {
			t.Fatalf("%+v: Coq gives %d numbers for %d moves", b.Params, len(numbers), len(played[i]))
		}
		for k, run := range played[i] {
			want := run[len(run)-1]
			if got := parseMove(t, want.code, numbers[2*k], numbers[2*k+1]); got != want {
				t.Fatalf("the models differ for %s at n=%d, R=%d, delay %d, timing %v, on the last move of %v\n"+
					"Coq: allowed %b, %+v\nGo:  allowed %b, %+v",
					b.Protocol, b.N, b.R, b.Delay, b.Timing, run, got.allowed, got.report, want.allowed, want.report)
			}
		}
		runs, moves = runs+len(b.runs), moves+len(played[i])
	}
	t.Logf("the models agree on %d runs, in %d moves played", runs, moves)
}

func parseMove(t *testing.T, code int, allowed, packed string) move {
	m := move{code: code}
	var digits uint64
	if _, err := fmt.Sscan(allowed+" "+packed, &m.allowed, &digits); err != nil {
		t.Fatalf("cannot read Coq's answer %q, %q: %v", allowed, packed, err)
	}
	d := binary.LittleEndian.AppendUint64(nil, digits)
	m.report = report{d[0], d[1], d[2], d[3], d[4], d[5], d[6], d[7]}
	return m
}
