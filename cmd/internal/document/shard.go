package document

import "fmt"

// A Shard is one of Count parts of a job, numbered from 0. The zero shard is
// the whole job.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

const maxShards = 100_000

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// Validate fails unless s is a part of a job, which the zero shard is not.
func (s Shard) Validate() error {
	if s.Count < 1 || s.Count > maxShards || s.Index < 0 || s.Index >= s.Count {
		return fmt.Errorf("there is no shard %v: in I/K, K is from 1 to %d, and I from 0 to K−1", s, maxShards)
	}
	return nil
}

// ShareOf deals the cells out in turn, so that the dear ones at the end spread.
func ShareOf[T any](s Shard, cells []T) (share []T) {
	for i := s.Index; i < len(cells); i += max(s.Count, 1) {
		share = append(share, cells[i])
	}
	return share
}
