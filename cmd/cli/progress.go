package cli

import (
	"fmt"
	"io"
	"math"
	"strings"
	"sync"
	"time"
	"unicode/utf8"
)

// A progress shows on a terminal what a long command is doing, and how long it
// may still take. It is safe for concurrent use.
type progress struct {
	mu sync.Mutex
	// total is the forecast of all tasks in seconds, and finished that of those
	// before the current one.
	total, finished float64
	task            task
	// share is how much of the task is done, or 0 if that is not known.
	share float64
	// The job and the task began at these times. The deadline may be zero.
	began, taskBegan, deadline time.Time

	stop func()
}

// The line is first drawn, and then drawn again, after so long.
const (
	firstDelay  = 500 * time.Millisecond
	redrawDelay = 200 * time.Millisecond
)

// show draws the progress until it is stopped, unless w is no terminal or that is
// within the first delay.
func (p *progress) show(w io.Writer) {
	p.began = time.Now()
	p.stop = func() {}
	if columns(w) == 0 {
		return
	}
	quit := make(chan struct{})
	var drawing sync.WaitGroup
	p.stop = sync.OnceFunc(func() {
		close(quit)
		drawing.Wait()
	})
	drawing.Go(func() {
		delay := firstDelay
		drawn := false
		for {
			// The last column stays empty, as writing there makes some terminals wrap.
			select {
			case <-quit:
				if drawn {
					fmt.Fprintf(w, "\r%*s\r", columns(w)-1, "")
				}
				return
			case now := <-time.After(delay):
				width := columns(w) - 1
				fmt.Fprintf(w, "\r%-*s", width, p.line(now, width))
				delay = redrawDelay
				drawn = true
			}
		}
	})
}

// line describes the progress in at most width characters. The name of the task
// gives way first.
func (p *progress) line(now time.Time, width int) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	status := now.Sub(p.began).Truncate(time.Second).String()
	if p.share > 0 {
		status = fmt.Sprintf("%d%%, %s", int(100*p.share), status)
	}
	left := p.secondsLeft(now)
	if !p.deadline.IsZero() && left > p.deadline.Sub(now).Seconds() {
		status += ", times out in " + inWords(p.deadline.Sub(now).Seconds())
	} else if !math.IsNaN(left) {
		status += ", about " + inWords(left) + " left"
	}
	if room := width - len(status) - len(": "); room >= 8 {
		return shorten(p.task.name, room) + ": " + status
	}
	return shorten(status, width)
}

// secondsLeft scales what is left of the forecast by the pace so far. It is NaN
// without a forecast, and once a task that does not tell its share has outlasted its own.
func (p *progress) secondsLeft(now time.Time) float64 {
	if p.total == 0 {
		return math.NaN()
	}
	inTask := now.Sub(p.taskBegan).Seconds()
	if p.share > 0 {
		pace := now.Sub(p.began).Seconds() / (p.finished + p.share*p.task.seconds)
		return inTask*(1-p.share)/p.share + pace*max(p.total-p.finished-p.task.seconds, 0)
	}
	if inTask > p.task.seconds && inTask > 1 {
		return math.NaN()
	}
	return max(p.total-p.finished-inTask, 0)
}

func shorten(text string, width int) string {
	if utf8.RuneCountInString(text) <= width {
		return text
	}
	return strings.TrimRight(string([]rune(text)[:max(width-1, 0)]), ", ") + "…"
}

// inWords gives a rough length of time.
func inWords(seconds float64) string {
	count := max(seconds, 1)
	unit := "second"
	for _, next := range []struct {
		unit string
		size float64
	}{{"minute", 60}, {"hour", 60}, {"day", 24}, {"month", 30.4}, {"year", 12}} {
		if count < 1.5*next.size {
			break
		}
		count /= next.size
		unit = next.unit
	}
	if count >= 1.5 {
		unit += "s"
	}
	if count >= 1e6 {
		return fmt.Sprintf("%.0e %s", count, unit)
	}
	return fmt.Sprintf("%.0f %s", math.Round(count), unit)
}

// begin starts on the next task.
func (p *progress) begin(t task) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.finished += p.task.seconds
	p.task = t
	p.share = 0
	p.taskBegan = time.Now()
}

func (p *progress) setShare(share float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.share = min(share, 1)
}

// setSteps is setShare for so many equal steps. A total of 0 is unknown.
func (p *progress) setSteps(done, total int) {
	if total > 0 {
		p.setShare(float64(done) / float64(total))
	}
}
