package syntax_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/sparql/syntax"
)

func queryError(t *testing.T, text string) *syntax.Error {
	t.Helper()
	_, err := syntax.ParseQuery(text, options)
	return syntaxError(t, text, err)
}

func updateError(t *testing.T, text string) *syntax.Error {
	t.Helper()
	_, err := syntax.ParseUpdate(text, options)
	return syntaxError(t, text, err)
}

func syntaxError(t *testing.T, text string, err error) *syntax.Error {
	t.Helper()
	failure, ok := errors.AsType[*syntax.Error](err)
	if !ok {
		t.Fatalf("%.80s: got %v, want a syntax error", text, err)
	}
	return failure
}

func TestQueryErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                                             `line 1, column 1: expected SELECT, CONSTRUCT, DESCRIBE or ASK, found the end of the text`,
		"ASK {\r\n ?é :p }":                            `line 2, column 8: expected a variable, an IRI or a literal, found "}"`,
		"ASK { ?s :p ?o\n\n":                           `line 1, column 15: expected a triple pattern`,
		"ASK { ?s :p 'x\n' }":                          `line 1, column 13: this string has no closing ' on its line`,
		`ASK { ?s :p "\d" }`:                           `line 1, column 14: bad escape`,
		"ASK { ?s :p \"\xff\" }":                       `line 1, column 14: the request is not valid UTF-8`,
		`ASK { ?s :p <x:a b> }`:                        `may hold no space`,
		`ASK { ?s :p <x:\u0020> }`:                     `may hold no space`,
		`ASK { ?s <p> ?o }`:                            `line 1, column 10: relative IRI <p> has no base`,
		`ASK { ?s foaf:name ?o }`:                      `line 1, column 10: the prefix "foaf:" is not declared`,
		`ASK { FILTER SUBSTR(?x) }`:                    `line 1, column 14: SUBSTR takes 2 or 3 arguments, not 1`,
		`ASK { FILTER(COUNT(*) > 1) }`:                 `COUNT can stand only in SELECT`,
		`ASK { VALUES (?a ?a) {} }`:                    `VALUES lists ?a twice`,
		`ASK { OPTIONAL { ?a :p 1 } BIND(1 AS ?a) }`:   `line 1, column 38: ?a is already in use`,
		`SELECT (SUM(MAX(?x)) AS ?y) {}`:               `not within another aggregate`,
		`SELECT (EXISTS { FILTER(MIN(?x)) } AS ?y) {}`: `MIN can stand only in SELECT`,
		`SELECT ?a {} ORDER BY COUNT(*)`:               `?a is neither in GROUP BY`,
		`SELECT ?a (1 AS ?a) {}`:                       `?a is already in use`,
		`SELECT * {} LIMIT -1`:                         `expected a whole number, found -1`,
		`SELECT * {} LIMIT 1 ORDER BY ?a`:              `in that order, found "ORDER"`,
		`SELECT * {} ORDER BY ?a DESC`:                 `as in ORDER BY DESC(?x)`,
		`CONSTRUCT { ?a :p/:q ?b } {}`:                 `found "/"`,
	} {
		if got := queryError(t, text).Error(); !strings.Contains(got, want) {
			t.Errorf("%q\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestUpdateErrors(t *testing.T) {
	for text, want := range map[string]string{
		`INSERT DATA { "a" :p :o }`:        `a literal cannot be the subject`,
		`DELETE DATA { :s :p (1) }`:        `DELETE DATA cannot hold blank nodes`,
		`WITH :g INSERT DATA { :s :p :o }`: `expected "{", found "DATA"`,
		`WITH :g WHERE {}`:                 `expected DELETE or INSERT`,
		`INSERT { :s :p :o }`:              `expected WHERE`,
	} {
		if got := updateError(t, text).Error(); !strings.Contains(got, want) {
			t.Errorf("%q\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestWrongKindOfRequest(t *testing.T) {
	if err := queryError(t, `PREFIX a: <a:> drop all`); err.Code != syntax.UpdateAsQuery || err.Column != 16 {
		t.Errorf("got code %d, %v", err.Code, err)
	}
	if err := updateError(t, `select * {}`); err.Code != syntax.QueryAsUpdate {
		t.Errorf("got code %d, %v", err.Code, err)
	}
}

func TestExcerpt(t *testing.T) {
	for text, want := range map[string]string{
		"ASK {\n\t?s :p '日本' oops \x1b[2J\n}": " ?s :p '日本' oops  [2J\n              ^",
		"ASK {" + strings.Repeat(" ", 100) + "oops" + strings.Repeat("!", 100): "..." + strings.Repeat(" ", 60) + "oops" +
			strings.Repeat("!", 56) + "...\n" + strings.Repeat(" ", 63) + "^",
	} {
		err := queryError(t, text)
		if got := err.Excerpt(); got != want || err.Found != `"oops"` {
			t.Errorf("found %s in\n%s\nwant\n%s", err.Found, got, want)
		}
	}
}

func TestLimits(t *testing.T) {
	deep := func(text string) string { return strings.Repeat(text, syntax.MaxNesting+1) }
	long := func(text string) string { return strings.Repeat(text, syntax.MaxParts+1) }
	for _, text := range []string{
		"ASK " + deep("{"),
		"ASK { FILTER" + deep("("),
		"ASK { FILTER " + deep("STR("),
		"ASK { " + deep("FILTER EXISTS {"),
		"ASK { ?s " + deep("("),
		"ASK { ?s :p " + deep("("),
		"ASK { ?s :p " + deep("[ :p "),
		"ASK { " + long("?s :p ?o . ") + "}",
		"ASK { " + long("OPTIONAL {} ") + "}",
		"ASK { " + long("{} UNION ") + "{} }",
		"ASK { " + long("VALUES () {} ") + "}",
		"ASK { FILTER(1" + long("+1") + ") }",
		"ASK { FILTER(1" + long("*1") + ") }",
		"ASK { ?s (:p" + long("/:p") + ")* ?o }",
		"CONSTRUCT WHERE { " + long("?s :p ?o . ") + "}",
		"ASK {}" + strings.Repeat(" ", syntax.MaxQueryBytes),
	} {
		if err := queryError(t, text); err.Code != syntax.OverLimit {
			t.Errorf("%.40s: got %v, want a limit", text, err)
		}
	}
	mustParse(t, "ASK { VALUES ?x {"+long(" :a")+"} FILTER(?x IN (1"+long(",1")+")"+long("||?x")+") }")
}

func TestLongPrefixCannotMultiplyARequest(t *testing.T) {
	text := "PREFIX a: <a:" + strings.Repeat("a", 1<<20) + "> ASK { VALUES ?x {" + strings.Repeat(" a:", 1000) + "} }"
	if err := queryError(t, text); err.Code != syntax.OverLimit {
		t.Errorf("got %v, want a limit", err)
	}
}
