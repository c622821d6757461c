package syntax

import (
	"fmt"
	"math"
	"strings"

	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// arity is how many arguments a function takes.
type arity struct{ least, most int }

var arities = func() map[string]arity {
	byName := map[string]arity{}
	for count, names := range map[arity]string{
		{0, 0}: "RAND NOW UUID STRUUID",
		{0, 1}: "BNODE",
		{1, 1}: `STR LANG DATATYPE IRI URI ABS CEIL FLOOR ROUND STRLEN UCASE LCASE ENCODE_FOR_URI
			YEAR MONTH DAY HOURS MINUTES SECONDS TIMEZONE TZ MD5 SHA1 SHA256 SHA384 SHA512
			ISIRI ISURI ISBLANK ISLITERAL ISNUMERIC`,
		{2, 2}:           "LANGMATCHES CONTAINS STRSTARTS STRENDS STRBEFORE STRAFTER STRLANG STRDT SAMETERM",
		{2, 3}:           "SUBSTR REGEX",
		{3, 3}:           "IF",
		{3, 4}:           "REPLACE",
		{0, math.MaxInt}: "CONCAT COALESCE",
	} {
		for name := range strings.FieldsSeq(names) {
			byName[name] = count
		}
	}
	return byName
}()

var synonyms = map[string]string{"URI": "IRI", "ISURI": "ISIRI"}

func (a arity) String() string {
	switch {
	case a.least != a.most:
		return fmt.Sprintf("%d or %d arguments", a.least, a.most)
	case a.least == 1:
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", a.least)
}

func (p *parser) atAggregate() bool {
	return p.at("COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT")
}

func (p *parser) atBuiltIn() bool {
	_, isFunction := arities[p.token.value]
	return isFunction && p.token.kind == tokenSymbol || p.atAggregate() || p.at("BOUND", "EXISTS", "NOT")
}

func (p *parser) builtIn() algebra.Expression {
	switch {
	case p.atAggregate():
		return p.aggregate()
	case p.accept("EXISTS"):
		return &algebra.Exists{Pattern: p.groupPattern()}
	case p.accept("NOT"):
		p.expect("EXISTS")
		return not(&algebra.Exists{Pattern: p.groupPattern()})
	case p.accept("BOUND"):
		p.expect("(")
		variable := p.variable()
		p.expect(")")
		return &algebra.Call{Name: "BOUND", Arguments: []algebra.Expression{variable}}
	}
	keyword := p.take()
	call := &algebra.Call{Name: keyword.value, Arguments: p.arguments()}
	if count := arities[call.Name]; len(call.Arguments) < count.least || len(call.Arguments) > count.most {
		p.failAt(keyword.start, "%s takes %v, not %d", call.Name, count, len(call.Arguments))
	}
	if name, found := synonyms[call.Name]; found {
		call.Name = name
	}
	if p.options.VisitCall != nil {
		p.options.VisitCall(call)
	}
	return call
}

// aggregateSet holds a query's aggregates. Those written alike are computed once.
type aggregateSet struct {
	list   []algebra.Aggregate
	byText map[string]algebra.Variable
}

func newAggregateSet() *aggregateSet { return &aggregateSet{byText: map[string]algebra.Variable{}} }

// aggregate returns the hidden variable that will hold an aggregate's value.
func (p *parser) aggregate() algebra.Variable {
	set := p.aggregates
	if set == nil {
		p.fail("%s can stand only in SELECT, HAVING and ORDER BY, and not within another aggregate", p.token.value)
	}
	p.countParts(1)
	p.aggregates = nil
	start := p.token.start
	aggregate := p.aggregateCall()
	p.aggregates = set

	text := p.text[start:p.previousEnd]
	if _, known := set.byText[text]; !known {
		aggregate.Variable = algebra.HiddenVariable(p.freshLabel(strings.ToLower(aggregate.Function)))
		set.list = append(set.list, aggregate)
		set.byText[text] = aggregate.Variable
	}
	return set.byText[text]
}

func (p *parser) aggregateCall() algebra.Aggregate {
	aggregate := algebra.Aggregate{Function: p.take().value}
	p.open("(")
	aggregate.Distinct = p.accept("DISTINCT")
	if aggregate.Function != "COUNT" || !p.accept("*") {
		aggregate.Argument = p.expression()
	}
	if aggregate.Function == "GROUP_CONCAT" {
		aggregate.Separator = " "
		if p.accept(";") {
			p.expect("SEPARATOR")
			p.expect("=")
			if p.token.kind != tokenString {
				panic(p.unexpected("a string"))
			}
			aggregate.Separator = p.take().value
		}
	}
	p.close(")")
	return aggregate
}
