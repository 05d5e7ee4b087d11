package cli

import (
	"io"
	"slices"
	"testing"
	"testing/synctest"
	"time"
	"unicode/utf8"
)

func TestProgressLine(t *testing.T) {
	start := time.Unix(1e9, 0)
	now, name := start.Add(50*time.Second), "reversing, n=288, R=1, ties forward-first"
	for want, p := range map[string]*progress{
		// A quarter in 50 s leaves 150 s.
		": 25%, 50s, about 3 minutes left":              {share: 0.25},
		": 25%, 50s, about 3 minutes left, 2 to follow": {share: 0.25, later: 2},
		": 25%, 50s, times out in 10 seconds":           {share: 0.25, deadline: start.Add(time.Minute)},
		// Six more runs of over 50 s each
		": 50s, at least 5 minutes left": {task: task{runsPerWorker: 7}},
		": 50s":                          {},
	} {
		p.began, p.taskBegan, p.task.name = start, start, name
		if got := p.line(now, 100); got != name+want {
			t.Errorf("the line is %q, want %q", got, name+want)
		}
		for width := 1; width < 100; width++ {
			if got := p.line(now, width); utf8.RuneCountInString(got) > width {
				t.Errorf("%q does not fit in %d columns", got, width)
			}
		}
	}
}

func TestNoticesGoByThePace(t *testing.T) {
	const ctrlC = "; Ctrl-C stops it and prints what is finished"
	for _, c := range []struct {
		name string
		// The task would be done after total, or tells no share if that is 0.
		total, timeout time.Duration
		runsPerWorker  int
		want           []string
	}{
		{name: "short", total: time.Minute},
		{name: "long", total: time.Hour, want: []string{"long: at this pace it takes about 60 minutes more" + ctrlC}},
		{name: "limited", total: time.Hour, timeout: 10 * time.Minute, want: []string{
			"limited: at this pace it takes about 60 minutes more; it times out in 10 minutes",
		}},
		{name: "silent", want: []string{"silent: it has run for 60 seconds, and cannot tell how much is left" + ctrlC}},
		{name: "slow runs", runsPerWorker: 3601, want: []string{
			"slow runs: no run has finished in 10 seconds, so at this pace it takes at least 10 hours more" + ctrlC,
			"slow runs: no run has finished in 2 minutes, so at this pace it takes at least 4 days more" + ctrlC,
		}},
	} {
		synctest.Test(t, func(t *testing.T) {
			var got []string
			p := &progress{}
			if c.timeout > 0 {
				p.deadline = time.Now().Add(c.timeout)
			}
			stop := p.show(io.Discard, func(notice string) { got = append(got, notice) })
			p.begin(task{name: c.name, runsPerWorker: c.runsPerWorker}, 0)
			const step = 10 * time.Millisecond
			for elapsed := step; elapsed < 2*time.Minute && elapsed != c.total; elapsed += step {
				time.Sleep(step)
				p.setSteps(int(elapsed/step), int(c.total/step))
			}
			stop()
			if !slices.Equal(got, c.want) {
				t.Errorf("the notices are %q, want %q", got, c.want)
			}
		})
	}
}

func TestInWords(t *testing.T) {
	for seconds, want := range map[float64]string{
		0: "1 second", 89: "89 seconds", 1800: "30 minutes", 7200: "2 hours", 3 * 86400: "3 days", 1e7: "4 months", 1e9: "32 years", 1e15: "3e+07 years",
	} {
		if got := inWords(seconds); got != want {
			t.Errorf("inWords(%g) = %q, want %q", seconds, got, want)
		}
	}
}
