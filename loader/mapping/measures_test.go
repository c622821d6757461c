package mapping_test

import (
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
)

func stating(texts ...string) (statements []loader.Statement) {
	for _, text := range texts {
		statements = append(statements, loader.Statement{Text: text})
	}
	return statements
}

func (m mapped) wantValues(t *testing.T, predicate rdf.Term, want string) {
	t.Helper()
	if got := strings.NewReplacer("urn:extent/s/", "", "urn:doubt/s/", "").Replace(m.pairs(predicate)); got != want {
		t.Errorf("%s: got %q, want %q", predicate, got, want)
	}
}

func TestLaterRowsSettleADecimalMark(t *testing.T) {
	row := func(id, file, text string) loader.Record {
		return loader.Record{ID: id, Position: loader.Position{File: file}, Language: "nl", Extents: stating(text)}
	}
	translation := row("a", "points", "1.25 linear metres")
	translation.Role, translation.Language = loader.Translation, "en"
	out := mapAll(t, false,
		row("a", "points", "1.250 meter"), translation, row("b", "points", "2.5 meter"),
		row("c", "commas", "1.250 meter"), row("d", "commas", "202,5 meter"), row("e", "alone", "1.250 meter"),
		row("f", "small", "1.250 meter"), row("g", "small", "2,5 meter"))
	out.wantValues(t, terms.LinearMetres, "a/1<1.25 a/2<1.25 b/1<2.5 c/1<1250.0 d/1<202.5 e/1<1250.0 f/1<1250.0 g/1<2.5")
	out.wantValues(t, terms.Restated, "a/2<true")
	out.wantValues(t, terms.DoubtKind, "e/1<decimal or thousands mark f/1<decimal or thousands mark")
	out.wantValues(t, terms.OtherMetres, "e/1<1.25 f/1<1.25")
}

func TestLevelsAreEvidence(t *testing.T) {
	out := mapAll(t, false,
		loader.Record{ID: "top", Level: "fonds", Extents: stating("4'")},
		loader.Record{ID: "series", Parent: "top", Level: "series", Extents: stating("30 cm")},
		loader.Record{ID: "file", Parent: "top", Level: "file", Extents: stating("30 cm")},
		loader.Record{ID: "local", Parent: "top", Level: "bundle of sorts", Extents: stating("30 cm")},
		loader.Record{ID: "either", Parent: "top", Level: "Documento", Extents: stating("40 cm")},
		loader.Record{ID: "item", Parent: "top", Level: "item", Extents: stating("30 cm")},
		loader.Record{ID: "beneath", Parent: "item", Extents: stating("2 m")})
	out.wantValues(t, terms.LinearMetres, "file/1<0.3 local/1<0.3 series/1<0.3 top/1<1.2192")
	out.wantValues(t, terms.About, "either/1<either file/1<file local/1<local")
	out.wantValues(t, terms.OtherMetres, "either/1<0.4")
}

func TestATitleOrNoteMaySayThatACollectionHasLeft(t *testing.T) {
	fonds := func(id, title string, notes ...string) loader.Record {
		return loader.Record{ID: id, Title: title, Notes: notes, Extents: stating("2 m")}
	}
	out := mapAll(t, false,
		fonds("a", "Mill records [DEACCESSIONED]"), fonds("b", "Forge - éliminée"), fonds("c", "Choir", "Returned to the depositor in 2019."),
		fonds("d", "Destroyed churches survey"), fonds("e", "Guild", "Discarded drafts are in box 2."), fonds("f", "Club (withdrawn members)"))
	out.wantValues(t, terms.About, "a/1<a b/1<b c/1<c")
}

func TestCallNumbersMatchHoweverSpaced(t *testing.T) {
	fonds := func(id, identifier string) loader.Record {
		return loader.Record{ID: id, Identifiers: []string{identifier}, Extents: stating("2 m")}
	}
	mapAll(t, false, fonds("a", "MS044"), fonds("b", "ms. 44"), fonds("c", "MS 4/4")).wantValues(t, terms.MatchKey,
		"a<identifier and length: ms 44 / 2 b<identifier and length: ms 44 / 2 c<identifier and length: ms 4 4 / 2")
}

func TestReadersDoubtsAndWhatIsGone(t *testing.T) {
	out := mapAll(t, false,
		loader.Record{ID: "sum", Extents: stating("5 m"), Doubts: []loader.Doubt{{Kind: loader.SumRow, LeftOut: true}}},
		loader.Record{ID: "rows", Extents: stating("2 m"), Doubts: []loader.Doubt{{Kind: loader.SeenTwice, Instead: stating("2 m", "3 m")}}},
		loader.Record{ID: "boxes", Extents: stating("2 boxes"), Doubts: []loader.Doubt{{Kind: loader.SeenTwice, Instead: stating("4 boxes")}}},
		loader.Record{ID: "gone", Gone: "deaccessioned", Extents: stating("7 m")},
		loader.Record{ID: "part", Parent: "gone", Level: "file", Extents: stating("30 cm")})
	out.wantValues(t, terms.LinearMetres, "rows/1<2.0 sum/1<5.0")
	out.wantValues(t, terms.About, "rows/1<rows sum/1<sum")
	out.wantValues(t, terms.LeftOut, "sum/1<true")
	out.wantValues(t, terms.OtherMetres, "rows/1<5.0")
	out.wantValues(t, terms.Gone, "gone<deaccessioned part<deaccessioned")
	out.wantValues(t, terms.Omission, "gone/1<no longer held part/1<no longer held")
}

func TestWordsWithNoQuantityAreNotUnread(t *testing.T) {
	out := mapAll(t, false, loader.Record{ID: "a", Extents: stating("photographs", "10-12 boxes")})
	out.wantValues(t, terms.UnreadStatement, "a/2<10-12 boxes")
	if out.summary.Unread != 1 {
		t.Errorf("%d statements are unread, want 1", out.summary.Unread)
	}
}
