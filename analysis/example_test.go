package analysis_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/rumorcheck/rumorcheck/analysis"
	"github.com/rumorcheck/rumorcheck/model"
)

// Which is faster on three nodes, push or pull?
func Example() {
	for _, protocol := range []model.Protocol{model.Push, model.Pull} {
		p := model.Params{Protocol: protocol, N: 3}
		result, err := analysis.Exact(context.Background(), p, analysis.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(protocol, "takes", result.Distribution.Mean(), "rounds on average")
	}
	// Output:
	// push takes 33/10 rounds on average
	// pull takes 3 rounds on average
}

func ExampleExact() {
	p := model.Params{Protocol: model.Reversing, N: 6, R: 1}
	result, err := analysis.Exact(context.Background(), p, analysis.Options{})
	if err != nil {
		log.Fatal(err)
	}
	d := result.Distribution
	first, last := d.Range()
	for t := first; t <= last; t++ {
		fmt.Printf("P(T=%d) = %v\n", t, d.PMF(t))
	}
	fmt.Println("mean", d.Mean(), "by", result.Method)
	// Output:
	// P(T=3) = 8/27
	// P(T=4) = 61/108
	// P(T=5) = 5/36
	// mean 415/108 by slot-chain
}

func ExampleFormulas() {
	list, err := analysis.Formulas(analysis.FormulaArgs{N: 1 << 20, R: 1, Eps: analysis.DefaultEps, H: analysis.DefaultH})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range list {
		if f.Value.Known() && f.Quantity == analysis.Rounds && slices.Contains(f.Protocols, model.Reversing) {
			fmt.Printf("%s: %s = %s\n", f.Kind, f.Expression, f.Value.Text('f', 1))
		}
	}
	// Output:
	// upper bound: log₂ n + ⌈(1+ε) ln n/(2R)⌉ + 2R + h = 31.0
	// lower bound: log₂ n + (1−ε) ln n/(2R) + R/2 = 26.7
	// lower bound: ⌈log₂ n⌉ = 20.0
	// estimate: log₂ n + ln n/(2R) + R = 27.9
}
