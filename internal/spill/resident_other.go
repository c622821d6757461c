//go:build !linux

package spill

// Other systems take mapped pages back only when they are short of memory.

func residentBytes() (all, mapped int64) { return 0, 0 }

func giveBack([]byte) {}
