package store

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

const xsd = "http://www.w3.org/2001/XMLSchema#"

// oddTerms are distinct terms that a careless encoding or hash would change or confuse.
var oddTerms = []rdf.Term{
	rdf.IRI("a"), rdf.Blank("a"), rdf.String("a"), rdf.Text("a", "en"), rdf.Text("a", "en-gb"), rdf.Typed("a", "en"),
	rdf.String("<a>"), rdf.String("_:a"), rdf.String(`"a"`), rdf.String(`a"@en`), rdf.String(`a"^^<en>`), rdf.IRI(`"a"`),
	rdf.Typed(`a"^^<b>`, "c"), rdf.Typed("a", `b>"^^<c`), rdf.Text("na", "e"),
	rdf.String(""), rdf.Text("", "en"), rdf.Typed("", xsd+"integer"), rdf.IRI(""),
	rdf.String("\n"), rdf.String(`\n`), rdf.String(`\`), rdf.String(`\\`), rdf.String("\x00"), rdf.String("\r\t"),
	rdf.String("\u00e9"), rdf.String("e\u0301"), rdf.String("\U0001F4E6"), rdf.String("\uFFFD"),
	rdf.IRI("xsd:integer"), rdf.IRI(xsd + "integer"), rdf.Typed("1", "xsd:integer"),
	rdf.Typed("1", xsd+"integer"), rdf.Typed("01", xsd+"integer"), rdf.Typed("+1", xsd+"integer"), rdf.Typed("-7", xsd+"int"),
	rdf.Typed("1.5", xsd+"decimal"), rdf.Typed("1.50", xsd+"decimal"), rdf.Typed("-0.0", xsd+"decimal"), rdf.Typed("0", xsd+"decimal"),
	rdf.Typed("-99999999.9999999999", xsd+"decimal"), rdf.Typed("36028797018963968", xsd+"integer"),
	rdf.Typed("1234567890123456789012", xsd+"integer"), rdf.Typed("many", xsd+"integer"),
	rdf.Typed("1e0", xsd+"double"), rdf.Typed("1", xsd+"boolean"), rdf.Typed("true", xsd+"boolean"),
	rdf.Typed("2020-01-01T00:00:00+01:00", xsd+"dateTime"),
}

func TestTermsComeBackExactly(t *testing.T) {
	dir, model := storeFolder(t), newState()
	terms := append([]rdf.Term{rdf.String(strings.Repeat("long ", 1<<20))}, oddTerms...)
	var quads []rdf.Quad
	for _, term := range terms {
		quads = append(quads, rdf.Quad{Triple: triple(iri("s"), iri("p"), term)},
			rdf.Quad{Triple: triple(rdf.Blank("s"), iri("p"), term), Graph: rdf.Blank("g")})
	}
	must(t, withWriter(t.Context(), dir, func(w *Writer) error { return w.Apply(t.Context(), nil, quads) }))
	model.apply(nil, quads)
	for range 2 { // From the index as written, and as rebuilt from Cayley.
		requireState(t, readStore(t, dir), model)
		s := openStore(t, dir)
		snapshot := takeSnapshot(t, s)
		decoded := make([]rdf.Term, len(terms))
		for i, term := range terms {
			id, _ := snapshot.Lookup(term)
			got, gotOK := snapshot.Number(id)
			if want, wantOK := dataset.ParseNumber(term); got != want || gotOK != wantOK {
				t.Errorf("Number(%.40q) = %v, %v; want %v, %v", term.Value, got, gotOK, want, wantOK)
			}
			decoded[i] = snapshot.Term(id)
		}
		must(t, snapshot.Close())
		must(t, s.Close())
		for i, term := range terms { // The files are unmapped by now.
			if decoded[i] != term {
				t.Errorf("%.40q came back as %.40q", term.Value, decoded[i].Value)
			}
		}
		must(t, os.RemoveAll(filepath.Join(dir, indexName)))
	}
	requireState(t, readStore(t, dir), model)
}

func TestWhatIsNoTermIsRefusedAndHarmsNothing(t *testing.T) {
	dir, model := storeFolder(t), newState()
	w := openWriter(t, dir)
	good := triple(iri("s"), iri("p"), iri("o"))
	for _, term := range []rdf.Term{
		{}, {Kind: 9}, rdf.String("caf\xe9"), rdf.Typed("1", "\xff"),
		{Kind: rdf.KindLiteral, Value: "a", Language: "en", Datatype: xsd + "token"},
		{Kind: rdf.KindIRI, Value: example + "o", Language: "en"},
	} {
		bad := triple(iri("s"), iri("p"), term)
		if commit(t.Context(), w, entry("a", 1), []rdf.Triple{good, bad}) == nil {
			t.Errorf("a stage took %#v", term)
		}
		if w.Apply(t.Context(), nil, []rdf.Quad{{Triple: good}, {Triple: bad}}) == nil {
			t.Errorf("Apply took %#v", term)
		}
	}
	must(t, commit(t.Context(), w, entry("b", 1), []rdf.Triple{good}))
	must(t, w.Flush(t.Context()))
	model.load(entry("b", 1), []rdf.Triple{good})
	requireState(t, readStore(t, dir), model)
}
