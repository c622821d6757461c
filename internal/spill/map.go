package spill

import (
	"iter"
	"runtime"
	"strings"

	"github.com/cespare/xxhash/v2"
)

// Map stands in for a Go map that has an entry for each record. It copies its keys. Its
// values follow the rule of a Pile's items. The zero value is empty, and on the heap.
type Map[V any] struct {
	keys   Terms
	values Pile[V]
}

// NewMap returns an empty map in an area.
func NewMap[V any](area *Area) Map[V] {
	return Map[V]{keys: Terms{Area: area}, values: Pile[V]{Area: area}}
}

// Len is the number of keys.
func (m *Map[V]) Len() int { return m.values.Len() }

// Find returns a key's value, if it has one.
func (m *Map[V]) Find(key string) (value V, found bool) {
	place, found := m.keys.Find(key, xxhash.Sum64String(key))
	if found {
		value = *m.values.At(place)
	}
	runtime.KeepAlive(m) // Its area may close with it.
	return value, found
}

// Get returns a key's value, or the zero value.
func (m *Map[V]) Get(key string) V {
	value, _ := m.Find(key)
	return value
}

// Has reports whether a key has a value.
func (m *Map[V]) Has(key string) bool {
	_, found := m.Find(key)
	return found
}

// Set gives a key its value.
func (m *Map[V]) Set(key string, value V) {
	hash := xxhash.Sum64String(key)
	if place, found := m.keys.Find(key, hash); found {
		*m.values.At(place) = value
	} else {
		m.keys.add(key, hash)
		m.values.Add(value)
	}
	runtime.KeepAlive(m)
}

// All yields the entries in the order their keys came.
func (m *Map[V]) All() iter.Seq2[string, V] {
	return func(yield func(string, V) bool) {
		for place := 0; place < m.Len() && yield(strings.Clone(m.keys.list.Encoded(place)), *m.values.At(place)); place++ {
		}
	}
}
