package store_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded/store"
)

// found lists the literals that a search finds, best first.
func found(t *testing.T, dir, words string) string {
	opened := openBackend(t, dir)
	defer opened.Close()
	result, err := opened.Query(t.Context(), backend.Request{Text: "SELECT ?text { (?r ?score ?text) text:query '" + words + "' }"})
	must(t, err)
	defer result.Close()
	var texts []string
	for {
		row, err := result.Next()
		if errors.Is(err, io.EOF) {
			return strings.Join(texts, "|")
		}
		must(t, err)
		texts = append(texts, row[0].Value)
	}
}

func wordsAreIndexed(t *testing.T, dir string) bool {
	opened, err := store.Open(dir)
	must(t, err)
	defer opened.Close()
	snapshot, err := opened.Snapshot(t.Context())
	must(t, err)
	defer snapshot.Close()
	return snapshot.LastIndexed() == snapshot.LastID()
}

func TestWordSearchFollowsEveryWrite(t *testing.T) {
	dir := t.TempDir()
	update := func(text string) { must(t, openBackend(t, dir).Update(t.Context(), backend.Request{Text: text})) }
	require := func(want map[string]string) {
		t.Helper()
		for words, texts := range want {
			if got := found(t, dir, words); got != texts || !wordsAreIndexed(t, dir) {
				t.Errorf("%s finds %q, not %q", words, got, texts)
			}
		}
	}
	loadPath(t, dir, "../../../../testdata/sample")
	update(`INSERT DATA { GRAPH <x:g> { <x:1> rico:title "Zymurgies" . <x:2> rico:title "Zymurgiést notes" . <x:3> rico:name "Zymurgie" } }`)
	update(`INSERT DATA { <x:4> rico:note "Notes, zymurgies" }`)
	require(map[string]string{
		"zymurgie": "Zymurgie", "zymurgies": "Zymurgies|Notes, zymurgies", "ZYMURGIEST": "Zymurgiést notes", "zymurgi": "",
		"zymu*": "Zymurgie|Zymurgies|Zymurgiést notes|Notes, zymurgies", "zymurgies*": "Zymurgies|Zymurgiést notes|Notes, zymurgies",
		"zymurgiex*": "", `"notes zym*"`: "Notes, zymurgies",
	})
	update(`DELETE { ?r rico:note ?note } INSERT { ?r rico:note "Zythum" } WHERE { ?r text:query "zymurgies" ; rico:note ?note } ; DROP GRAPH <x:g>`)
	after := map[string]string{"zy*": "Zythum", "zymurgies": ""}
	require(after)
	_, err := store.Compact(t.Context(), dir)
	must(t, err)
	require(after)
	must(t, os.RemoveAll(filepath.Join(dir, "index")))
	require(after)
}

func TestAReleasedStoreIsSearchedBeforeAndAfterCheckIndexesItsWords(t *testing.T) {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(released)))
	searches := func() []string { return []string{found(t, dir, "ferry"), found(t, dir, "kestrel b*")} }
	before := searches()
	if wordsAreIndexed(t, dir) || slices.Contains(before, "") {
		t.Fatalf("as it was released, it finds %q", before)
	}
	report, err := store.Check(t.Context(), dir)
	if after := searches(); err != nil || report.Problem != "" || !wordsAreIndexed(t, dir) || !slices.Equal(after, before) {
		t.Errorf("after %+v, %v, it finds %q, not %q", report, err, after, before)
	}
}
