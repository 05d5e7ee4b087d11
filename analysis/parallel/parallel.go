// Package parallel has the one worker loop that rumorcheck's methods and searches
// share.
package parallel

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Each calls do for every i from 0 to n−1, on at most so many goroutines. The
// numbers are handed out in order, and calls with the same worker, from 0 to
// workers−1, do not overlap.
//
// After an error, or once ctx has ended, no more calls begin. Each waits for those
// under way, and returns the first error. All numbers below that of the first call
// to fail have then had their call.
func Each(ctx context.Context, workers, n int, do func(worker, i int) error) error {
	var taken atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for worker := range min(workers, n) {
		group.Go(func() error {
			for {
				// Looking first means that an error never cancels a lower number.
				ended := ctx.Err()
				i := int(taken.Add(1) - 1)
				if i >= n {
					return nil
				}
				if ended != nil {
					return ended
				}
				if err := do(worker, i); err != nil {
					return err
				}
			}
		})
	}
	return group.Wait()
}
