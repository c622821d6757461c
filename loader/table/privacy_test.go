package table_test

import (
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
	"github.com/ricograph/ricograph/loader/table"
)

func TestStatuses(t *testing.T) {
	for content, want := range map[string]string{
		"Title,Extent\nA,1 m":                                                     "-",
		"Title,Extent,Published\nA,1 m,\nB,1 m,":                                  "- -",
		"Title,Published,Visibility\nA,TRUE,private\nB,,public\nC,,":              "[TRUE,private] [public] []",
		"Titre;Cote;Statut de publication\nA;1;Ébauche":                           "[Ébauche]",
		"Title,Date,Publish to web?\nA,1900,later":                                "[later]",
		"Title,Date,Suppressed\nA,,TRUE\nB,,FALSE\nC,,\nD,,✓\nE,,nein\nF,,no?":    "internal - - internal - internal",
		"Title,Date,Not for publication\nA,,until 2040\nB,,-":                     "internal -",
		"Title,Date,Public/Private\nA,,Public\nB,,Private":                        "- internal",
		"Title,Date,Status\nA,,Draft\nB,,Final":                                   "[Draft] [Final]",
		"Title,Date,Status\nA,,Processed\nB,,":                                    "- -",
		"Title,Date,Public domain,Published by\nA,,no,Tern Press":                 "-",
		"Identifier,Title,Published\nMS 1,A,yes\nMS 1,A,no\nMS 1,B,yes":           "[yes,no] [no] [yes]",
		"id,Title,langcode,Published\n1,A,en,yes\n1,Á,fr,\n2,B,en,\n2,Bé,fr,":     "[yes] - [] []",
		"Identifier,Title,Private,Date\nMS 1,A,,1900\nMS 1,A,x,1901\nMS 2,A,,190": "internal internal -",
	} {
		if got := read(t, content+"\n").Standing(); got != want {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

func TestCellsForStaff(t *testing.T) {
	for _, content := range []string{
		"Title,Notes,Notes (internal)\nA,OPEN,SECRET",
		"Title,Notes,Description [staff only]\nA,OPEN,SECRET",
		"Title,Notes,Notes (not for publication)\nA,OPEN,SECRET",
		"Title,Subject,Subjects - private\nA,OPEN,SECRET",
		"Title,n_abstract,p_abstract,n_bioghist,p_bioghist\nA,OPEN,1,SECRET,0",
		"Title,Notes,field_linked_agent\nA,OPEN,relators:dnr:person:SECRET",
		"Title,Notes,Personal_Names~Roles\nA,OPEN,SECRET~donor",
	} {
		record := read(t, content+"\n").Records[0]
		if readertest.WantWithheld(t, record, "OPEN"); record.Private == nil || !strings.Contains(readertest.Shown(record.Private), "SECRET") {
			t.Errorf("%q: the cell for staff is not kept for them", content)
		}
	}
	for _, content := range []string{
		"Title,Notes,Donor,Donor address,Private notes,Location (staff)\nA,OPEN,SECRET,SECRET,SECRET,SECRET",
		"Title,Notes,digital_object_link,digital_object_publish\nA,OPEN,https://example.org/SECRET,FALSE",
		`Title,Notes` + "\n" + `A,"OPEN <p audience=""internal"">SECRET | https://example.org/SECRET</p>"`,
		"Accession number,Date received,Title,Provenance,Notes (internal)\n2020.1,2020-03-01,OPEN,SECRET,SECRET",
	} {
		record := read(t, content+"\n").Records[0]
		if readertest.WantWithheld(t, record, "OPEN"); record.Private != nil && strings.Contains(readertest.Shown(record.Private), "SECRET") {
			t.Errorf("%q: got %+v", content, record.Private)
		}
	}
}

func TestAVagueStatusIsNamedWhenPublishing(t *testing.T) {
	file := readertest.Bytes("in.csv", "Title,Extent,Status\nA,1 m,Under review\n")
	readertest.WantMessages(t, readertest.Read(t, table.Format, file).Warnings)
	sink, err := readertest.Try(table.Format, loader.Options{PublicOnly: true}, file)
	if err != nil {
		t.Fatal(err)
	}
	readertest.WantMessages(t, sink.Warnings, "--map status=Status")
}
