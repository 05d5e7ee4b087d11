package cli

import (
	"context"
	"os"
	"strings"
)

func Example() {
	run(context.Background(), strings.Fields("trace --n 4 --picks 3 --format csv"), os.Stdout, os.Stderr)
	// Output:
	// round,caller,mode,trial,target,success
	// 1,0,forward,1,1,true
	// 2,0,forward,1,2,true
	// 2,1,random,1,3,true
}
