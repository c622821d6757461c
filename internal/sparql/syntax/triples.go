package syntax

import (
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// tripleReader reads the abbreviated triples that patterns, templates and data share.
type tripleReader struct {
	*parser
	// clause names the place, for errors.
	clause                string
	noVariables, noBlanks bool
	// visitLabel, if set, is told of each blank node label while it is in view.
	visitLabel func(label string)
	addTriple  func(algebra.TriplePattern)
	// addPath is set only in a graph pattern, where blank nodes are variables.
	addPath func(*algebra.PathPattern)
}

// verb is a predicate, or else a path.
type verb struct {
	predicate algebra.Node
	path      algebra.Path
}

func iriNode(iri string) algebra.Node { return algebra.Node{Term: rdf.IRI(iri)} }

func (p *parser) atNode() bool {
	return p.atVariable() || p.atIRI() || p.atLiteral() || p.token.kind == tokenBlank || p.at("[", "(")
}

func (r *tripleReader) inPattern() bool { return r.addPath != nil }

// triples reads statements for as long as full stops join them.
func (r *tripleReader) triples() {
	for r.atNode() {
		if r.noVariables && r.atLiteral() {
			r.fail("a literal cannot be the subject of a triple")
		}
		subject, described := r.node()
		if !described || r.atVerb() {
			r.properties(subject)
		}
		if !r.accept(".") {
			if r.atNode() {
				panic(r.unexpected(`".", ";", "," or "}"`))
			}
			return
		}
	}
}

func (r *tripleReader) atVerb() bool {
	return r.atVariable() || r.atIRI() || r.at("a") || r.inPattern() && r.at("^", "!", "(")
}

func (r *tripleReader) properties(subject algebra.Node) {
	for more := true; more; {
		verb := r.verb()
		for objects := true; objects; objects = r.accept(",") {
			object, _ := r.node()
			if verb.path != nil {
				r.translatePath(subject, verb.path, object)
			} else {
				r.add(subject, verb.predicate, object)
			}
		}
		more = false
		for r.accept(";") {
			more = r.atVerb()
		}
	}
}

func (r *tripleReader) verb() verb {
	switch {
	case !r.atVerb():
		panic(r.unexpected("a predicate"))
	case r.atVariable():
		return verb{predicate: r.variableNode()}
	case r.inPattern():
		return verb{path: r.path()}
	}
	return verb{predicate: algebra.Node{Term: r.predicate()}}
}

func (r *tripleReader) add(subject, predicate, object algebra.Node) {
	if r.inPattern() {
		r.countParts(1)
	}
	r.use(bytesPerTriple)
	r.addTriple(algebra.TriplePattern{Subject: subject, Predicate: predicate, Object: object})
}

// translatePath turns as much of a path into triple patterns as section 18.2.2.4 does.
func (r *tripleReader) translatePath(subject algebra.Node, path algebra.Path, object algebra.Node) {
	switch path := path.(type) {
	case *algebra.Link:
		r.add(subject, algebra.Node{Term: path.Predicate}, object)
	case *algebra.Inverse:
		r.translatePath(object, path.Path, subject)
	case *algebra.Sequence:
		last := len(path.Steps) - 1
		for _, step := range path.Steps[:last] {
			via := r.blank(r.freshLabel("step"))
			r.translatePath(subject, step, via)
			subject = via
		}
		r.translatePath(subject, path.Steps[last], object)
	default:
		r.countParts(1)
		r.addPath(&algebra.PathPattern{Subject: subject, Path: path, Object: object})
	}
}

// node reads a subject or an object, and tells whether it came with triples of its own.
func (r *tripleReader) node() (node algebra.Node, described bool) {
	switch {
	case r.atVariable():
		return r.variableNode(), false
	case r.atIRI():
		return algebra.Node{Term: r.iri()}, false
	case r.atLiteral():
		return algebra.Node{Term: r.literal()}, false
	case r.token.kind == tokenBlank:
		node = r.blank(r.token.value)
		if r.visitLabel != nil {
			r.visitLabel(r.token.value)
		}
		r.take()
		return node, false
	case r.at("["):
		node = r.blank(r.freshLabel("node"))
		r.open("[")
		if described = !r.at("]"); described {
			r.properties(node)
		}
		r.close("]")
		return node, described
	case r.at("("):
		node = r.collection()
		return node, node != iriNode(rdf.RDFNil)
	}
	panic(r.unexpected("a variable, an IRI or a literal"))
}

func (r *tripleReader) collection() algebra.Node {
	nextCell := func() algebra.Node {
		if r.at(")") {
			return iriNode(rdf.RDFNil)
		}
		return r.blank(r.freshLabel("list"))
	}
	r.open("(")
	head := nextCell()
	for cell := head; !r.at(")"); {
		member, _ := r.node()
		rest := nextCell()
		r.add(cell, iriNode(rdf.RDFFirst), member)
		r.add(cell, iriNode(rdf.RDFRest), rest)
		cell = rest
	}
	r.close(")")
	return head
}

func (r *tripleReader) variableNode() algebra.Node {
	if r.noVariables {
		r.fail("%s cannot hold variables", r.clause)
	}
	return algebra.Node{Variable: r.variable()}
}

func (r *tripleReader) blank(label string) algebra.Node {
	if r.noBlanks {
		r.fail("%s cannot hold blank nodes; match them with a variable in DELETE … WHERE", r.clause)
	}
	if r.inPattern() {
		return algebra.Node{Variable: algebra.HiddenVariable(label)}
	}
	return algebra.Node{Term: rdf.Blank(label)}
}
