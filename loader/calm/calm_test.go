package calm

import (
	"errors"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

func exportOf(records ...string) loader.File {
	return readertest.Bytes("in.xml", "<DScribeDatabase><DScribeRecord>"+strings.Join(records, "</DScribeRecord><DScribeRecord>")+"</DScribeRecord></DScribeDatabase>")
}

func TestReferencesGiveTheTree(t *testing.T) {
	sink := readertest.Read(t, Format, exportOf("<RefNo>D/A/1/2</RefNo>", "<RefNo>D/AB</RefNo>", "<RefNo>d/a/3</RefNo>",
		"<RefNo>D/A/</RefNo><Level>Collection</Level><Extent>2 linear metres</Extent>"))
	readertest.WantMessages(t, sink.Warnings)
	if got, want := sink.Outline(), "D/A/1/2<D/A D/AB d/a/3<D/A D/A"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestOtherDatabases(t *testing.T) {
	readertest.WantRecord(t, readertest.Read(t, Format, exportOf("<AccNo>1998/4</AccNo>")).Records[0], &loader.Record{
		ID: "1998/4", Level: "accession", Internal: true, Identifiers: []string{"1998/4"}, Accession: &loader.Accession{Keys: []string{"1998/4"}},
	})
	if err := readertest.WantRefusal(t, Format, exportOf("<Title>Mrs</Title><Surname>Hale</Surname>"), "databases"); !errors.Is(err, loader.ErrNotCatalogue) {
		t.Errorf("got %v", err)
	}
}

func TestMapNamesASitesOwnField(t *testing.T) {
	options := loader.Options{Columns: []loader.ColumnMapping{{Field: "extent", Column: "UserText1"}}}
	sink, err := readertest.Try(Format, options, exportOf("<RefNo>A</RefNo><UserText1>2 m</UserText1>"))
	if err != nil || readertest.Statements(sink.Records[0]) != "2 m" {
		t.Errorf("got %v and %v", sink.Records, err)
	}
}
