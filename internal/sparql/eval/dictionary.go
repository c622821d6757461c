package eval

import (
	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

// cachedValues is a power of two, and small enough to cost a look-up query nothing.
const cachedValues = 128

var errOutOfIDs = budget.Exceeded("the query computes more terms than can be numbered")

// dictionary numbers the terms that a query computes, following on from the
// dataset's. A term has one id wherever it comes from, so ids can be compared.
//
// The text of its terms and values may be borrowed from the dataset, and must
// be copied before it leaves the query.
type dictionary struct {
	data       dataset.Dataset
	borrow     func(id) rdf.Term
	lastStored id
	computed   computedTerms
	recent     [cachedValues]cachedValue
	// scratch has the cell of each id from firstScratch.
	scratch []*cachedValue
}

type cachedValue struct {
	id    id
	value value.Value
}

func newDictionary(data dataset.Dataset, memory *allowance) dictionary {
	d := dictionary{data: data, borrow: data.Term, lastStored: data.LastID()}
	d.computed = computedTerms{memory: memory, forms: map[rdf.Term]*rdf.Term{}}
	if lender, ok := data.(dataset.Lender); ok {
		d.borrow = lender.Borrow
	}
	return d
}

// Intern returns a term's id, which is zero for the zero Term.
func (d *dictionary) Intern(term rdf.Term) id {
	if term.IsZero() {
		return 0
	}
	hash := hashOf(&term)
	number := d.computed.find(&term, hash)
	if number < 0 {
		if stored, ok := d.data.Lookup(term); ok {
			return stored
		}
		if uint64(d.lastStored)+uint64(len(d.computed.terms)) >= uint64(firstScratch-1) {
			abort(errOutOfIDs)
		}
		number = d.computed.add(&term, hash)
	}
	return d.lastStored + 1 + id(number)
}

// Term decodes an id. Zero gives the zero Term.
func (d *dictionary) Term(term id) rdf.Term {
	switch {
	case term == 0:
		return rdf.Term{}
	case isScratch(term):
		return d.scratch[term-firstScratch].value.Term()
	case term > d.lastStored:
		return d.computed.at(int(term - d.lastStored - 1))
	}
	return d.borrow(term)
}

func (d *dictionary) number(term id) (dataset.Number, bool) {
	switch {
	case term == 0 || isScratch(term):
		return dataset.Number{}, false
	case term > d.lastStored:
		return dataset.ParseNumber(d.Term(term))
	}
	return d.data.Number(term)
}

func (d *dictionary) value(term id) value.Value {
	if isScratch(term) {
		return d.scratch[term-firstScratch].value
	}
	entry := &d.recent[term%cachedValues]
	if entry.id != term {
		entry.id, entry.value = term, value.FromTerm(d.Term(term))
		if entry.value.Size() >= largeValue { // A long number is slow to parse.
			abortIf(d.computed.memory.account.Work(entry.value.Size()))
		}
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
