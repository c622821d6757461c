package syntax

import "github.com/ricograph/ricograph/internal/rdf"

// listBuilder states an rdf:List as its members arrive.
type listBuilder struct {
	blanks     *blankNodes
	emit       func(subject rdf.Term, predicate string, object rdf.Term)
	head, last rdf.Term
}

func (l *listBuilder) add(member rdf.Term) {
	l.link(l.blanks.fresh())
	l.emit(l.last, rdf.RDFFirst, member)
}

// end closes the list and returns its head.
func (l *listBuilder) end() rdf.Term {
	l.link(rdf.IRI(rdf.RDFNil))
	return l.head
}

func (l *listBuilder) link(cell rdf.Term) {
	if l.head.IsZero() {
		l.head = cell
	} else {
		l.emit(l.last, rdf.RDFRest, cell)
	}
	l.last = cell
}
