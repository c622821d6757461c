package spill

import (
	"fmt"
	"os"
	"syscall"
)

// residentBytes gives the process's memory, and the part that is mapped. Both are zero if the system will not say.
func residentBytes() (all, mapped int64) {
	var size int64
	pages, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(pages), &size, &all, &mapped)
	return all * int64(os.Getpagesize()), mapped * int64(os.Getpagesize())
}

// giveBack loses nothing of a shared mapping: its pages stay in the file.
func giveBack(mapped []byte) { _ = syscall.Madvise(mapped, syscall.MADV_DONTNEED) }
