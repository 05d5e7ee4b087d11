package model

import "sync"

// A cache keeps a value for each Params that a protocol is run with.
type cache[T any] struct {
	sync.Mutex
	byParams map[Params]*T
}

// get returns the value for p, and builds it if there is none. To bound the memory, it
// forgets all values once it holds so many.
func (c *cache[T]) get(p Params, most int, build func() (*T, error)) (*T, error) {
	c.Lock()
	defer c.Unlock()
	if found := c.byParams[p]; found != nil {
		return found, nil
	}
	value, err := build()
	if err != nil {
		return nil, err
	}
	if c.byParams == nil || len(c.byParams) == most {
		c.byParams = map[Params]*T{}
	}
	c.byParams[p] = value
	return value, nil
}
