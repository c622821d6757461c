// Package dataset is the read interface between storage and the SPARQL
// evaluator: a term dictionary, and quads of integer ids in sorted orders.
package dataset

import "github.com/ricograph/ricograph/internal/rdf"

// ID names a term within one Dataset. Ids say nothing of the terms' order.
// Zero is no term; as a graph, it is the unnamed graph.
type ID uint32

// MaxID is the highest id a Dataset may use. The rest are the evaluator's, for terms a query computes.
const MaxID ID = 1<<31 - 1

// Order is a permutation in which quads are sorted. Where the graph comes
// last, the copies of a triple in several graphs are adjacent.
type Order uint8

// The orders that every Dataset provides.
const (
	SPOG Order = iota
	PSOG
	POSG
	OSPG
	GSPO
	OrderCount
)

// Key is a quad with its ids arranged in some Order.
type Key [4]ID

var positions = [OrderCount][4]int{
	SPOG: {0, 1, 2, 3}, PSOG: {1, 0, 2, 3}, POSG: {1, 2, 0, 3}, OSPG: {2, 0, 1, 3}, GSPO: {3, 0, 1, 2},
}

// Positions gives, for each column of the order, its place in an SPOG key.
func (o Order) Positions() [4]int { return positions[o] }

// Arrange rearranges an SPOG key into this order.
func (o Order) Arrange(spog Key) Key {
	p := &positions[o]
	return Key{spog[p[0]], spog[p[1]], spog[p[2]], spog[p[3]]}
}

// Restore rearranges a key of this order into SPOG.
func (o Order) Restore(key Key) (spog Key) {
	for column, place := range positions[o] {
		spog[place] = key[column]
	}
	return spog
}

// Dataset is an unchanging set of quads, safe for concurrent use.
//
// Reads return no errors. Storage that finds itself damaged returns nothing
// from the damaged part and sets Err, so a caller checks Err after reading and
// before it lets anyone see what it read.
type Dataset interface {
	// Lookup finds a term's id. A term may keep its id after its last quad is gone.
	Lookup(term rdf.Term) (ID, bool)
	// Term decodes an id from 1 to LastID.
	Term(id ID) rdf.Term
	// LastID is the highest id in use. Ids are dense, so they can index an array.
	LastID() ID
	// Number is ParseNumber(Term(id)), without decoding the term.
	Number(id ID) (Number, bool)
	// Cursor returns a new cursor, for use by one goroutine.
	Cursor(order Order) Cursor
	// Estimate is about how many keys share the first length ids of prefix, in
	// logarithmic time. It is zero only if there are none.
	Estimate(order Order, prefix Key, length int) int
	// PredicateStats describes a predicate, approximately, for the planner.
	PredicateStats(predicate ID) PredicateStats
	Err() error
}

// Lender is a Dataset that can decode a term without copying its text.
type Lender interface {
	// Borrow is Term, for a caller that keeps no part of the term once the Dataset is closed.
	Borrow(id ID) rdf.Term
}

// Cursor reads the keys under a prefix in ascending order. One cursor serves
// any number of seeks without allocating, and a seek that lands a little after
// the previous one is cheaper than a search from scratch.
type Cursor interface {
	// Seek moves to the keys that share the first length (0 to 4) ids of prefix.
	Seek(prefix Key, length int)
	// Next returns the next run of those keys, or none at their end. The run is
	// read-only, and valid until the next call on this cursor.
	Next() []Key
}

// PredicateStats counts a predicate's quads and their distinct ends.
type PredicateStats struct {
	Quads, Subjects, Objects int
}
