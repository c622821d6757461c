package ingest

import (
	"iter"

	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader/mapping"
)

// collections are one source's top-level records, under each of their match keys. A flat list has as many as it has rows.
type collections struct {
	texts spill.Texts
	kept  spill.Pile[keptCollection]
}

type keptCollection struct{ key, title, iri, file spill.Text }

func newCollections(area *spill.Area) *collections {
	return &collections{spill.Texts{Area: area}, spill.Pile[keptCollection]{Area: area}}
}

func (c *collections) add(one mapping.Collection) {
	c.kept.Add(keptCollection{c.texts.Keep(one.Key), c.texts.Keep(one.Title), c.texts.Keep(one.IRI), c.texts.Keep(one.File)})
}

// without yields those whose keys are not among some.
func (c *collections) without(keys map[string]bool) iter.Seq[mapping.Collection] {
	return func(yield func(mapping.Collection) bool) {
		for one := range c.kept.All() {
			if !keys[string(one.key)] && !yield(mapping.Collection{Key: one.key.String(), Title: one.title.String(), IRI: one.iri.String(), File: one.file.String()}) {
				return
			}
		}
	}
}
