package store

import (
	"runtime"
	"runtime/debug"
	"sync"
)

// thriftyGCPercent is how far the heap may outgrow its live data while a huge
// source is held. That data has few pointers, so collecting more often is cheap.
const thriftyGCPercent = 30

// collectIfHuge comes between the phases of a write, so that the large arrays of one are not made on top of the garbage of the last.
func collectIfHuge(quads int) {
	if quads >= flushQuads {
		runtime.GC()
	}
}

// thrift keeps the heap close to its live data, from begin until end.
type thrift struct {
	once sync.Once
	// previous is the setting to go back to, if begin changed it.
	previous *int
}

func (t *thrift) begin() {
	t.once.Do(func() {
		previous := debug.SetGCPercent(thriftyGCPercent)
		if previous <= thriftyGCPercent {
			debug.SetGCPercent(previous) // The user's own choice, or another writer's.
			return
		}
		t.previous = &previous
	})
}

func (t *thrift) end() {
	t.once.Do(func() {})
	if t.previous != nil {
		debug.SetGCPercent(*t.previous)
	}
}
