package analysis

import "os"

// Sized returns the size for this run of the tests: the large one only under
// RUMORCHECK_LONG_TESTS=1. It is exported for package analysis_test.
func Sized[T any](small, large T) T {
	if os.Getenv("RUMORCHECK_LONG_TESTS") != "" {
		return large
	}
	return small
}
