package exhaustive_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rumorcheck/rumorcheck/exhaustive"
	"github.com/rumorcheck/rumorcheck/model"
)

// The paper's Observation 2, under every pick and every order of calls.
func Example() {
	claims := []exhaustive.Claim{exhaustive.Observation2}
	for n := 6; n <= 8; n++ {
		p := model.Params{Protocol: model.Reversing, N: n, R: 2}
		results, err := exhaustive.Check(context.Background(), p, claims, exhaustive.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("n=%d: %s\n", n, results[0].Verdict)
	}
	// Output:
	// n=6: holds
	// n=7: holds
	// n=8: holds
}

func ExampleCheck() {
	p := model.Params{Protocol: model.Reversing, N: 5, R: 1}
	results, err := exhaustive.Check(context.Background(), p, []exhaustive.Claim{exhaustive.Corollary5, exhaustive.Lemma7}, exhaustive.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range results {
		fmt.Println(r.Claim, r.Verdict)
	}
	// Output:
	// corollary5 holds
	// lemma7 vacuous
}

// A conjecture of one's own: does Corollary 5 need its condition on informers?
func ExampleNewClaim() {
	conjecture := exhaustive.NewClaim("sole-gap", "a sole gap is gone within ⌈(ℓ−1)/2⌉+1 rounds",
		func(v exhaustive.View, e *exhaustive.Expect) {
			if v.Gaps() == 1 && v.FollowsGap() {
				e.Done(v.Gap(-1).Len()/2 + 1)
			}
		})
	for n := 2; n <= 4; n++ {
		p := model.Params{Protocol: model.Reversing, N: n, R: 1}
		results, err := exhaustive.Check(context.Background(), p, []exhaustive.Claim{conjecture}, exhaustive.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("n=%d: %s\n", n, results[0].Verdict)
		if x := results[0].Counterexample; x != nil {
			fmt.Println(x.Finding)
		}
	}
	// Output:
	// n=2: holds
	// n=3: holds
	// n=4: violated
	// the hypothesis holds at node 0 after round 0, so node 3 is due by round 2, but it is informed in round 3
}

// A claim about whole runs: can the broadcast time be ⌈log₂ n⌉?
func ExampleNewRunClaim() {
	slow := exhaustive.NewRunClaim("slow", "a run takes at least 4 rounds",
		func(end exhaustive.Ending, e *exhaustive.Expect) { e.AtLeast(end.Time, 4) })
	for n := 8; n <= 9; n++ {
		p := model.Params{Protocol: model.Reversing, N: n, R: 1}
		results, err := exhaustive.Check(context.Background(), p, []exhaustive.Claim{slow}, exhaustive.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(results[0])
	}
	// Output:
	// slow is violated for reversing, n=8, R=1, ties any (reduced, whole runs): 5 cases, 1 tight, slack -1; the run has T = 3 and makes 23 calls
	// slow holds for reversing, n=9, R=1, ties any (reduced, whole runs): 5 cases, 1 tight, slack 0
}
