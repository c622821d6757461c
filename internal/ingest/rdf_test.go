package ingest_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/testrig/suites"
)

const turtlePrefixes = `@prefix : <https://example.org/> .
@prefix rico: <https://www.ica.org/standards/RiC/ontology#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix dcterms: <http://purl.org/dc/terms/> .
@prefix isbdm: <https://www.iflastandards.info/ISBDM/elements/> .
`

func loadTurtle(t *testing.T, body string) *testStore {
	t.Helper()
	store := newStore(t)
	store.load(writeFile(t, "input.ttl", []byte(turtlePrefixes+body)))
	return store
}

func TestTheRequirementsExampleReportsThreeBoxes(t *testing.T) {
	page, err := os.ReadFile(suites.Path(t, "requirements", "atom-extent-to-rico.md"))
	check(t, err)
	_, example, _ := strings.Cut(string(page), "```turtle")
	example, _, _ = strings.Cut(example, "```")
	store := loadTurtle(t, example)
	wantLines(t, store.report("extent-types", "extentType", "quantity"), "Boxes|3")
	wantLines(t, store.query(`SELECT ?label ?quantity {
		?set a rico:RecordSet ; rico:hasExtent [ rico:hasExtentType/rdfs:label ?label ; rico:quantity ?quantity ] }`), "Boxes 3.0")
}

func TestOtherToolsRDFIsTotalled(t *testing.T) {
	const set = " a rico:RecordSet ; "
	for _, test := range []struct{ name, turtle, metres, warning string }{
		{name: "a parent stands for its children", metres: "5",
			turtle: ":a" + set + `rico:recordResourceExtent "5 m" ; rico:hasOrHadPart :b . :b` + set + `rico:recordResourceExtent "2 m" .`},
		{name: "children add up beneath a silent parent", metres: "3",
			turtle: ":a" + set + `rico:includesOrIncluded :b, :c . :b` + set + `dcterms:extent "2 m" . :c` + set + `dcterms:extent "1 m" .`},
		{name: "an instantiation restates its record", metres: "2",
			turtle: ":a" + set + `rico:recordResourceExtent "2 m" ; rico:hasInstantiation [ rico:carrierExtent "200 cm" ] .`},
		{name: "an instantiation speaks for a silent record", metres: "2",
			turtle: ":a" + set + `rico:title "A" . :i rico:isInstantiationOf :a ; rico:instantiationExtent "2 m" .`},
		{name: "a translation counts once", metres: "1.5",
			turtle: ":a" + set + `rico:recordResourceExtent "1.5 m"@en, "1,5 ml"@fr .`},
		{name: "XHTML", metres: "0.4",
			turtle: ":a" + set + `rico:recordResourceExtent "<p xml:lang=\"fr\">0,40 ml</p>"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral> .`},
		{name: "a quantity and a unit", metres: "1.25",
			turtle: ":a" + set + `rico:hasExtent [ rico:quantity 1.250 ; rico:unitOfMeasurement "linear metres" ] .`},
		{name: "a literal and a node say the same", metres: "3",
			turtle: ":a" + set + `rico:recordResourceExtent "3 m" ; rico:hasExtent [ rico:textualValue "3 m" ] .`},
		{name: "a node by another property", metres: "3",
			turtle: ":a" + set + `dcterms:extent [ rdfs:label "1 m" ] . :b` + set + `rico:title "B" . :e rico:isExtentOf :b ; rico:textualValue "2 m" .`},
		{name: "records that share an Extent each have it", metres: "2",
			turtle: ":a" + set + "rico:hasExtent :e . :b" + set + `rico:hasExtent :e . :e rico:textualValue "1 m" .`},
		{name: "a length on an item is a dimension", metres: "1",
			turtle: ":a" + set + `dcterms:extent "1 m" . :b a rico:Record ; isbdm:P1275 "30 cm" .`},
		{name: "instantiations that differ add up", metres: "5",
			turtle: ":a" + set + `rico:hasInstantiation [ rico:carrierExtent "2 m" ], [ rico:carrierExtent "3 m" ] .`},
		{name: "a double", metres: "15",
			turtle: ":a" + set + `rico:hasExtent [ rico:quantity 1.5e1 ; rico:unitOfMeasurement "linear metres" ] .`},
		{name: "levels that nothing describes", metres: "5",
			turtle: ":a" + set + `dcterms:extent "5 m" ; dcterms:hasPart :b . :b dcterms:hasPart :c . :c dcterms:hasPart :d . :d` + set + `dcterms:extent "2 m" .`},
		{name: "a cycle is broken", metres: "1", warning: "cycle",
			turtle: ":a" + set + `dcterms:extent "1 m" ; dcterms:isPartOf :b . :b` + set + `dcterms:extent "1 m" ; dcterms:isPartOf :a .`},
		{name: "a standard prefix is assumed", metres: "1", warning: `line 6: the prefix "owl:" is not declared`,
			turtle: ":a" + set + `dcterms:extent "1 m" ; owl:sameAs :b .`},
	} {
		t.Run(test.name, func(t *testing.T) {
			store := loadTurtle(t, test.turtle)
			wantLines(t, store.report("linear-metres", "linearMetres"), test.metres)
			if store.said(ingest.Warning, test.warning) != (test.warning != "") {
				t.Errorf("got the notices %v, want a warning with %q", store.notices, test.warning)
			}
		})
	}
}

func TestBlankNodesOfTwoFilesStayApart(t *testing.T) {
	store := newStore(t)
	for _, name := range []string{"one.ttl", "two.ttl"} {
		store.load(writeFile(t, name, []byte(turtlePrefixes+`_:b a rico:RecordSet ; dcterms:extent "1 m" ; rdfs:label "`+name+`" .`)))
	}
	wantLines(t, store.report("collections", "title", "linearMetres"), "one.ttl|1", "two.ttl|1")
}

func TestAHierarchyMaySpanSources(t *testing.T) {
	for _, property := range []string{"directlyIncludes", "includesOrIncluded"} {
		store := loadTurtle(t, `:a a rico:RecordSet ; rico:title "A" ; dcterms:extent "10 m" ; rico:`+property+` :b .`)
		store.load(writeFile(t, "child.ttl", []byte(turtlePrefixes+`:b a rico:RecordSet ; dcterms:extent "4 m" .`)))
		wantLines(t, store.report("collections", "title", "linearMetres"), "A|10")
	}
}

func TestOtherToolsNamesAndDatesInBreakdowns(t *testing.T) {
	store := loadTurtle(t, `
		:a a rico:RecordSet ; dcterms:extent "2 m" ; rico:beginningDate "ca. 1950" ; rico:hasOrHadHolder :h .
		:h rico:hasOrHadAgentName [ rico:textualValue "City Archives" ] .
		:b a rico:RecordSet ; dcterms:extent "1 m" ; rico:beginningDate "1951" ; rico:hasOrHadHolder :nameless .`)
	wantLines(t, store.report("by-holder", "holder"), "City Archives", "https://example.org/nameless")
	wantLines(t, store.report("by-decade", "decade", "linearMetres"), "1950s|1", "undated|2")
}

func TestRDFXMLWithABareAmpersand(t *testing.T) {
	const content = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:x="urn:x:">
		<rdf:Description rdf:about="http://x.example/?a=1&b=2"><x:p>Hale & Reed &amp; R&D<![CDATA[ &c]]></x:p></rdf:Description></rdf:RDF>`
	store := newStore(t)
	store.try(ingest.Options{}, writeFile(t, "in.rdf", []byte(content)))
	const want = `<http://x.example/?a=1&b=2> <urn:x:p> "Hale & Reed & R&D &c"`
	if graph := string(store.export(syntax.NTriples)); !strings.Contains(graph, want) {
		t.Errorf("got %s, want %s", graph, want)
	}
	if told := fmt.Sprint(store.notices); strings.Count(told, "starts no reference") != 1 {
		t.Errorf("got %s, want one warning", told)
	}
}
