package syntax

import (
	"math"
	"strconv"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// modifiers are the clauses that apply after the expressions of a SELECT.
type modifiers struct {
	grouped       bool
	order         []algebra.OrderKey
	offset, limit int64
}

func (m modifiers) ordered(pattern algebra.Pattern) algebra.Pattern {
	if m.order == nil {
		return pattern
	}
	return &algebra.OrderBy{Input: pattern, Keys: m.order}
}

func (m modifiers) sliced(pattern algebra.Pattern) algebra.Pattern {
	if m.offset == 0 && m.limit == algebra.NoLimit {
		return pattern
	}
	return &algebra.Slice{Input: pattern, Offset: m.offset, Limit: m.limit}
}

// modified reads and applies the modifiers of a query that has no SELECT clause.
func (p *parser) modified(where algebra.Pattern) algebra.Pattern {
	pattern, modifiers := p.solutionModifiers(where, newAggregateSet())
	return modifiers.sliced(modifiers.ordered(pattern))
}

// solutionModifiers reads all that follows WHERE. It applies GROUP BY, HAVING
// and VALUES, in the order of section 18.2.4, and returns the rest.
func (p *parser) solutionModifiers(pattern algebra.Pattern, aggregates *aggregateSet) (algebra.Pattern, modifiers) {
	group := &algebra.Group{Input: pattern}
	if p.accept("GROUP") {
		p.expect("BY")
		p.groupKeys(group)
	}
	p.aggregates = aggregates
	var having []algebra.Expression
	for more := p.accept("HAVING"); more; more = p.atConstraint() {
		having = append(having, p.constraint())
	}
	m := modifiers{order: p.orderClause()}
	p.aggregates = nil
	m.offset, m.limit = p.sliceClauses()

	group.Aggregates = aggregates.list
	if m.grouped = group.Keys != nil || group.Aggregates != nil; m.grouped {
		pattern = group
	}
	pattern = filtered(pattern, having)
	if p.accept("VALUES") {
		pattern = algebra.Joined(pattern, p.values())
	}
	return pattern, m
}

func (p *parser) groupKeys(group *algebra.Group) {
	inScope, isKey := scopeOf(group.Input), map[algebra.Variable]bool{}
	for more := true; more; more = p.atVariable() || p.atConstraint() {
		key := p.groupKey()
		if key.expression != nil {
			group.Input = p.extend(group.Input, inScope, key)
		}
		if !isKey[key.variable] {
			group.Keys = append(group.Keys, key.variable)
		}
		isKey[key.variable], inScope[key.variable] = true, true
	}
}

func (p *parser) groupKey() column {
	var expression algebra.Expression
	if p.at("(") {
		p.open("(")
		expression = p.expression()
		if p.accept("AS") {
			key := p.column(expression)
			p.close(")")
			return key
		}
		p.close(")")
	} else {
		expression = p.variableOrConstraint()
	}
	p.countParts(1)
	if variable, ok := expression.(algebra.Variable); ok {
		return column{variable: variable}
	}
	return column{variable: algebra.HiddenVariable(p.freshLabel("key")), expression: expression}
}

func (p *parser) variableOrConstraint() algebra.Expression {
	switch {
	case p.atVariable():
		return p.variable()
	case p.atConstraint():
		return p.constraint()
	}
	panic(p.unexpected(`a variable, "(" or a function`))
}

func (p *parser) orderClause() []algebra.OrderKey {
	if !p.accept("ORDER") {
		return nil
	}
	p.expect("BY")
	var keys []algebra.OrderKey
	for more := true; more; more = p.at("ASC", "DESC") || p.atVariable() || p.atConstraint() {
		p.countParts(1)
		descending := p.accept("DESC")
		if (descending || p.accept("ASC")) && !p.at("(") {
			panic(p.unexpected(`"(", as in ORDER BY DESC(?x)`))
		}
		keys = append(keys, algebra.OrderKey{Expression: p.variableOrConstraint(), Descending: descending})
	}
	return keys
}

func (p *parser) sliceClauses() (offset, limit int64) {
	limit = algebra.NoLimit
	if p.accept("LIMIT") {
		limit = p.count()
	}
	if p.accept("OFFSET") {
		offset = p.count()
	}
	if limit == algebra.NoLimit && p.accept("LIMIT") {
		limit = p.count()
	}
	return offset, limit
}

func (p *parser) count() int64 {
	if p.token.datatype != rdf.XSDInteger || !isDigit(rune(p.token.value[0])) {
		panic(p.unexpected("a whole number"))
	}
	count, err := strconv.ParseInt(p.take().value, 10, 64)
	if err != nil {
		return math.MaxInt64 // no answer has that many rows
	}
	return count
}
