package index

import (
	"fmt"
	"hash/crc32"
	"sync/atomic"
	"unsafe"
)

// blockSize is the span of one checksum: large enough that a scan verifies at
// memory speed, small enough that a cold look-up verifies in microseconds.
const (
	blockBits = 14
	blockSize = 1 << blockBits
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// mapping is the body of a segment file, whose blocks are verified when first used.
type mapping struct {
	name      string
	body      []byte
	checksums []uint32
	verified  []atomic.Bool
	damage    atomic.Pointer[error]
}

// intact reports whether the bytes from start up to end are as they were written.
func (m *mapping) intact(start, end uint) bool {
	return (start^(end-1)) < blockSize && m.verified[start>>blockBits].Load() || m.verify(start, end)
}

func (m *mapping) verify(start, end uint) bool {
	for block := start >> blockBits; block<<blockBits < end; block++ {
		if m.verified[block].Load() {
			continue
		}
		data := m.body[block<<blockBits:]
		if crc32.Checksum(data[:min(len(data), blockSize)], castagnoli) != m.checksums[block] {
			m.report(fmt.Sprintf("block %d fails its checksum", block))
			return false
		}
		m.verified[block].Store(true)
	}
	return true
}

func (m *mapping) report(problem string) {
	err := fmt.Errorf("%w: %s: %s", ErrDamaged, m.name, problem)
	m.damage.CompareAndSwap(nil, &err)
}

// section is where an array lies in the body, in bytes.
type section struct {
	Offset, Size uint64
}

// sectionAlignment lets any section be read in place, and keeps a key within one cache line.
const sectionAlignment = 16

// array is a section read in place. Its items may be wrong until intact has passed them.
type array[T any] struct {
	items   []T
	offset  uint
	mapping *mapping
}

func arrayAt[T any](m *mapping, s section) array[T] {
	if size := uint64(len(m.body)); s.Offset%sectionAlignment != 0 || s.Offset > size || s.Size > size-s.Offset {
		m.report("a section lies outside the file")
		return array[T]{mapping: m}
	}
	return array[T]{items: aliasItems[T](m.body[s.Offset:][:s.Size]), offset: uint(s.Offset), mapping: m}
}

// intact reports whether the items from start up to end, at least one, are as they were written.
func (a *array[T]) intact(start, end int) bool {
	size := uint(unsafe.Sizeof(a.items[0]))
	return a.mapping.intact(a.offset+uint(start)*size, a.offset+uint(end)*size)
}

// aliasItems views aligned bytes as items that hold no pointers.
func aliasItems[T any](data []byte) []T {
	var item T
	count := len(data) / int(unsafe.Sizeof(item))
	if count == 0 {
		return nil
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&data[0])), count)
}

// aliasBytes views items that hold no pointers as bytes.
func aliasBytes[T any](items []T) []byte {
	if len(items) == 0 {
		return nil
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(&items[0])), len(items)*int(unsafe.Sizeof(items[0])))
}

// aliasString views bytes as a string, which must not outlive them.
func aliasString(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }
