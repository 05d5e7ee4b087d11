//go:build !linux

package engine

func adviseHugePages(bitset) {}
