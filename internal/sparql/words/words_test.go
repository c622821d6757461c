package words

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/eval"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
)

func catalogue() dataset.Dataset {
	var quads []rdf.Quad
	for _, row := range [][4]string{
		{"g1", "mill", "title", "Mill"},
		{"g1", "papers", "title", "Papers of the Élan mill"},
		{"g1", "papers", "scopeAndContent", "Letters from O'Brien, Straße 12."},
		{"g2", "papers", "title", "Papers of the Élan mill"},
		{"g2", "ledger", "title", "Ledger"},
		{"g2", "ledger", "history", "Kept at the E\u0301LAN mill until it closed"},
		{"g2", "miller", "name", "Miller, Søren"},
		{"g2", "shelf", "identifier", "mill"},
		{"g2", "tokyo", "title", "東京都の地図 Ἀθῆναι"},
	} {
		quads = append(quads, rdf.Quad{
			Triple: rdf.Triple{Subject: rdf.IRI("x:" + row[1]), Predicate: rdf.IRI(rdf.RiCO + row[2]), Object: rdf.Text(row[3], "en")},
			Graph:  rdf.IRI("x:" + row[0]),
		})
	}
	return dataset.NewMemory(quads)
}

// run returns each row's values joined by commas.
func run(t *testing.T, text string, standard bool) (rows []string, err error) {
	t.Helper()
	data := catalogue()
	query, err := syntax.ParseQuery("PREFIX : <x:> "+text, syntax.Options{Prefixes: rdf.WellKnownPrefixes()})
	if err != nil {
		t.Fatal(err)
	}
	if standard {
		query.Pattern, err = Standard(query.Pattern)
	} else {
		query.Pattern, err = Answer(nil, data, query.Pattern, Graphs{Dataset: query.Dataset})
	}
	if err != nil {
		return nil, err
	}
	result, err := eval.Query(t.Context(), data, query, eval.Options{})
	if err != nil {
		return nil, err
	}
	defer result.Close()
	for {
		row, err := result.Next()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return nil, err
		}
		var values []string
		for _, term := range row {
			values = append(values, strings.TrimPrefix(term.Value, "x:"))
		}
		rows = append(rows, strings.Join(values, ","))
	}
}

func TestASearchFindsTheSameByIndexAndByRegex(t *testing.T) {
	for query, want := range map[string]string{
		`SELECT * { ?r text:query "MILL" }`:                                                     "mill papers ledger",
		`SELECT * { ?r text:query "mill*" }`:                                                    "mill miller papers ledger",
		`SELECT * { ?r text:query "elan AND mill" }`:                                            "papers ledger",
		`SELECT * { ?r text:query "ledger closed" }`:                                            "ledger",
		`SELECT * { ?r text:query "mill zebra" }`:                                               "",
		`SELECT * { ?r text:query " ,* " }`:                                                     "",
		`SELECT * { ?r text:query '"élan mill"' }`:                                              "papers ledger",
		`SELECT * { ?r text:query '"mill élan"' }`:                                              "",
		`SELECT * { ?r text:query '"the elan mi*"' }`:                                           "papers ledger",
		`SELECT * { ?r text:query "o'brien strasse" }`:                                          "papers",
		`SELECT * { ?r text:query "soren" }`:                                                    "miller",
		`SELECT * { ?r text:query "京都" }`:                                                       "tokyo",
		`SELECT * { ?r text:query "都京" }`:                                                       "",
		`SELECT * { ?r text:query ("mill" 2) }`:                                                 "mill papers",
		`SELECT * { ?r text:query (rico:identifier rico:history "mill") }`:                      "shelf ledger",
		`SELECT ?r ?l { (?r ?s ?l) text:query "miller" }`:                                       "miller,Miller, Søren",
		`SELECT ?r { (?r ?s) text:query "mill" } ORDER BY ?s`:                                   "ledger papers mill",
		`SELECT ?r { ?r rico:title ?t . ?r text:query "mill" } LIMIT 2`:                         "mill papers",
		`SELECT (COUNT(*) AS ?n) { ?r text:query "mill" }`:                                      "3",
		`SELECT ?t { :papers text:query "mill" ; rico:title ?t }`:                               "Papers of the Élan mill",
		`SELECT ?t { :tokyo text:query "mill" ; rico:title ?t }`:                                "",
		`SELECT ?r FROM :g2 { ?r text:query "mill" }`:                                           "papers ledger",
		`SELECT ?r FROM :g2 { ?r text:query "mill letters" }`:                                   "",
		`SELECT ?r FROM NAMED :g2 { GRAPH :g1 { ?r text:query "mill" } }`:                       "",
		`SELECT ?r { GRAPH :g1 { ?r text:query "mill" } }`:                                      "mill papers",
		`SELECT ?g ?r { GRAPH ?g { ?r text:query "elan" } } ORDER BY ?g ?r`:                     "g1,papers g2,ledger g2,papers",
		`SELECT ?g { GRAPH ?g { SELECT ?r { ?r text:query "papers" } } } ORDER BY ?g`:           "g1 g2",
		`SELECT ?r { ?r rico:title [] FILTER NOT EXISTS { ?r text:query "elan" } } ORDER BY ?r`: "mill tokyo",
	} {
		for _, standard := range []bool{false, true} {
			if got, err := run(t, query, standard); err != nil || strings.Join(got, " ") != want {
				t.Errorf("%s, standard %v: got %q, %v; want %q", query, standard, got, err, want)
			}
		}
	}
}

func TestATitleThatIsTheSearchScoresOne(t *testing.T) {
	if got, err := run(t, `SELECT ?s { (?r ?s) text:query ("mill" 1) }`, false); err != nil || !slices.Equal(got, []string{"1"}) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestABadSearchIsRefused(t *testing.T) {
	for pattern, want := range map[string]error{
		`?r text:query ?words`:                                     ErrBadSearch,
		`?r text:query (rico:title)`:                               ErrBadSearch,
		`?r text:query ("a" -1)`:                                   ErrBadSearch,
		`?r text:query ("a" "lang:en")`:                            ErrBadSearch,
		`(?r ?r) text:query "a"`:                                   ErrBadSearch,
		`(?r ?s ?l ?g) text:query "a"`:                             ErrBadSearch,
		`?r text:query "` + strings.Repeat("a ", maxWords+1) + `"`: budget.ErrOverLimit,
	} {
		if _, err := run(t, "ASK { "+pattern+" }", false); !errors.Is(err, want) {
			t.Errorf("%s: got %v", pattern, err)
		}
	}
}

func TestWordsAreFoldedAndMarkupIsSkipped(t *testing.T) {
	for term, want := range map[rdf.Term]string{
		rdf.String("ŁÓDŹ—Ἀθῆναι, ﬁn İzmir 1920s"):                      "lodz αθηναι fin izmir 1920s",
		rdf.String("हिंदी x地図"):                                        "हिंदी x 地 図",
		rdf.Typed(`<p class="a">Old<b>mill</b>`, rdf.RDF+"XMLLiteral"): "old mill",
		rdf.Typed("1920", rdf.XSDGYear):                                "",
		rdf.IRI("x:mill"):                                              "",
	} {
		var got []string
		for word := range dataset.Words(term) {
			got = append(got, string(word))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%v: got %q", term, got)
		}
	}
}
