package cli

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"
	"sync"
	"time"
	"unicode/utf8"
)

// A progress tells what a long command is doing, and how long its current task may still
// take at the pace so far. It is safe for concurrent use.
type progress struct {
	mu   sync.Mutex
	task task
	// later counts the tasks after the current one.
	later int
	// share is how much of the task is done, or 0 if that is not known.
	share float64
	// A wait of more than so many seconds deserves a notice.
	longWait float64
	// The job and the task began at these times. The deadline may be zero.
	began, taskBegan, deadline time.Time
}

const (
	// The line is first drawn, and then drawn again, after so long.
	firstDelay  = 500 * time.Millisecond
	redrawDelay = 200 * time.Millisecond

	// A task has no notice until it has shown its pace for so long.
	noticeDelay = 10 * time.Second
	// The first notice is of a wait of over so many seconds, and each further one of
	// a wait that is longer by the factor.
	firstLongWait  = 60
	longWaitFactor = 10
)

// show writes the notices to w, and on a terminal draws the line, until stop is called.
func (p *progress) show(w io.Writer, note func(string)) (stop func()) {
	p.began = time.Now()
	quit := make(chan struct{})
	var showing sync.WaitGroup
	showing.Go(func() {
		width := 0 // of the line that is drawn
		erase := func() {
			if width > 0 {
				fmt.Fprintf(w, "\r%*s\r", width, "")
			}
		}
		defer erase()
		for delay := firstDelay; ; delay = redrawDelay {
			select {
			case <-quit:
				return
			case now := <-time.After(delay):
				if notice := p.notice(now); notice != "" {
					erase()
					note(notice)
				}
				// The last column stays empty, as writing there makes some terminals wrap.
				width = columns(w) - 1
				if width > 0 {
					fmt.Fprintf(w, "\r%-*s", width, p.line(now, width))
				}
			}
		}
	})
	return func() {
		close(quit)
		showing.Wait()
	}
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
	left, qualifier := p.secondsLeft(now)
	if p.timesOutWithin(left, now) {
		status += ", times out in " + inWords(p.deadline.Sub(now).Seconds())
	} else if left > 0 {
		status += fmt.Sprintf(", %s %s left", qualifier, inWords(left))
	}
	if p.later > 0 {
		status += fmt.Sprintf(", %d to follow", p.later)
	}
	if room := width - len(status) - len(": "); room >= 8 {
		return shorten(p.task.name, room) + ": " + status
	}
	return shorten(status, width)
}

// notice returns what is to be said of a long wait, or "" if there is none or it has been said.
func (p *progress) notice(now time.Time) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	elapsed := now.Sub(p.taskBegan)
	left, qualifier := p.secondsLeft(now)
	wait := cmp.Or(left, elapsed.Seconds())
	underWay := !p.taskBegan.IsZero() && p.share < 1
	if !underWay || elapsed < noticeDelay || wait <= p.longWait {
		return ""
	}
	p.longWait = longWaitFactor * wait

	pace := fmt.Sprintf("at this pace it takes %s %s more", qualifier, inWords(left))
	switch {
	case left == 0:
		pace = fmt.Sprintf("it has run for %s, and cannot tell how much is left", inWords(wait))
	case p.share == 0:
		pace = fmt.Sprintf("no run has finished in %s, so %s", inWords(elapsed.Seconds()), pace)
	}
	if p.later > 0 {
		pace += fmt.Sprintf(", with %d to follow", p.later)
	}
	wayOut := "Ctrl-C stops it and prints what is finished"
	if p.timesOutWithin(left, now) {
		wayOut = "it times out in " + inWords(p.deadline.Sub(now).Seconds())
	}
	return fmt.Sprintf("%s: %s; %s", p.task.name, pace, wayOut)
}

// secondsLeft returns what the task still takes at its pace so far, or 0 if that is not
// known. The qualifier says whether that is an estimate or a lower bound.
func (p *progress) secondsLeft(now time.Time) (seconds float64, qualifier string) {
	elapsed := now.Sub(p.taskBegan).Seconds()
	if p.share > 0 {
		return elapsed * (1 - p.share) / p.share, "about"
	}
	// A worker's first run is not over, and its others are still to come.
	return elapsed * float64(max(p.task.runsPerWorker-1, 0)), "at least"
}

func (p *progress) timesOutWithin(seconds float64, now time.Time) bool {
	return !p.deadline.IsZero() && seconds > p.deadline.Sub(now).Seconds()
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

// begin starts on a task that has so many after it.
func (p *progress) begin(t task, later int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.task = t
	p.later = later
	p.longWait = firstLongWait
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
