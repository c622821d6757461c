package syntax

import (
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

func (p *parser) atOperation() bool {
	return p.at("INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "COPY", "MOVE")
}

func (p *parser) update() *algebra.Update {
	update := &algebra.Update{}
	// dataLabels tells, for each blank node label in INSERT DATA, the operation that it belongs to.
	dataLabels := map[string]int{}
	claimLabel := func(label string) {
		if owner, used := dataLabels[label]; used && owner != len(update.Operations) {
			p.fail("the blank node _:%s is already used in an earlier INSERT DATA", label)
		}
		dataLabels[label] = len(update.Operations)
	}
	for p.declarations(); p.token.kind != tokenEnd; p.declarations() {
		p.parts, p.blankOwners = 0, map[string]int{}
		update.Operations = append(update.Operations, p.operation(claimLabel))
		if !p.accept(";") && p.token.kind != tokenEnd {
			panic(p.unexpected(`";" or the end of the update`))
		}
	}
	update.Undeclared = p.undeclared
	return update
}

func (p *parser) operation(claimDataLabel func(string)) algebra.Operation {
	switch {
	case p.at("INSERT", "DELETE", "WITH"):
		return p.modify(claimDataLabel)
	case p.accept("LOAD"):
		load := &algebra.Load{Silent: p.accept("SILENT"), Source: p.iri()}
		if p.accept("INTO") {
			load.Into = p.graphReference()
		}
		return load
	case p.accept("CLEAR") || p.accept("DROP"):
		return p.clear()
	case p.accept("CREATE"):
		return &algebra.Create{Silent: p.accept("SILENT"), Graph: p.graphReference()}
	case p.at("ADD", "COPY", "MOVE"):
		keyword := p.take().value
		transfer := &algebra.Transfer{ClearTo: keyword != "ADD", ClearFrom: keyword == "MOVE", Silent: p.accept("SILENT")}
		transfer.From = p.graphOrDefault()
		p.expect("TO")
		transfer.To = p.graphOrDefault()
		return transfer
	case p.atQueryForm():
		panic(errorAt(p.text, p.token.start, "%s starts a query, not an update", p.token.value).withCode(QueryAsUpdate))
	}
	panic(p.unexpected("INSERT, DELETE, WITH, LOAD, CLEAR, DROP, CREATE, ADD, COPY or MOVE"))
}

func (p *parser) graphReference() rdf.Term {
	p.expect("GRAPH")
	return p.iri()
}

func (p *parser) graphOrDefault() rdf.Term {
	if p.accept("DEFAULT") {
		return rdf.Term{}
	}
	p.accept("GRAPH")
	return p.iri()
}

func (p *parser) clear() *algebra.Clear {
	operation := &algebra.Clear{Silent: p.accept("SILENT")}
	switch {
	case p.accept("GRAPH"):
		operation.Graph = p.iri()
	case p.accept("DEFAULT"):
		operation.Scope = algebra.DefaultGraph
	case p.accept("NAMED"):
		operation.Scope = algebra.NamedGraphs
	case p.accept("ALL"):
		operation.Scope = algebra.AllGraphs
	default:
		panic(p.unexpected("GRAPH, DEFAULT, NAMED or ALL"))
	}
	return operation
}

func (p *parser) modify(claimDataLabel func(string)) *algebra.Modify {
	modify := &algebra.Modify{Base: p.base}
	if p.accept("WITH") {
		modify.With = p.iri()
		if !p.at("DELETE", "INSERT") {
			panic(p.unexpected("DELETE or INSERT"))
		}
	}
	deletes := p.accept("DELETE")
	if deletes {
		switch {
		case modify.With.IsZero() && p.accept("DATA"):
			modify.Delete = p.quads(tripleReader{clause: "DELETE DATA", noVariables: true, noBlanks: true}, modify.With)
			return modify
		case modify.With.IsZero() && p.accept("WHERE"):
			modify.Delete = p.quads(tripleReader{clause: "DELETE WHERE", noBlanks: true}, modify.With)
			p.countParts(len(modify.Delete))
			modify.Where = patternOf(modify.Delete)
			return modify
		}
		modify.Delete = p.quads(tripleReader{clause: "DELETE", noBlanks: true}, modify.With)
	}
	if p.accept("INSERT") {
		if !deletes && modify.With.IsZero() && p.accept("DATA") {
			modify.Insert = p.quads(tripleReader{clause: "INSERT DATA", noVariables: true, visitLabel: claimDataLabel}, modify.With)
			return modify
		}
		modify.Insert = p.quads(tripleReader{}, modify.With)
	}
	modify.Using = p.datasetClauses("USING")
	p.expect("WHERE")
	modify.Where = p.groupPattern()
	return modify
}

// quads reads a template or a block of data under the reader's rules.
func (p *parser) quads(reader tripleReader, defaultGraph rdf.Term) []algebra.QuadPattern {
	var quads []algebra.QuadPattern
	var graph algebra.Node
	reader.parser = p
	reader.addTriple = func(triple algebra.TriplePattern) {
		quads = append(quads, algebra.QuadPattern{TriplePattern: triple, Graph: graph})
	}
	p.open("{")
	for {
		graph = algebra.Node{Term: defaultGraph}
		reader.triples()
		if !p.accept("GRAPH") {
			p.close("}")
			return quads
		}
		if p.atVariable() {
			graph = reader.variableNode()
		} else {
			graph = p.variableOrIRI()
		}
		p.open("{")
		reader.triples()
		p.close("}")
		p.accept(".")
	}
}

// patternOf returns the pattern that matches a template.
func patternOf(quads []algebra.QuadPattern) algebra.Pattern {
	var pattern algebra.Pattern = &algebra.BGP{}
	for len(quads) > 0 {
		graph, bgp := quads[0].Graph, &algebra.BGP{}
		for ; len(quads) > 0 && quads[0].Graph == graph; quads = quads[1:] {
			bgp.Triples = append(bgp.Triples, quads[0].TriplePattern)
		}
		if graph.IsZero() {
			pattern = algebra.Joined(pattern, bgp)
		} else {
			pattern = algebra.Joined(pattern, &algebra.Graph{Name: graph, Input: bgp})
		}
	}
	return pattern
}
