package syntax

import (
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

func (p *parser) atQueryForm() bool { return p.at("SELECT", "CONSTRUCT", "DESCRIBE", "ASK") }

func (p *parser) query() *algebra.Query {
	p.declarations()
	query := &algebra.Query{Base: p.base}
	switch {
	case p.at("SELECT"):
		query.Pattern, query.Variables = p.selectQuery(query)
	case p.accept("CONSTRUCT"):
		p.constructQuery(query)
	case p.accept("DESCRIBE"):
		p.describeQuery(query)
	case p.accept("ASK"):
		query.Form, query.Dataset = algebra.Ask, p.datasetClauses("FROM")
		query.Pattern = p.modified(p.whereClause())
	case p.atOperation():
		panic(errorAt(p.text, p.token.start, "%s starts an update, not a query", p.token.value).withCode(UpdateAsQuery))
	default:
		panic(p.unexpected("SELECT, CONSTRUCT, DESCRIBE or ASK"))
	}
	if p.token.kind != tokenEnd {
		panic(p.unexpected("the end of the query, or GROUP BY, HAVING, ORDER BY, LIMIT, OFFSET or VALUES in that order"))
	}
	query.Undeclared = p.undeclared
	return query
}

// datasetClauses reads FROM or USING clauses, and is nil if there are none.
func (p *parser) datasetClauses(keyword string) *algebra.Dataset {
	if !p.at(keyword) {
		return nil
	}
	dataset := &algebra.Dataset{}
	for p.accept(keyword) {
		if p.accept("NAMED") {
			dataset.Named = append(dataset.Named, p.iri())
		} else {
			dataset.Default = append(dataset.Default, p.iri())
		}
	}
	return dataset
}

func (p *parser) whereClause() algebra.Pattern {
	if !p.accept("WHERE") && !p.at("{") {
		panic(p.unexpected(`WHERE or "{"`))
	}
	return p.groupPattern()
}

func (p *parser) constructQuery(query *algebra.Query) {
	query.Form = algebra.Construct
	if p.at("{") {
		query.Template = p.template()
		query.Dataset = p.datasetClauses("FROM")
		query.Pattern = p.modified(p.whereClause())
		return
	}
	query.Dataset = p.datasetClauses("FROM")
	if !p.accept("WHERE") {
		panic(p.unexpected(`"{" or WHERE`))
	}
	query.Template = p.template()
	p.countParts(len(query.Template))
	bgp := &algebra.BGP{}
	for _, triple := range query.Template {
		triple.Subject, triple.Object = blankAsVariable(triple.Subject), blankAsVariable(triple.Object)
		bgp.Triples = append(bgp.Triples, triple)
	}
	query.Pattern = p.modified(bgp)
}

func blankAsVariable(node algebra.Node) algebra.Node {
	if node.Term.Kind == rdf.KindBlank {
		return algebra.Node{Variable: algebra.HiddenVariable(node.Term.Value)}
	}
	return node
}

func (p *parser) template() []algebra.TriplePattern {
	var triples []algebra.TriplePattern
	reader := tripleReader{parser: p, addTriple: func(triple algebra.TriplePattern) { triples = append(triples, triple) }}
	p.open("{")
	reader.triples()
	p.close("}")
	return triples
}

func (p *parser) describeQuery(query *algebra.Query) {
	query.Form = algebra.Describe
	all := p.accept("*")
	for more := !all; more; more = p.atVariable() || p.atIRI() {
		query.Described = append(query.Described, p.variableOrIRI())
	}
	query.Dataset = p.datasetClauses("FROM")
	query.Pattern = &algebra.BGP{}
	if p.at("WHERE", "{") {
		query.Pattern = p.whereClause()
	}
	query.Pattern = p.modified(query.Pattern)
	if all {
		for _, variable := range p.visibleVariables(query.Pattern) {
			query.Described = append(query.Described, algebra.Node{Variable: variable})
		}
	}
}
