package cli_test

import (
	"github.com/rumorcheck/rumorcheck/cmd/cli"
	"github.com/rumorcheck/rumorcheck/exhaustive"
)

// This is the whole main of a rumorcheck with one more claim, which
// "check --n 9 --claim slow" then checks. Main reads os.Args and ends the process.
func Example() {
	slow := exhaustive.NewRunClaim("slow", "a run takes at least 4 rounds",
		func(end exhaustive.Ending, e *exhaustive.Expect) { e.AtLeast(end.Time, 4) })
	cli.Main(cli.Extension{Claims: []exhaustive.Claim{slow}})
}
