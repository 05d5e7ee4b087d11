package engine

import (
	"os"
	"syscall"
	"unsafe"
)

// adviseHugePages asks the kernel to back a large slice with huge pages. With
// small pages, nearly every random call into it misses the TLB.
func adviseHugePages[T any](s []T) {
	const hugePage = 2 << 20
	size := len(s) * int(unsafe.Sizeof(s[0]))
	if size < hugePage {
		return
	}
	start := unsafe.Pointer(unsafe.SliceData(s))
	toBoundary := -uintptr(start) % uintptr(os.Getpagesize())
	// A refusal costs only speed.
	_ = syscall.Madvise(unsafe.Slice((*byte)(start), size)[toBoundary:], syscall.MADV_HUGEPAGE)
}
