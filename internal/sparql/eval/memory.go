package eval

import (
	"fmt"
	"unsafe"
)

// DefaultMemoryLimit is the working memory of a query whose options set none:
// room to sort or group some tens of millions of rows.
const DefaultMemoryLimit = 1 << 30

// MemoryError reports a query that needs more working memory than it may have.
type MemoryError struct {
	// Limit is in bytes.
	Limit int64
}

func (e *MemoryError) Error() string {
	limit := fmt.Sprintf("%d bytes", e.Limit)
	if e.Limit%(1<<20) == 0 {
		limit = fmt.Sprintf("%d MiB", e.Limit>>20)
	}
	return "the query needs more than its " + limit + " of working memory: have it sort, group or join fewer rows"
}

// budget counts the bytes that a query's operators hold. They reuse their
// buffers until the query ends, so little is ever given back.
type budget struct{ limit, used int64 }

func (b *budget) charge(bytes int) {
	b.require(bytes)
	b.used += int64(bytes)
}

func (b *budget) refund(bytes int) { b.used -= int64(bytes) }

// require aborts the query unless that many more bytes fit.
func (b *budget) require(bytes int) {
	if b.used+int64(bytes) > b.limit {
		abort(&MemoryError{Limit: b.limit})
	}
}

// canSpare reports whether there is room for something that only saves time.
// Such things stop at a quarter of the limit, and leave the rest for what the answer needs.
func (b *budget) canSpare(bytes int) bool { return b.used+int64(bytes) <= b.limit/4 }

// outgrows reports whether a cache should start afresh, because its slice may soon need room that cannot be spared.
func outgrows[T any](b *budget, slice []T) bool { return 4*len(slice) > 3*cap(slice) && !b.canSpare(0) }

// reserve makes room in a slice for more elements, and charges for any growth.
func reserve[T any](b *budget, slice []T, more int) []T {
	if cap(slice)-len(slice) >= more {
		return slice
	}
	return enlarge(b, slice, max(2*cap(slice), len(slice)+more, 8))
}

func enlarge[T any](b *budget, slice []T, capacity int) []T {
	var element T
	b.charge((capacity - cap(slice)) * int(unsafe.Sizeof(element)))
	return append(make([]T, 0, capacity), slice...)
}

// push is append within the budget.
func push[T any](b *budget, slice []T, element T) []T {
	if len(slice) == cap(slice) {
		slice = reserve(b, slice, 1)
	}
	return append(slice, element)
}

// zeroed returns length zero elements, in the slice's own memory if they fit.
func zeroed[T any](b *budget, slice []T, length int) []T {
	if cap(slice) < length {
		return enlarge(b, slice[:0], length)[:length]
	}
	clear(slice[:length])
	return slice[:length]
}

// extended lengthens a slice with zero elements to at least length.
func extended[T any](b *budget, slice []T, length int) []T {
	if length <= len(slice) {
		return slice
	}
	old := len(slice)
	slice = reserve(b, slice, length-old)[:length]
	clear(slice[old:])
	return slice
}
