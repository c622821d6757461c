package syntax

import (
	"cmp"
	"slices"

	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// column is a variable, with the expression that binds it if there is one.
type column struct {
	variable   algebra.Variable
	expression algebra.Expression
	offset     int
}

// column reads the variable for an expression, which may be nil.
func (p *parser) column(expression algebra.Expression) column {
	p.countParts(1)
	offset := p.token.start
	return column{variable: p.variable(), expression: expression, offset: offset}
}

// extend binds a column's variable, which must be new, and adds it to the scope.
func (p *parser) extend(input algebra.Pattern, inScope map[algebra.Variable]bool, bound column) algebra.Pattern {
	if inScope[bound.variable] {
		p.failAt(bound.offset, "%v is already in use here; AS needs a new variable", bound.variable)
	}
	inScope[bound.variable] = true
	return &algebra.Extend{Input: input, Variable: bound.variable, Expression: bound.expression}
}

func scopeOf(pattern algebra.Pattern) map[algebra.Variable]bool {
	inScope := map[algebra.Variable]bool{}
	for _, variable := range algebra.InScope(pattern) {
		inScope[variable] = true
	}
	return inScope
}

// visibleVariables is what * stands for.
func (p *parser) visibleVariables(pattern algebra.Pattern) []algebra.Variable {
	variables := slices.DeleteFunc(algebra.InScope(pattern), algebra.Variable.Hidden)
	slices.SortFunc(variables, func(a, b algebra.Variable) int { return cmp.Compare(p.firstUse[a], p.firstUse[b]) })
	return variables
}

// selectQuery reads a SELECT. A sub-query has no outer query to take FROM clauses.
func (p *parser) selectQuery(outer *algebra.Query) (algebra.Pattern, []algebra.Variable) {
	p.expect("SELECT")
	distinct := p.accept("DISTINCT")
	reduced := !distinct && p.accept("REDUCED")
	aggregates := newAggregateSet()
	start := p.token.start
	columns := p.selectClause(aggregates)
	if outer != nil {
		outer.Dataset = p.datasetClauses("FROM")
	}
	pattern, modifiers := p.solutionModifiers(p.whereClause(), aggregates)

	var variables []algebra.Variable
	switch {
	case columns != nil:
		pattern, variables = p.bindColumns(pattern, columns, modifiers.grouped)
	case modifiers.grouped:
		p.failAt(start, "SELECT * cannot be used with GROUP BY or aggregates; name the columns")
	default:
		variables = p.visibleVariables(pattern)
	}
	pattern = &algebra.Project{Input: modifiers.ordered(pattern), Variables: variables}
	if distinct {
		pattern = &algebra.Distinct{Input: pattern}
	} else if reduced {
		pattern = &algebra.Reduced{Input: pattern}
	}
	return modifiers.sliced(pattern), variables
}

// selectClause is nil for *.
func (p *parser) selectClause(aggregates *aggregateSet) []column {
	if p.accept("*") {
		return nil
	}
	p.aggregates = aggregates
	var columns []column
	for {
		switch {
		case p.atVariable():
			columns = append(columns, p.column(nil))
		case p.at("("):
			p.open("(")
			expression := p.expression()
			p.expect("AS")
			columns = append(columns, p.column(expression))
			p.close(")")
		case p.atBuiltIn():
			p.fail("an expression in SELECT needs parentheses and a name: (%s(…) AS ?name)", p.token.value)
		case columns == nil:
			panic(p.unexpected(`a variable, "(" or "*"`))
		default:
			p.aggregates = nil
			return columns
		}
	}
}

// bindColumns applies the expressions of a SELECT clause (section 18.2.4.4).
func (p *parser) bindColumns(pattern algebra.Pattern, columns []column, grouped bool) (algebra.Pattern, []algebra.Variable) {
	var variables []algebra.Variable
	inScope, selected := scopeOf(pattern), map[algebra.Variable]bool{}
	for _, column := range columns {
		if grouped {
			p.checkGrouped(column, inScope)
		}
		if column.expression != nil {
			pattern = p.extend(pattern, inScope, column)
		}
		if !selected[column.variable] {
			variables = append(variables, column.variable)
		}
		selected[column.variable], inScope[column.variable] = true, true
	}
	return pattern, variables
}

func (p *parser) checkGrouped(selected column, inScope map[algebra.Variable]bool) {
	used := selected.expression
	if used == nil {
		used = selected.variable
	}
	algebra.WalkExpression(used, func(expression algebra.Expression) {
		if variable, ok := expression.(algebra.Variable); ok && !inScope[variable] {
			p.failAt(selected.offset, "%v is neither in GROUP BY nor within an aggregate such as SAMPLE(%[1]v)", variable)
		}
	})
}
