package ingest_test

import (
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/ingest"
)

func TestAnotherVersionReadsASourceAgainUnlessItWasEdited(t *testing.T) {
	store, path := newStore(t), writeFile(t, "shelf.csv", []byte("identifier,title,extent\nA,Mill papers,2 m\n"))
	store.try(ingest.Options{Version: "1"}, path)
	if outcome := store.try(ingest.Options{Version: "2"}, path); len(outcome.Loaded) != 1 {
		t.Fatalf("an unchanged file was not read again: %v", store.notices)
	}
	const edit = `GRAPH <` + backend.DefaultBase + `source/shelf> { <urn:a> rico:note "ours" }`
	check(t, store.Update(t.Context(), backend.Request{Text: "INSERT DATA { " + edit + " }"}))
	edits := func() int { return len(store.query("SELECT ?g { " + edit + " BIND (1 AS ?g) }")) }

	if outcome := store.try(ingest.Options{Version: "3"}, path); edits() != 1 || outcome.Refused > 0 || !store.said(ingest.Warning, "--force") {
		t.Errorf("%d edits are left, with the notices %v", edits(), store.notices)
	}
	if store.try(ingest.Options{Version: "3", PublicOnly: true}, path); edits() != 1 || !store.said(ingest.Refusal, "--force") {
		t.Errorf("--public-only passed over a graph that it could not vouch for: %v", store.notices)
	}
	if store.try(ingest.Options{Version: "3", Force: true}, path); edits() != 0 {
		t.Error("--force kept the edit")
	}
}
