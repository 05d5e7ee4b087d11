package cli

import (
	"testing"
	"time"
	"unicode/utf8"
)

func TestProgressLine(t *testing.T) {
	start := time.Unix(1e9, 0)
	now, name := start.Add(50*time.Second), "reversing, n=288, R=1, ties forward-first"
	for want, p := range map[string]*progress{
		// A quarter in 50 s leaves 150 s, whatever the forecast.
		": 25%, 50s, about 3 minutes left": {total: 7, task: task{seconds: 7}, share: 0.25},
		// A second task of three times the length adds 600 s.
		": 25%, 50s, about 13 minutes left":   {total: 28, task: task{seconds: 7}, share: 0.25},
		": 25%, 50s, times out in 10 seconds": {total: 7, task: task{seconds: 7}, share: 0.25, deadline: start.Add(time.Minute)},
		": 50s, about 30 seconds left":        {total: 80, task: task{seconds: 80}},
		": 50s":                               {total: 7, task: task{seconds: 7}},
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

func TestInWords(t *testing.T) {
	for seconds, want := range map[float64]string{
		0: "1 second", 89: "89 seconds", 1800: "30 minutes", 7200: "2 hours", 3 * 86400: "3 days", 1e7: "4 months", 1e9: "32 years", 1e15: "3e+07 years",
	} {
		if got := inWords(seconds); got != want {
			t.Errorf("inWords(%g) = %q, want %q", seconds, got, want)
		}
	}
}
