package engine

import (
	"slices"
	"testing"
)

func TestClearReachesEveryPiece(t *testing.T) {
	s := newBitset(1<<25 + 1)
	for i := range s {
		s[i] = 1
	}
	s.clear()
	if i := slices.Index(s, 1); i >= 0 {
		t.Errorf("word %d of %d is left", i, len(s))
	}
}
