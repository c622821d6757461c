package remote

import (
	"fmt"
	"net/http"
	"testing"
)

func TestALoadLeavesAGraphThatItDidNotMake(t *testing.T) {
	upstream := newMemoryStore(t, true)
	store := connectTo(t, upstream.ServeHTTP)
	check(t, upstream.update(t.Context(), fmt.Sprintf("INSERT DATA { GRAPH <%s> { <a:s> <a:p> 7 } }", sourceNamed("a").Graph)))
	expectError(t, load(t.Context(), store, "a", boxes("a", 1)), "none of its sources")
	expectAnswer(t, store, "SELECT ?o { <a:s> <a:p> ?o }", "7")
}

func TestADropThatTheStoreIgnoresFails(t *testing.T) {
	upstream := newMemoryStore(t, true)
	check(t, load(t.Context(), connectTo(t, upstream.ServeHTTP), "a", boxes("a", 1)))
	deaf := connectTo(t, func(w http.ResponseWriter, r *http.Request) {
		if !isUpdate(r) {
			upstream.ServeHTTP(w, r)
		}
	})
	expectError(t, must(deaf.OpenWriter(t.Context(), ""))(t).Drop(t.Context(), "a"), "still holds")
}
