package eval

import (
	"errors"
	"math"

	"github.com/ricograph/ricograph/internal/dataset"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

const (
	// termOverhead is about what a computed term takes beyond its text.
	termOverhead = 112
	// cachedValues is a power of two, and small enough to cost a look-up query nothing.
	cachedValues = 128
)

var errOutOfIDs = errors.New("the query computes more terms than can be numbered")

// dictionary numbers the terms that a query computes, following on from the
// dataset's. A term has one id wherever it comes from, so ids can be compared.
type dictionary struct {
	data       dataset.Dataset
	memory     *budget
	lastStored id
	computed   []rdf.Term
	ids        map[rdf.Term]id
	recent     [cachedValues]cachedValue
}

type cachedValue struct {
	id    id
	value value.Value
}

func newDictionary(data dataset.Dataset, memory *budget) dictionary {
	return dictionary{data: data, memory: memory, lastStored: data.LastID(), ids: map[rdf.Term]id{}}
}

// Intern returns a term's id, which is zero for the zero Term.
func (d *dictionary) Intern(term rdf.Term) id {
	if term.IsZero() {
		return 0
	}
	if known, ok := d.ids[term]; ok {
		return known
	}
	if stored, ok := d.data.Lookup(term); ok {
		return stored
	}
	if uint64(d.lastStored)+uint64(len(d.computed)) >= math.MaxUint32 {
		abort(errOutOfIDs)
	}
	d.memory.charge(termOverhead + len(term.Value))
	d.computed = push(d.memory, d.computed, term)
	fresh := d.lastStored + id(len(d.computed))
	d.ids[term] = fresh
	return fresh
}

// Term decodes an id. Zero gives the zero Term.
func (d *dictionary) Term(term id) rdf.Term {
	switch {
	case term == 0:
		return rdf.Term{}
	case term > d.lastStored:
		return d.computed[term-d.lastStored-1]
	}
	return d.data.Term(term)
}

func (d *dictionary) number(term id) (dataset.Number, bool) {
	if term == 0 || term > d.lastStored {
		return dataset.ParseNumber(d.Term(term))
	}
	return d.data.Number(term)
}

func (d *dictionary) value(term id) value.Value {
	entry := &d.recent[term%cachedValues]
	if entry.id != term {
		entry.id, entry.value = term, value.FromTerm(d.Term(term))
	}
	return entry.value
}

// comparable is value for arithmetic and comparison, which need no lexical form.
func (d *dictionary) comparable(term id) value.Value {
	if number, ok := d.number(term); ok {
		return value.FromNumber(number)
	}
	return d.value(term)
}
