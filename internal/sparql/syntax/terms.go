package syntax

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// prologue is what the parser needs to make IRIs absolute.
type prologue struct {
	options    Options
	base       string
	namespaces map[string]string
	undeclared []rdf.Prefix
	// servicePrefixes collects the prefixes used within the SERVICE being read, if there is one.
	servicePrefixes map[string]bool
	expandedBytes   int
}

func newPrologue(options Options) prologue {
	return prologue{options: options, base: options.Base, namespaces: map[string]string{}}
}

func (p *parser) declarations() {
	for {
		switch {
		case p.accept("BASE"):
			p.base = p.iriReference()
		case p.accept("PREFIX"):
			if p.token.kind != tokenPrefixedName || p.token.value != "" {
				panic(p.unexpected(`a prefix that ends in ":"`))
			}
			name := p.take().prefix
			p.namespaces[name] = p.iriReference()
		default:
			return
		}
	}
}

func (p *parser) iriReference() string {
	if p.token.kind != tokenIRI {
		panic(p.unexpected("an IRI in angle brackets"))
	}
	if !rdf.IsAbsoluteIRI(p.token.value) {
		p.countExpansion(p.base)
	}
	iri, err := rdf.ResolveIRI(p.base, p.token.value)
	if err != nil {
		p.fail("%v", err)
	}
	p.take()
	return iri
}

func (p *parser) countExpansion(text string) {
	p.use(len(text))
	if p.expandedBytes += len(text); p.expandedBytes > maxExpandedBytes {
		p.overLimit("the request's IRIs come to more than %d MiB when written out", maxExpandedBytes>>20)
	}
}

func (p *parser) namespace(name string) string {
	if p.servicePrefixes != nil {
		p.servicePrefixes[name] = true
	}
	namespace, declared := p.namespaces[name]
	if !declared {
		i := slices.IndexFunc(p.options.Prefixes, func(prefix rdf.Prefix) bool { return prefix.Name == name })
		if i < 0 {
			p.fail("the prefix %q is not declared", shorten(name, quotedLength)+":")
		}
		namespace = p.options.Prefixes[i].Namespace
		p.namespaces[name] = namespace
		p.undeclared = append(p.undeclared, p.options.Prefixes[i])
	}
	p.countExpansion(namespace)
	return namespace
}

// Declarations writes prefixes as a prologue. It takes no line of its own, so
// that a request put after it keeps its line numbers.
func Declarations(prefixes []rdf.Prefix) string {
	var text strings.Builder
	for _, prefix := range prefixes {
		text.WriteString("PREFIX " + prefix.Name + ": " + rdf.IRI(prefix.Namespace).String() + " ")
	}
	return text.String()
}

func (p *parser) atIRI() bool {
	return p.token.kind == tokenIRI || p.token.kind == tokenPrefixedName
}

func (p *parser) iri() rdf.Term {
	var iri string
	switch p.token.kind {
	case tokenIRI:
		iri = p.iriReference()
	case tokenPrefixedName:
		iri = p.namespace(p.token.prefix) + p.token.value
		p.take()
	default:
		panic(p.unexpected("an IRI"))
	}
	if p.options.VisitIRI != nil {
		p.options.VisitIRI(iri)
	}
	return rdf.IRI(iri)
}

func (p *parser) atVariable() bool { return p.token.kind == tokenVariable }

func (p *parser) variable() algebra.Variable {
	if !p.atVariable() {
		panic(p.unexpected("a variable"))
	}
	taken := p.take()
	variable := algebra.Variable(taken.value)
	if _, seen := p.firstUse[variable]; !seen {
		p.firstUse[variable] = taken.start
	}
	return variable
}

func (p *parser) variableOrIRI() algebra.Node {
	switch {
	case p.atVariable():
		return algebra.Node{Variable: p.variable()}
	case p.atIRI():
		return algebra.Node{Term: p.iri()}
	}
	panic(p.unexpected("a variable or an IRI"))
}

func (p *parser) atLiteral() bool {
	return p.token.kind == tokenString || p.token.kind == tokenNumber || p.at("TRUE", "FALSE")
}

func (p *parser) literal() rdf.Term {
	taken := p.take()
	switch {
	case taken.kind == tokenNumber:
		return rdf.Typed(taken.value, taken.datatype)
	case taken.kind == tokenSymbol:
		return rdf.Typed(strings.ToLower(taken.value), rdf.XSDBoolean)
	case p.token.kind == tokenLanguage:
		return rdf.Text(taken.value, p.take().value)
	case p.accept("^^"):
		return rdf.Typed(taken.value, p.iri().Value)
	}
	return rdf.String(taken.value)
}
