package store

import (
	"maps"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
)

// catalogue is the entries of the sources. No two of them share a name or a graph.
type catalogue struct {
	byName map[string]backend.Source
	// nameOf gives the source that a graph belongs to.
	nameOf map[string]string
}

func newCatalogue(sources []backend.Source) catalogue {
	c := catalogue{byName: map[string]backend.Source{}, nameOf: map[string]string{}}
	c.change(nil, sources)
	return c
}

func (c catalogue) change(dropped []string, put []backend.Source) {
	for _, name := range dropped {
		c.drop(name)
	}
	for _, source := range put {
		c.drop(source.Name)
		c.byName[source.Name], c.nameOf[source.Graph] = source, source.Name
	}
}

func (c catalogue) drop(name string) {
	delete(c.nameOf, c.byName[name].Graph)
	delete(c.byName, name)
}

func (c catalogue) sorted() []backend.Source {
	return slices.SortedFunc(maps.Values(c.byName), func(a, b backend.Source) int { return strings.Compare(a.Name, b.Name) })
}
