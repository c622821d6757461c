package eval

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

// generator makes random data and queries over few terms and variables, so that they often meet.
type generator struct {
	*rand.Rand
	nodes int
	// fresh numbers the variables that only BIND and aggregates introduce.
	fresh int
}

var generatedVariables = []string{"?a", "?b", "?c", "?d"}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) quads() []rdf.Quad {
	var quads []rdf.Quad
	node := func() rdf.Term { return iri("n" + strconv.Itoa(g.IntN(g.nodes))) }
	for range g.nodes * (2 + g.IntN(4)) {
		object := node()
		if g.IntN(4) == 0 {
			object = rdf.Typed(strconv.Itoa(g.IntN(3)), rdf.XSDInteger)
		} else if g.IntN(12) == 0 {
			object = []rdf.Term{rdf.Typed("1.0", rdf.XSDDecimal), rdf.String("1"), rdf.String(namespace + "n0"), rdf.Typed("2", rdf.XSDFloat)}[g.IntN(4)]
		}
		triple := quad(node(), iri(g.pick("p", "q", "r")), object, rdf.Term{})
		for range 1 + g.IntN(2) {
			triple.Graph = []rdf.Term{{}, {}, iri("n0"), iri("g")}[g.IntN(4)]
			quads = append(quads, triple)
		}
	}
	return quads
}

func (g *generator) variable() string { return g.pick(generatedVariables...) }

func (g *generator) constant() string { return g.pick(":n0", ":n1", ":n2", ":g", ":absent", "1", "2") }

func (g *generator) node() string {
	if g.IntN(8) == 0 {
		return g.constant()
	}
	return g.variable()
}

func (g *generator) path(depth int) string {
	if depth == 0 {
		return g.pick(":p", ":q", ":r", ":p", ":q", "^:p", "!:p", "!(:q|^:r)", ":absent")
	}
	format := g.pick("(%s)*", "(%s)+", "(%s)+", "(%s)?", "^(%s)", "(%s)/(%s)", "(%s|%s)")
	return g.fill(format, func() string { return g.path(g.IntN(depth)) })
}

func (g *generator) fill(format string, part func() string) string {
	for strings.Contains(format, "%s") {
		format = strings.Replace(format, "%s", part(), 1)
	}
	return format
}

func (g *generator) triple() string {
	predicate := g.pick(":p", ":q", ":r")
	switch g.IntN(12) {
	case 0:
		predicate = g.variable()
	case 1, 2, 3:
		predicate = g.path(2)
	case 4:
		predicate = g.pick(":p", ":q", ":r", ":absent")
	}
	return g.node() + " " + predicate + " " + g.node() + " ."
}

func (g *generator) expression(depth int) string {
	switch choice := g.IntN(8); {
	case depth > 0 && choice < 3:
		return g.pick("EXISTS ", "NOT EXISTS ") + g.group(depth-1)
	case depth > 0 && choice < 5:
		format := g.pick("(%s || %s)", "(%s && %s)", "!(%s)", "IF(%s, %s, %s)", "COALESCE(%s, %s)")
		return g.fill(format, func() string { return g.expression(depth - 1) })
	case choice == 6 && g.IntN(2) == 0:
		return g.list()
	case choice == 5:
		return g.pick("BOUND(", "!BOUND(", "isIRI(") + g.variable() + ")"
	}
	format := g.pick("(%s = %s)", "(%s != %s)", "(%s != %s)", "sameTerm(%s, %s)", "(%s < %s)", "(%s + %s)", "%s", "(%s IN (:n0, :n1, :n0))", "(%s NOT IN (%s, 1))")
	return g.fill(format, g.node)
}

// operand is a side of an equality.
func (g *generator) operand(variable string) string {
	return fmt.Sprintf(g.pick("%s", "%s", "%s", "STR(%s)", "(%s + 1)", "COALESCE(%s, 1)", "(%s + "+g.variable()+")"), variable)
}

// list is a test against constants, in one of its wordings.
func (g *generator) list() string {
	format := g.pick("(@ = %s || %s = @ || @ = %s)", "(@ != %s && @ != %s && !(@ = %s))", "(@ NOT IN (%s, %s))", "(sameTerm(@, %s) || @ IN (%s, %s) || BOUND(?a))")
	return strings.ReplaceAll(g.fill(format, func() string { return g.pick(g.constant(), `"1"`) }), "@", g.operand(g.variable()))
}

// wording is a join, or its absence, that is written with a filter.
func (g *generator) wording(before string, depth int) string {
	subject, object := g.pick(g.freshVariable(), g.freshVariable(), g.variable()), g.freshVariable()
	pattern, key := subject+" "+g.pick(":p", ":q", ":p+", "(:p|:r)")+" "+object+" .", g.operand(g.pick(object, object, subject))
	if g.IntN(3) == 0 {
		pattern += " " + g.element(before+pattern+key, depth)
	}
	switch bound := g.freshVariable(); g.IntN(8) {
	case 0, 1:
		pattern, key = pattern+" BIND("+key+" AS "+bound+")", bound
	case 2:
		pattern, key = "{ SELECT DISTINCT ("+key+" AS "+bound+") { "+pattern+" } }", bound
	case 3:
		pattern, key = "{ SELECT "+subject+" (MAX(STR("+object+")) AS "+bound+") { "+pattern+" } GROUP BY "+subject+" }", g.operand(bound)
	case 4:
		pattern, key = pattern+" OPTIONAL { "+subject+" :r "+bound+" }", g.operand(bound)
	}
	probe := g.variable()
	if g.fresh > 3 && g.IntN(4) == 0 {
		probe = "?v" + strconv.Itoa(1+g.IntN(g.fresh))
	}
	sides := []any{g.operand(probe), key}
	g.Shuffle(2, func(i, j int) { sides[i], sides[j] = sides[j], sides[i] })
	test := fmt.Sprintf(g.pick("%s = %s", "%s = %s", "sameTerm(%s, %s)", "!(%s != %s)", "%s IN (%s)", "%s IN (%s, "+object+")", "%s = %s && "+g.expression(0)), sides...)
	other := g.operand(g.pick(probe, g.variable())) + " = " + g.operand(g.pick(subject, object))
	test = fmt.Sprintf(g.pick("%s", "%s", "%s", "%s && "+other, other+" && %s", "%s || "+other, "IF(%s, true, "+g.pick("false", "0", "1")+")",
		"COALESCE(%s, "+g.pick("false", "true")+")", "(%s) = "+g.pick("true", "false"), "IF(%s, 1, "+g.pick("0", "1.0")+") = 1"), test)
	if flag := g.freshVariable(); g.IntN(6) == 0 {
		pattern, test = pattern+" BIND("+test+" AS "+flag+")", flag+g.pick("", " = true")
	}
	return strings.NewReplacer("PATTERN", pattern, "TEST", test, "OBJECT", object).Replace(g.pick(
		"PATTERN FILTER(TEST)", "OPTIONAL { PATTERN FILTER(TEST) }", "FILTER EXISTS { PATTERN FILTER(TEST) }", "FILTER NOT EXISTS { PATTERN FILTER(TEST) }",
		"OPTIONAL { PATTERN FILTER(TEST) } FILTER("+g.pick("", "!")+"BOUND(OBJECT))", "OPTIONAL { PATTERN } FILTER(TEST)", "OPTIONAL { PATTERN } FILTER(!BOUND(OBJECT))"))
}

func (g *generator) values() string {
	first := g.IntN(len(generatedVariables) - 1)
	text := "VALUES (" + strings.Join(generatedVariables[first:first+2], " ") + ") {"
	for range max(g.IntN(10)-2, g.IntN(2)) {
		text += g.fill(" (%s %s)", func() string { return g.pick("UNDEF", g.constant(), g.constant()) })
	}
	return text + " }"
}

// bind uses a common variable where that is allowed, so that later patterns join on it.
func (g *generator) bind(before string, depth int) string {
	target := g.variable()
	if strings.Contains(before, target) {
		target = g.freshVariable()
	}
	text := "BIND(" + g.pick(g.node(), g.operand(g.variable()), g.expression(depth)) + " AS " + target + ")"
	if g.IntN(2) == 0 {
		return text
	}
	// These use a value that may be in a scratch cell.
	return text + strings.ReplaceAll(g.pick(" ?d :p @ .", " OPTIONAL { ?d :q @ . ?d :p ?c }", " BIND(COALESCE(@, 1) AS "+g.freshVariable()+")", " MINUS { ?d :p @ }",
		" FILTER EXISTS { ?d :p ?c OPTIONAL { ?d :q ?b } FILTER(?c = @) }", " FILTER EXISTS { ?d :p ?c { SELECT DISTINCT @ ?d { ?d :q ?b FILTER(?b != @) } ORDER BY @ } }",
		" FILTER NOT EXISTS { SELECT @ { ?d :p ?c OPTIONAL { ?d :q @ } } GROUP BY @ }"), "@", target)
}

func (g *generator) freshVariable() string {
	g.fresh++
	return "?v" + strconv.Itoa(g.fresh)
}

func (g *generator) group(depth int) string {
	text := ""
	for range 1 + g.IntN(3) {
		text += " " + g.element(text, depth)
	}
	return "{" + text + " }"
}

func (g *generator) element(before string, depth int) string {
	choice := g.IntN(18)
	switch {
	case choice < 5 || before == "" && choice < 10:
		return g.triple()
	case choice == 7 || choice == 9 || choice == 17:
		return g.wording(before, max(depth-1, 0))
	case choice < 8:
		return "FILTER(" + g.expression(depth) + ")"
	case choice == 8:
		return g.bind(before, depth)
	case choice == 10:
		return g.values()
	case depth == 0:
		return g.triple()
	case choice == 11:
		return "{ " + g.selection(depth-1) + " }"
	case choice == 12:
		return "GRAPH " + g.pick(g.variable(), g.variable(), "?g", ":g", ":absent") + " " + g.group(depth-1)
	}
	if choice == 13 && g.IntN(2) == 0 {
		return g.fill(g.pick("%s UNION %s", "{ SELECT DISTINCT ?a ?b %s }", "{ SELECT ?a ?b %s GROUP BY ?a ?b }"), func() string {
			return "{ ?a :p " + g.variable() + " . " + g.variable() + " :q ?b " + g.group(depth-1) + " }"
		}) + " FILTER(" + g.operand("?a") + " = " + g.operand("?b") + ")"
	}
	return g.fill(g.pick("OPTIONAL %s", "OPTIONAL %s", "MINUS %s", "%s UNION %s", "%s"), func() string { return g.group(depth - 1) })
}

// selection orders by all its columns before a LIMIT, so that it has one right answer.
func (g *generator) selection(depth int) string {
	columns := slices.Clone(generatedVariables)
	g.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })
	columns = columns[:1+g.IntN(2)]
	head, body := strings.Join(columns, " "), g.group(depth)
	if g.IntN(2) == 0 {
		aggregate := g.fill(g.pick("COUNT(*)", "COUNT(DISTINCT *)", "COUNT(%s)", "COUNT(DISTINCT %s)", "SUM(%s)", "SUM(DISTINCT %s)", "MIN(STR(%s))", "MAX(STR(%s))"), g.variable)
		result := g.variable()
		if strings.Contains(head+body, result) {
			result = g.freshVariable()
		}
		if g.IntN(4) == 0 {
			columns, head = nil, ""
		} else {
			body += " GROUP BY " + head
		}
		columns, head = append(columns, result), fmt.Sprintf("%s (%s AS %s)", head, aggregate, result)
	}
	if !strings.Contains(body, "GROUP BY") && columns[0] == head && g.IntN(3) == 0 {
		head += " (isIRI(" + head + ") AS " + g.freshVariable() + ")"
	}
	text := "SELECT " + g.pick("", "DISTINCT ") + head + " " + body
	if g.IntN(3) == 0 {
		text += " ORDER BY " + g.pick("", "", "DESC(isIRI("+columns[0]+")) ", "STR("+columns[0]+") ") + g.pick("DESC", "ASC") + "(" + strings.Join(columns, ") (") + ") STR(" + strings.Join(columns, ") STR(") + ")" + g.pick("", " LIMIT 3", " LIMIT 2 OFFSET 1")
	}
	return text
}

func (g *generator) query() string {
	from := g.pick("", "", "", "", "", "FROM :g FROM :n0 FROM NAMED :g ")
	if g.IntN(3) == 0 {
		return "SELECT DISTINCT " + g.pick("?a ", "?a ?b ", "?v1 ?c ") + from + "{" + g.triple() + g.group(1+g.IntN(2)) + g.triple() + "}"
	}
	return "SELECT * " + from + g.group(1+g.IntN(3))
}
