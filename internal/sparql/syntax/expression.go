package syntax

import (
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

func (p *parser) expression() algebra.Expression {
	operands := separated(p, "||", func() algebra.Expression {
		return conjunction(separated(p, "&&", p.comparison))
	})
	if len(operands) == 1 {
		return operands[0]
	}
	return &algebra.Or{Operands: operands}
}

func not(operand algebra.Expression) algebra.Expression {
	return &algebra.Unary{Operator: algebra.Not, Operand: operand}
}

func (p *parser) comparison() algebra.Expression {
	left := p.sum()
	switch {
	case p.at("=", "!=", "<", "<=", ">", ">="):
		return &algebra.Binary{Left: left, Operator: algebra.Operator(p.take().value), Right: p.sum()}
	case p.accept("IN"):
		return &algebra.In{Operand: left, List: p.arguments()}
	case p.accept("NOT"):
		p.expect("IN")
		return not(&algebra.In{Operand: left, List: p.arguments()})
	}
	return left
}

func (p *parser) sum() algebra.Expression {
	left := p.product()
	for {
		var operator string
		switch {
		case p.at("+", "-"):
			operator = p.take().value
		case p.token.kind == tokenNumber && strings.ContainsAny(p.token.value[:1], "+-"):
			// In "?a -1" the lexer took the operator for a sign.
			operator, p.token.value = p.token.value[:1], p.token.value[1:]
		default:
			return left
		}
		p.countParts(1)
		left = &algebra.Binary{Left: left, Operator: algebra.Operator(operator), Right: p.product()}
	}
}

func (p *parser) product() algebra.Expression {
	left := p.unary()
	for p.at("*", "/") {
		p.countParts(1)
		left = &algebra.Binary{Left: left, Operator: algebra.Operator(p.take().value), Right: p.unary()}
	}
	return left
}

func (p *parser) unary() algebra.Expression {
	if p.at("!", "+", "-") {
		return &algebra.Unary{Operator: algebra.Operator(p.take().value), Operand: p.primary()}
	}
	return p.primary()
}

func (p *parser) primary() algebra.Expression {
	switch {
	case p.atVariable():
		return p.variable()
	case p.atLiteral():
		return &algebra.Constant{Term: p.literal()}
	case p.atIRI():
		iri := p.iri()
		if p.at("(") {
			return p.iriCall(iri)
		}
		return &algebra.Constant{Term: iri}
	case p.atConstraint():
		return p.constraint()
	}
	panic(p.unexpected("an expression"))
}

func (p *parser) atConstraint() bool { return p.at("(") || p.atIRI() || p.atBuiltIn() }

// constraint is an expression in parentheses, or a call.
func (p *parser) constraint() algebra.Expression {
	switch {
	case p.at("("):
		p.open("(")
		expression := p.expression()
		p.close(")")
		return expression
	case p.atIRI():
		return p.iriCall(p.iri())
	case p.atBuiltIn():
		return p.builtIn()
	}
	panic(p.unexpected(`"(" or a function`))
}

func (p *parser) iriCall(function rdf.Term) algebra.Expression {
	if p.options.VisitFunction != nil {
		p.options.VisitFunction(function.Value)
	}
	return &algebra.IRICall{IRI: function.Value, Arguments: p.arguments()}
}

func (p *parser) arguments() []algebra.Expression {
	var arguments []algebra.Expression
	p.open("(")
	if p.at("DISTINCT") {
		p.fail("DISTINCT can stand only in COUNT, SUM, MIN, MAX, AVG, SAMPLE and GROUP_CONCAT")
	}
	if !p.at(")") {
		arguments = separated(p, ",", p.expression)
	}
	if !p.at(")") {
		panic(p.unexpected(`"," or ")"`))
	}
	p.close(")")
	return arguments
}
