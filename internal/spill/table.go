package spill

// A hash table is written all over, so in a file its pages would go to disk again and
// again. Large ones stay in memory while there is room, outside the heap, where the collector would double them.

import (
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/edsrzf/mmap-go"
)

var inTables atomic.Int64

// makeTable is Make for the slots of a hash table.
func (a *Area) makeTable(count int) []uint32 {
	size := count * int(unsafe.Sizeof(uint32(0)))
	if a == nil || size < limits.Small {
		return make([]uint32, count)
	}
	if inTables.Add(int64(size)) <= limits.Tables {
		if mapped, err := mmap.MapRegion(nil, size, mmap.RDWR, mmap.ANON, 0); err == nil {
			a.mutex.Lock()
			defer a.mutex.Unlock()
			a.tables = append(a.tables, mapped)
			return unsafe.Slice((*uint32)(unsafe.Pointer(&mapped[0])), count)
		}
	}
	inTables.Add(-int64(size))
	return Make[uint32](a, count)
}

// freeTable makes room before the area closes.
func (a *Area) freeTable(slots []uint32) {
	if a == nil {
		return
	}
	a.mutex.Lock()
	defer a.mutex.Unlock()
	start := unsafe.Pointer(unsafe.SliceData(slots))
	if i := slices.IndexFunc(a.tables, func(mapped mmap.MMap) bool { return unsafe.Pointer(&mapped[0]) == start }); i >= 0 {
		unmapTable(&a.tables[i])
		a.tables = slices.Delete(a.tables, i, i+1)
	}
}

func unmapTable(mapped *mmap.MMap) {
	inTables.Add(-int64(len(*mapped)))
	_ = mapped.Unmap() // It fails only for what is not a mapping.
}
