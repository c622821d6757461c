package syntax

import (
	"maps"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// group is a group graph pattern while it is translated (section 18.2.2.6).
type group struct {
	pattern algebra.Pattern
	// triples are those read since the last element of another sort.
	triples []algebra.TriplePattern
	filters []algebra.Expression
	inScope map[algebra.Variable]bool
	// unscoped are the patterns that inScope does not yet cover.
	unscoped []algebra.Pattern
}

// conjunction is nil for no conditions.
func conjunction(conditions []algebra.Expression) algebra.Expression {
	switch len(conditions) {
	case 0:
		return nil
	case 1:
		return conditions[0]
	}
	return &algebra.And{Operands: conditions}
}

func filtered(pattern algebra.Pattern, conditions []algebra.Expression) algebra.Pattern {
	if len(conditions) == 0 {
		return pattern
	}
	return &algebra.Filter{Input: pattern, Condition: conjunction(conditions)}
}

// soFar returns the translation of the elements read, less the filters.
func (g *group) soFar() algebra.Pattern {
	if triples := g.triples; triples != nil {
		g.triples = nil
		g.join(&algebra.BGP{Triples: triples})
	}
	return g.pattern
}

func (g *group) join(pattern algebra.Pattern) {
	g.pattern = algebra.Joined(g.soFar(), pattern)
	g.addToScope(pattern)
}

func (g *group) addToScope(pattern algebra.Pattern) { g.unscoped = append(g.unscoped, pattern) }

// scope does the work of addToScope, since only a group with a BIND needs it.
func (g *group) scope() map[algebra.Variable]bool {
	for _, pattern := range g.unscoped {
		for _, variable := range algebra.InScope(pattern) {
			g.inScope[variable] = true
		}
	}
	g.unscoped = g.unscoped[:0]
	return g.inScope
}

func (p *parser) groupPattern() algebra.Pattern { return filtered(p.groupAndFilters()) }

// groupAndFilters keeps a group's own filters apart, since OPTIONAL needs them so.
func (p *parser) groupAndFilters() (algebra.Pattern, []algebra.Expression) {
	outerBGP, outerAggregates := p.currentBGP, p.aggregates
	p.currentBGP, p.aggregates = p.nextSerial(), nil
	p.countParts(1)
	p.open("{")
	g := &group{pattern: &algebra.BGP{}, inScope: map[algebra.Variable]bool{}}
	if p.at("SELECT") {
		g.pattern, _ = p.selectQuery(nil)
	} else {
		p.groupElements(g)
	}
	p.close("}")
	p.currentBGP, p.aggregates = outerBGP, outerAggregates
	return g.soFar(), g.filters
}

func (p *parser) groupElements(g *group) {
	reader := tripleReader{
		parser:     p,
		visitLabel: p.claimBlankLabel,
		addTriple:  func(triple algebra.TriplePattern) { g.triples = append(g.triples, triple) },
		addPath:    func(path *algebra.PathPattern) { g.join(path) },
	}
	for reader.triples(); !p.at("}"); reader.triples() {
		if p.accept("FILTER") {
			p.countParts(1)
			g.filters = append(g.filters, p.constraint())
		} else {
			p.groupElement(g)
			p.currentBGP = p.nextSerial()
		}
		p.accept(".")
	}
}

func (p *parser) claimBlankLabel(label string) {
	if owner, used := p.blankOwners[label]; used && owner != p.currentBGP {
		p.fail("the blank node _:%s is already used in another pattern; use a variable", label)
	}
	p.blankOwners[label] = p.currentBGP
}

func (p *parser) groupElement(g *group) {
	switch {
	case p.at("{"):
		if branches := separated(p, "UNION", p.groupPattern); len(branches) > 1 {
			g.join(&algebra.Union{Branches: branches})
		} else {
			g.join(branches[0])
		}
	case p.accept("OPTIONAL"):
		right, filters := p.groupAndFilters()
		g.pattern = &algebra.LeftJoin{Left: g.soFar(), Right: right, Condition: conjunction(filters)}
		g.addToScope(right)
	case p.accept("MINUS"):
		g.pattern = &algebra.Minus{Left: g.soFar(), Right: p.groupPattern()}
	case p.accept("GRAPH"):
		g.join(&algebra.Graph{Name: p.variableOrIRI(), Input: p.groupPattern()})
	case p.accept("SERVICE"):
		g.join(p.service())
	case p.accept("VALUES"):
		g.join(p.values())
	case p.accept("BIND"):
		input := g.soFar()
		p.open("(")
		expression := p.expression()
		p.expect("AS")
		g.pattern = p.extend(input, g.scope(), p.column(expression))
		p.close(")")
	case p.at("SELECT"):
		p.fail("a sub-query needs braces of its own: { SELECT … }")
	default:
		panic(p.unexpected(`a triple pattern, a keyword such as FILTER or OPTIONAL, or "}"`))
	}
}

func (p *parser) service() *algebra.Service {
	service := &algebra.Service{Silent: p.accept("SILENT"), Endpoint: p.variableOrIRI()}
	outer, used := p.servicePrefixes, map[string]bool{}
	p.servicePrefixes = used
	start := p.token.start
	service.Input = p.groupPattern()
	service.Text = p.text[start:p.previousEnd]
	p.servicePrefixes = outer

	var prefixes []rdf.Prefix
	for _, name := range slices.Sorted(maps.Keys(used)) {
		prefixes = append(prefixes, rdf.Prefix{Name: name, Namespace: p.namespace(name)})
	}
	service.Prologue = Declarations(prefixes)
	if p.base != "" {
		p.countExpansion(p.base)
		service.Prologue = "BASE " + rdf.IRI(p.base).String() + " " + service.Prologue
	}
	return service
}

func (p *parser) values() *algebra.Values {
	values := &algebra.Values{}
	single := p.atVariable()
	if single {
		values.Variables = []algebra.Variable{p.variable()}
	} else {
		values.Variables = p.valuesHeader()
	}
	p.countParts(1 + len(values.Variables))
	p.expect("{")
	for !p.accept("}") {
		if single {
			values.Rows = append(values.Rows, []rdf.Term{p.dataValue(`"}"`)})
		} else {
			values.Rows = append(values.Rows, p.valuesRow(len(values.Variables)))
		}
	}
	return values
}

func (p *parser) valuesHeader() []algebra.Variable {
	if !p.accept("(") {
		panic(p.unexpected(`a variable or "("`))
	}
	var variables []algebra.Variable
	for seen := map[string]bool{}; !p.accept(")"); {
		if p.atVariable() && seen[p.token.value] {
			p.fail("VALUES lists ?%s twice", p.token.value)
		}
		seen[p.token.value] = true
		variables = append(variables, p.variable())
	}
	return variables
}

func (p *parser) valuesRow(width int) []rdf.Term {
	start := p.token.start
	if !p.accept("(") {
		panic(p.unexpected(`"(" or "}"`))
	}
	row := make([]rdf.Term, 0, width)
	for !p.accept(")") {
		row = append(row, p.dataValue(`")"`))
	}
	if len(row) != width {
		p.failAt(start, "each row needs one value per variable: expected %d, found %d", width, len(row))
	}
	return row
}

func (p *parser) dataValue(closing string) rdf.Term {
	switch {
	case p.atIRI():
		return p.iri()
	case p.atLiteral():
		return p.literal()
	case p.accept("UNDEF"):
		return rdf.Term{}
	}
	panic(p.unexpected("an IRI, a literal, UNDEF or " + closing))
}
