package syntax

import "github.com/ricograph/ricograph/internal/rdf"

func (p *turtleParser) object() rdf.Term {
	switch {
	case p.kind == tokenString:
		return p.stringLiteral()
	case p.kind == tokenNumber:
		return p.bareLiteral(p.datatype)
	case p.kind == tokenWord && (p.text == "true" || p.text == "false"):
		return p.bareLiteral(rdf.XSDBoolean)
	case p.is("("):
		return p.collection()
	case p.is("["):
		node, _ := p.bracketedNode()
		return node
	}
	return p.node("an object")
}

// node reads an IRI or a labelled blank node.
func (p *turtleParser) node(wanted string) rdf.Term {
	if p.kind != tokenBlank {
		return rdf.IRI(p.iriText(wanted))
	}
	node := p.blanks.named(p.text)
	p.advance()
	return node
}

func (p *turtleParser) iriText(wanted string) string {
	if p.kind == tokenIRI {
		return p.bracketedIRI()
	}
	if p.kind != tokenPrefixedName || p.lineBased {
		p.expected(wanted)
		return ""
	}
	namespace, declared := p.prefixes[p.prefix]
	if !declared && p.assume != nil {
		namespace, declared = p.assume(p.prefix, p.tokenLine())
		p.prefixes[p.prefix] = namespace
	}
	if !declared {
		p.fail("the prefix %.40q is not declared", p.prefix+":")
	}
	iri := namespace + p.text
	p.advance()
	return iri
}

func (p *turtleParser) bracketedIRI() string {
	if p.kind != tokenIRI {
		p.expected("an IRI in angle brackets")
		return ""
	}
	iri, err := rdf.ResolveIRI(p.base, p.text)
	switch {
	case p.lineBased && !rdf.IsAbsoluteIRI(p.text):
		p.expected("an absolute IRI")
	case err != nil:
		p.fail("%.200v", err)
	case len(iri) > maxTokenBytes:
		p.overLimit("this IRI resolves to more than the limit of %d MiB", maxTokenBytes>>20)
	}
	p.advance()
	return iri
}

func (p *turtleParser) bareLiteral(datatype string) rdf.Term {
	literal := rdf.Typed(p.text, datatype)
	p.advance()
	return literal
}

func (p *turtleParser) stringLiteral() rdf.Term {
	literal := rdf.String(p.text)
	p.advance()
	p.stayOnLine()
	switch {
	case p.kind == tokenAt:
		if !rdf.IsLanguageTag(p.text) {
			p.expected("a language tag such as @en or @fr-CA")
		}
		literal = rdf.Text(literal.Value, p.text)
		p.advance()
	case p.accept("^^"):
		p.stayOnLine()
		literal = rdf.Typed(literal.Value, p.iriText("a datatype IRI"))
	}
	return literal
}

// enter moves past an opening bracket.
func (p *turtleParser) enter() {
	if p.depth++; p.depth > maxNesting {
		p.overLimit("brackets are nested deeper than the limit of %d", maxNesting)
	}
	p.advance()
}

func (p *turtleParser) leave(closing, wanted string) {
	p.depth--
	p.expect(closing, wanted)
}

func (p *turtleParser) bracketedNode() (rdf.Term, subjectForm) {
	node, form := p.blanks.fresh(), plainSubject
	if p.enter(); !p.is("]") {
		form = describedSubject
		p.predicateList(node)
	}
	p.leave("]", `"]", ";" or ","`)
	return node, form
}

func (p *turtleParser) collection() rdf.Term {
	line := p.tokenLine()
	list := listBuilder{blanks: &p.blanks, emit: func(cell rdf.Term, predicate string, object rdf.Term) {
		p.emit(cell, predicate, object, line)
	}}
	for p.enter(); !p.is(")") && p.kind != tokenEnd; {
		line = p.tokenLine()
		list.add(p.object())
	}
	p.leave(")", `an object or ")"`)
	return list.end()
}
