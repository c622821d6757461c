package eval

import (
	"unsafe"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

// DefaultMemoryLimit is the working memory of a query whose options set none.
const DefaultMemoryLimit = budget.DefaultMemory

// MemoryError reports a query that needs more working memory than it may have.
type MemoryError = budget.MemoryError

// allowance counts the bytes that a query's operators hold, and aborts it when
// they do not fit. They reuse their buffers until it ends, so little is given back sooner.
type allowance struct{ account *budget.Account }

func (b *allowance) charge(bytes int)        { abortIf(b.account.Charge(bytes)) }
func (b *allowance) use(bytes int)           { abortIf(b.account.Use(bytes)) }
func (b *allowance) refund(bytes int)        { b.account.Refund(bytes) }
func (b *allowance) require(bytes int)       { abortIf(b.account.Fits(bytes)) }
func (b *allowance) canSpare(bytes int) bool { return b.account.CanSpare(bytes) }

// largeValue is the size from which a value is worth counting.
const largeValue = 1 << 10

// hold charges for a value that is kept while others are computed. It returns what to release after.
func (m *machine) hold(v *value.Value) int {
	size := v.Size()
	if size < largeValue {
		return 0
	}
	m.checkContext()
	m.memory.charge(size)
	return size
}

func (m *machine) release(held int) {
	if held > 0 {
		m.memory.refund(held)
	}
}

// order is value.Order, with its work counted.
func (m *machine) order(a, b *value.Value) int {
	m.spend(1 + max(a.Size(), b.Size())/bytesPerTick)
	return value.Order(*a, *b)
}

// outgrows reports whether a cache should start afresh, because its slice may soon need room that cannot be spared.
func outgrows[T any](b *allowance, slice []T) bool {
	return 4*len(slice) > 3*cap(slice) && !b.canSpare(0)
}

// reserve makes room in a slice for more elements, and charges for any growth.
func reserve[T any](b *allowance, slice []T, more int) []T {
	if cap(slice)-len(slice) >= more {
		return slice
	}
	return enlarge(b, slice, max(2*cap(slice), len(slice)+more, 8))
}

func enlarge[T any](b *allowance, slice []T, capacity int) []T {
	var element T
	b.charge((capacity - cap(slice)) * int(unsafe.Sizeof(element)))
	return append(make([]T, 0, capacity), slice...)
}

// push is append within the budget.
func push[T any](b *allowance, slice []T, element T) []T {
	if len(slice) == cap(slice) {
		slice = reserve(b, slice, 1)
	}
	return append(slice, element)
}

// zeroed returns length zero elements, in the slice's own memory if they fit.
func zeroed[T any](b *allowance, slice []T, length int) []T {
	if cap(slice) < length {
		return enlarge(b, slice[:0], length)[:length]
	}
	clear(slice[:length])
	return slice[:length]
}

// extended lengthens a slice with zero elements to at least length.
func extended[T any](b *allowance, slice []T, length int) []T {
	if length <= len(slice) {
		return slice
	}
	old := len(slice)
	slice = reserve(b, slice, length-old)[:length]
	clear(slice[old:])
	return slice
}
