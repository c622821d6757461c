// Package spill holds arrays, maps, terms and quads that may outgrow memory. Small
// ones are on the heap. Once the process has used its allowance there, large
// ones go to mapped scratch files, which have no name and so outlive no crash.
package spill

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/edsrzf/mmap-go"
)

// Limits say when data leaves the heap.
type Limits struct {
	// Heap is the bytes of large arrays that all areas together keep on the heap.
	Heap int64
	// Tables is the bytes of large hash tables that they keep in memory besides.
	Tables int64
	// Small is the bytes below which an array is not worth a file.
	Small int
	// Run is how many keys are sorted at a time.
	Run int
}

var (
	limits = Limits{Heap: 96 << 20, Tables: 448 << 20, Small: 1 << 20, Run: 1 << 19}
	onHeap atomic.Int64
)

// SetLimits lets a test take the paths of large data with little, until it calls restore.
func SetLimits(lower Limits) (restore func()) {
	usual := limits
	limits = lower
	return func() { limits = usual }
}

// Area owns arrays until Close. It is safe for concurrent use. A nil Area uses the heap alone.
type Area struct {
	// Folder takes the scratch files. If empty, it is the system's temporary folder.
	Folder string

	mutex     sync.Mutex
	mapped    []mmap.MMap
	tables    []mmap.MMap
	onHeap    int64
	endFrugal func()
	err       error
}

// AreaOf returns an area in the temporary folder that closes, at the latest, once its owner is collected.
func AreaOf[T any](owner *T) *Area {
	area := &Area{}
	runtime.AddCleanup(owner, (*Area).Close, area)
	return area
}

// Within returns an area in the same folder, for arrays that are needed for a shorter time.
func (a *Area) Within() *Area {
	if a == nil {
		return nil
	}
	return &Area{Folder: a.Folder}
}

// Err is the first failure to make a scratch file. That array went on the heap, so work can end in good order.
func (a *Area) Err() error {
	if a == nil {
		return nil
	}
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return a.err
}

// Close frees the area's arrays. Neither they nor anything that aliases them may be used afterwards.
func (a *Area) Close() {
	if a == nil {
		return
	}
	a.mutex.Lock()
	defer a.mutex.Unlock()
	for i := range a.mapped {
		Unmap(&a.mapped[i])
	}
	for i := range a.tables {
		unmapTable(&a.tables[i])
	}
	if a.endFrugal != nil {
		a.endFrugal()
	}
	onHeap.Add(-a.onHeap)
	a.mapped, a.tables, a.onHeap, a.endFrugal = nil, nil, 0, nil
}

// Make returns zeroed items, which must hold no pointers.
func Make[T any](a *Area, count int) []T { return grown[T](a, nil, count)[:count] }

// Append is append for items that hold no pointers. Earlier slices of the array stay valid.
func Append[T any](a *Area, items []T, more ...T) []T {
	if len(items)+len(more) > cap(items) {
		items = grown(a, items, max(2*cap(items), len(items)+len(more), 16))
	}
	return append(items, more...)
}

// ReadAll is io.ReadAll for input that may be large.
func ReadAll(a *Area, input io.Reader) (content []byte, err error) {
	for piece := make([]byte, 8<<10); err == nil; {
		var count int
		count, err = input.Read(piece)
		content = Append(a, content, piece[:count]...)
	}
	if err == io.EOF { //nolint:errorlint // An error that wraps it is no end.
		err = a.Err()
	}
	return content, err
}

// grown copies items to a new array with some capacity.
func grown[T any](a *Area, items []T, capacity int) []T {
	itemSize := int(unsafe.Sizeof(items[0]))
	content := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(items))), len(items)*itemSize)
	if mapped := a.scratch(content, capacity*itemSize); mapped != nil {
		return unsafe.Slice((*T)(unsafe.Pointer(&mapped[0])), capacity)[:len(items)]
	}
	return append(make([]T, 0, capacity), items...)
}

// scratch returns a mapping that starts with content, or nil if the heap should serve.
func (a *Area) scratch(content []byte, size int) []byte {
	if a == nil || size < limits.Small {
		return nil
	}
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if onHeap.Add(int64(size)) <= limits.Heap {
		a.onHeap += int64(size)
		return nil
	}
	onHeap.Add(-int64(size))
	mapped, err := mapScratch(cmp.Or(a.Folder, os.TempDir()), content, size)
	if err != nil {
		if a.Folder == "" {
			err = fmt.Errorf("%w; set TMPDIR to a folder with room", err)
		}
		a.err = cmp.Or(a.err, fmt.Errorf("make a scratch file: %w", err))
		return nil
	}
	if a.mapped = append(a.mapped, mapped); a.endFrugal == nil {
		a.endFrugal = Frugal()
	}
	return mapped
}

// windowsDeleteOnClose is FILE_FLAG_DELETE_ON_CLOSE, since Windows cannot unlink an open file.
const windowsDeleteOnClose = 0x04000000

// writeSize is small because Linux caches a file in pieces as large as its writes, and maps a whole piece for one byte.
const writeSize = 64 << 10

var zeros [writeSize]byte

func mapScratch(folder string, content []byte, size int) (_ mmap.MMap, err error) {
	path, flags := filepath.Join(folder, rand.Text()+".tmp"), os.O_RDWR|os.O_CREATE|os.O_EXCL
	if runtime.GOOS == "windows" {
		flags |= windowsDeleteOnClose
	}
	file, err := os.OpenFile(path, flags, 0o600)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if runtime.GOOS != "windows" {
		err = os.Remove(path)
	}
	// Every byte is written, because a full disk would be a bus error if the mapping met it.
	for done := 0; done < size && err == nil; {
		piece := zeros[:min(size-done, writeSize)]
		if done < len(content) {
			piece = content[done:min(done+writeSize, len(content))]
		}
		_, err = file.Write(piece)
		done += len(piece)
	}
	if err != nil {
		return nil, err
	}
	return MapFile(file, mmap.RDWR)
}
