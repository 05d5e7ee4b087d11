package model

import "slices"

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
	attempt
}

// An edge of a decision tree is a question with its answer.
type edge struct {
	Question
	answer int
}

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
		sc.breakOff(outcome{open: q})
	}
	next := sc.given[sc.asked]
	if next.Question != q {
		sc.breakOff(outcome{bug: impureBug})
	}
	sc.asked++
	return next.answer
}

// play calls the function on the script, from its first answer on.
func (sc *script) play(function func(*Params) any, p *Params) outcome {
	sc.asked = 0
	o := sc.run(function, p)
	if o.bug == "" && sc.asked < len(sc.given) {
		return outcome{bug: impureBug}
	}
	return o
}
