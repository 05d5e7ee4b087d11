package model

import (
	"fmt"
	"slices"
)

// A script answers the questions of one call of a machine's function. At the first
// question that it has no answer for, it notes that and breaks the call off.
//
// It answers by itself what follows from earlier answers, so that a decision tree
// has no question twice and no path that contradicts itself.
type script struct {
	calls    int
	messages *numbering
	// given are the questions with their answers, of which so many have been asked.
	given []edge
	asked int
	// open is the question that it has no answer for, once there is one.
	open *Question
	// bug is what the function has done wrong, if anything.
	bug string
}

// An edge of a decision tree is a question with its answer.
type edge struct {
	Question
	answer int
}

// brokenOff is the panic that leaves a function at a question that has no answer yet.
type brokenOff struct{}

func (sc *script) answers(message any) int {
	q := Question{Kind: AskAnswers, Message: sc.messages.of(message)}
	if answer, ok := sc.recall(q); ok {
		return answer
	}
	if answered(sc.given[:sc.asked]) == sc.calls {
		return 0
	}
	return sc.ask(q)
}

// answered returns how many of a node's calls the edges account for.
func answered(edges []edge) (calls int) {
	for _, x := range edges {
		if x.Kind == AskAnswers {
			calls += x.answer
		}
	}
	return calls
}

func (sc *script) calledWith(message any) bool {
	q := Question{Kind: AskCalled, Message: sc.messages.of(message)}
	answer, ok := sc.recall(q)
	if !ok {
		answer = sc.ask(q)
	}
	return answer == 1
}

func (sc *script) timesCalledWith(message any) int {
	if !sc.calledWith(message) {
		return 0
	}
	q := Question{Kind: AskTimesCalled, Message: sc.messages.of(message)}
	if answer, ok := sc.recall(q); ok {
		return answer
	}
	return sc.ask(q)
}

func (sc *script) coin(heads, outOf int) bool {
	return sc.ask(Question{Kind: AskCoin, Heads: heads, OutOf: outOf}) == 1
}

// recall returns the answer to a question that has been asked before.
func (sc *script) recall(q Question) (answer int, ok bool) {
	i := slices.IndexFunc(sc.given[:sc.asked], func(x edge) bool { return x.Question == q })
	if i < 0 {
		return 0, false
	}
	return sc.given[i].answer, true
}

// ask returns the next answer, which must be for this question.
func (sc *script) ask(q Question) int {
	if sc.asked == len(sc.given) {
		if sc.open == nil {
			sc.open = new(q)
		}
		panic(brokenOff{})
	}
	next := sc.given[sc.asked]
	if next.Question != q {
		sc.bug = impureBug
		panic(brokenOff{})
	}
	sc.asked++
	return next.answer
}

// An outcome is what a function does on a script: it asks more, returns, or fails.
type outcome struct {
	open   Question
	result any
	bug    string
}

// play calls the function on the script, from its first answer on.
func (sc *script) play(function func() any) (o outcome) {
	sc.asked = 0
	sc.open = nil
	sc.bug = ""
	defer func() {
		cause := recover()
		switch {
		case sc.bug != "":
			o = outcome{bug: sc.bug}
		case sc.open != nil:
			o = outcome{open: *sc.open}
		case cause != nil:
			o = outcome{bug: fmt.Sprint("panics: ", cause)}
		case sc.asked < len(sc.given):
			o = outcome{bug: impureBug}
		}
	}()
	return outcome{result: function()}
}
