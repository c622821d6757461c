package remote

import (
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
)

func TestVirtuosoSearchesWords(t *testing.T) {
	_, store := startVirtuoso(t)
	var triples []rdf.Triple
	for _, row := range [][3]string{
		{"mill", "title", "Mill"}, {"papers", "title", "Papers of the Élan mill"}, {"papers", "scopeAndContent", "Letters from O'Brien, Straße 12."},
		{"miller", "name", "Miller, Søren"}, {"caf", "title", "Café"}, {"tokyo", "title", "東京都の地図 Москва"},
	} {
		triples = append(triples, rdf.Triple{Subject: rdf.IRI("x:" + row[0]), Predicate: rdf.IRI(rdf.RiCO + row[1]), Object: rdf.Text(row[2], "en")})
	}
	check(t, load(t.Context(), store, "a", triples))
	for search, want := range map[string]string{
		`"MILL"`: "x:mill;x:papers", `"mill*"`: "x:mill;x:miller;x:papers", `("mill" 1)`: "x:mill", `"elan letters"`: "x:papers",
		`"o'brien strasse"`: "x:papers", `'"élan mill"'`: "x:papers", `"soren"`: "x:miller", `"cafe"`: "x:caf", `"caf"`: "", `"lan"`: "",
		`"京都"`: "x:tokyo", `"москва"`: "x:tokyo", `(rico:name "mill*")`: "x:miller", `"?"`: "",
	} {
		if got, err := ask(t.Context(), store, "SELECT ?r { ?r text:query "+search+" }"); got != want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", search, got, err, want)
		}
	}
	expectAnswer(t, store, `SELECT ?text { (?r ?score ?text) text:query ("soren" 5) }`, "Miller, Søren")
}
