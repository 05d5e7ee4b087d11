package parallel

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func TestEachNumberComesOnce(t *testing.T) {
	for _, workers := range []int{1, 3, 200} {
		calls := make([]int, 100)
		err := Each(t.Context(), workers, len(calls), func(worker, i int) error {
			if worker >= workers {
				return errors.New("too many workers")
			}
			calls[i]++
			return nil
		})
		if err != nil || !slices.Equal(calls, slices.Repeat([]int{1}, len(calls))) {
			t.Errorf("%d workers: error %v, calls %v", workers, err, calls)
		}
	}
}

func TestEachStops(t *testing.T) {
	broken := errors.New("broken")
	calls := 0
	fail := func(_, _ int) error {
		calls++
		return broken
	}
	if err := Each(t.Context(), 1, 100, fail); err != broken || calls != 1 {
		t.Errorf("after an error: %v in %d calls", err, calls)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Each(ended, 1, 100, fail); err != context.Canceled || calls != 1 {
		t.Errorf("after the end of the context: %v in %d calls", err, calls)
	}
}
