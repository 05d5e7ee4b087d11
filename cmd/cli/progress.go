package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// A progress shows on a terminal what a long command is doing. The work comes
// in uneven steps, so it predicts no time. It is safe for concurrent use.
type progress struct {
	mu          sync.Mutex
	task        string
	done, total int
	stop        func()
}

// startProgress shows nothing unless w is a terminal, or in the first half second.
func startProgress(w io.Writer) *progress {
	p := &progress{stop: func() {}}
	if f, ok := w.(*os.File); !ok || !term.IsTerminal(int(f.Fd())) {
		return p
	}
	quit := make(chan struct{})
	var drawing sync.WaitGroup
	p.stop = sync.OnceFunc(func() {
		close(quit)
		drawing.Wait()
	})
	drawing.Go(func() {
		var bar *progressbar.ProgressBar
		for delay := 500 * time.Millisecond; ; delay = 100 * time.Millisecond {
			select {
			case <-quit:
				if bar != nil {
					_ = bar.Clear() // progress is not worth an error
				}
				return
			case <-time.After(delay):
			}
			if bar == nil {
				bar = progressbar.NewOptions(-1, progressbar.OptionSetWriter(w), progressbar.OptionSpinnerType(14),
					progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionSetElapsedTime(true))
			}
			bar.Describe(p.describe())
			_ = bar.Add(1)
		}
	})
	return p
}

func (p *progress) describe() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.total > 0 {
		return fmt.Sprintf("%s: step %d of %d", p.task, p.done, p.total)
	}
	return fmt.Sprintf("%s: %s steps", p.task, humanize.Comma(int64(p.done)))
}

// begin starts on a new task.
func (p *progress) begin(task fmt.Stringer) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.task, p.done, p.total = task.String(), 0, 0
}

func (p *progress) set(done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done, p.total = done, total
}

func (p *progress) add(steps int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done += steps
}
