package mapping

import "strings"

// Summary counts what was mapped.
type Summary struct {
	Records int
	// Withheld counts the records that PublicOnly left out.
	Withheld           int
	Statements, Unread int
	// CopiedTriples counts the triples of RDF input.
	CopiedTriples int
	// Collections has an entry for each match key of each top-level record.
	Collections []Collection

	// Context counts the records that are no units of description, of which Agents are authority records.
	Context, Agents int
	// WithheldParts counts the records whose private fields were left out.
	WithheldParts int
	// UnknownStatuses are those taken as internal only because they are not known to mean public.
	UnknownStatuses Tally
	// Unkept has the fields of the input that had content and are not in the graph.
	Unkept Tally
}

// Collection is a top-level record, under a key that its likely duplicates share. A blank node has no IRI.
type Collection struct {
	Key, Title, IRI, File string
}

// Tally counts how often each of some words was met.
type Tally map[string]int

// maxTallied keeps a column of free text, taken for a status, from filling a Tally.
const maxTallied = 1000

func (t *Tally) add(word string) {
	if *t == nil {
		*t = Tally{}
	}
	if _, known := (*t)[word]; known || len(*t) < maxTallied {
		(*t)[strings.Clone(word)]++
	}
}
