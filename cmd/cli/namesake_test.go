package cli

import (
	"os"

	"github.com/rumorcheck/rumorcheck/model"
)

// With $NAMESAKE, the scripts' program has a push-limited of its own, as a released one may.
func init() {
	if os.Getenv("NAMESAKE") == "" {
		return
	}
	callOnce := func(t *model.Turn) {
		t.Push(t.Pick())
		t.Stop()
	}
	if err := model.Register(model.Definition{Name: model.PushLimited, Stops: true, Call: callOnce}); err != nil {
		panic(err)
	}
}
