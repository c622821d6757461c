package spill

import (
	"fmt"
	"os"
	"syscall"
)

// residentFileBytes includes mappings without a file. It is zero if the system will not say.
func residentFileBytes() int {
	var size, resident, ofFiles int
	pages, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(pages), &size, &resident, &ofFiles)
	return ofFiles * os.Getpagesize()
}

// giveBack loses nothing of a shared mapping: its pages stay in the file.
func giveBack(mapped []byte) { _ = syscall.Madvise(mapped, syscall.MADV_DONTNEED) }
