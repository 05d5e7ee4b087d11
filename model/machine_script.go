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
	params   *Params
	calls    int
	messages *numbering
	// round is the Round that the function gets, once it has been called.
	round any
	// given are the questions with their answers, of which so many have been asked.
	given []exchange
	asked int
	// open is the question that it has no answer for, once there is one.
	open *Question
	// fault is what the function has done wrong, if anything.
	fault string
}

// An exchange is a question with its answer.
type exchange struct {
	Question
	answer int
}

// brokenOff is the panic by which a script leaves the function.
type brokenOff struct{}

func (sc *script) answers(message int) int {
	q := Question{Kind: AskAnswers, Message: message}
	if answer, ok := sc.recall(q); ok {
		return answer
	}
	if answered(sc.given[:sc.asked]) == sc.calls {
		return 0
	}
	return sc.ask(q)
}

// answered returns how many of a node's calls the exchanges account for.
func answered(exchanges []exchange) (calls int) {
	for _, x := range exchanges {
		if x.Kind == AskAnswers {
			calls += x.answer
		}
	}
	return calls
}

func (sc *script) calledWith(message int) bool {
	q := Question{Kind: AskCalled, Message: message}
	answer, ok := sc.recall(q)
	if !ok {
		answer = sc.ask(q)
	}
	return answer == 1
}

func (sc *script) timesCalledWith(message int) int {
	if !sc.calledWith(message) {
		return 0
	}
	q := Question{Kind: AskTimesCalled, Message: message}
	if answer, ok := sc.recall(q); ok {
		return answer
	}
	return sc.ask(q)
}

func (sc *script) coin(heads, outOf int) bool {
	if outOf < 1 || heads < 0 || heads > outOf {
		sc.breakOff(fmt.Sprintf("tosses a coin with the probability %d/%d, which is not from 0 to 1", heads, outOf))
	}
	if heads == 0 || heads == outOf {
		return heads > 0
	}
	common := gcd(heads, outOf)
	return sc.ask(Question{Kind: AskCoin, Heads: heads / common, OutOf: outOf / common}) == 1
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// recall returns the answer to a question that has been asked before.
func (sc *script) recall(q Question) (answer int, ok bool) {
	i := slices.IndexFunc(sc.given[:sc.asked], func(x exchange) bool { return x.Question == q })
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
		sc.breakOff(impureFault)
	}
	sc.asked++
	return next.answer
}

func (sc *script) breakOff(fault string) {
	sc.fault = fault
	panic(brokenOff{})
}

// An outcome is what a function does on a script: it asks more, returns, or fails.
type outcome struct {
	open   Question
	result any
	fault  string
}

// play calls the function on the script, from its first answer on.
func (sc *script) play(function func(*script, any) any, state any) (o outcome) {
	sc.asked = 0
	sc.open = nil
	sc.fault = ""
	defer func() {
		cause := recover()
		switch {
		case sc.fault != "":
			o = outcome{fault: sc.fault}
		case sc.open != nil:
			o = outcome{open: *sc.open}
		case cause != nil:
			o = outcome{fault: fmt.Sprint("panics: ", cause)}
		case sc.asked < len(sc.given):
			o = outcome{fault: impureFault}
		}
	}()
	return outcome{result: function(sc, state)}
}
