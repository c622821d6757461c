//go:build !linux

package spill

// Other systems take mapped pages back only when they are short of memory.

func residentFileBytes() int { return 0 }

func giveBack([]byte) {}
