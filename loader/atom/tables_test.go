package atom_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/atom"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

func readCSV(t *testing.T, content string) *readertest.Sink {
	t.Helper()
	return readertest.Read(t, atom.CSV, readertest.Bytes("f.csv", content))
}

func TestStorageObjectsAndEvents(t *testing.T) {
	sink := readCSV(t, "legacyId,accessionNumber,title,extentAndMedium,physicalObjectName,physicalObjectType,physicalObjectLocation,digitalObjectURI,"+
		"eventTypes,eventActors,eventActorHistories,eventDates,archivistNote\n"+
		"1,2020-1|2020-2,A,2 m,7|8,Box|Tube,North|South,https://example.org/a.jpg,Creation|Publication|Donor,Orm|Tern Press|Wren,A miller.|NULL|NULL,1900|1950|NULL,Check\n"+
		"2,,B,1 m,7|8,,South,,,,,,\n")
	readertest.WantRecord(t, sink.Records[0], &loader.Record{
		ID: "1", Title: "A", Extents: []loader.Statement{{Text: "2 m"}}, FromAccessions: []string{"2020-1", "2020-2"},
		Copies: []loader.Copy{
			{Containers: []loader.Container{{Type: "Box", Label: "7"}}, Location: "North"},
			{Containers: []loader.Container{{Type: "Tube", Label: "8"}}, Location: "South"},
		},
		DigitalObjects: []loader.Link{{Address: "https://example.org/a.jpg"}},
		Creators:       []loader.Agent{{Name: "Orm", History: "A miller."}}, Names: []loader.Agent{{Name: "Tern Press"}},
		Contributors: []loader.Agent{{Name: "Tern Press", Role: "Publication"}}, Notes: []string{"Tern Press (Publication)"},
		Dates:   []loader.Date{{Text: "1900"}, {Text: "1950", Kind: loader.DatePublication}},
		Private: &loader.Record{Contributors: []loader.Agent{{Name: "Wren", Role: "donor"}}, Notes: []string{"Wren (donor)"}},
		Unkept:  []string{"archivistNote"},
	})
	if copies := sink.Records[1].Copies; len(copies) != 3 || copies[0].Location != "" || copies[2].Location != "South" {
		t.Errorf("a location was paired with a box that it may not belong to: %+v", copies)
	}
}

func TestTranslationsWithoutIDs(t *testing.T) {
	for rows, want := range map[string]string{
		"F1,A,Fonds,2.5 m,en\nF1,Á,Fonds,\"2,5 m\",fr": "record-1 record-1@fr",
		"F1,A,Fonds,2 m,en\nF1,B,Fonds,3 m,fr":         "record-1 record-2",
		"F1,A,Fonds,2 m,en\nF1,B,Fonds,2 m,en":         "record-1 record-2",
	} {
		if got := readCSV(t, "identifier,title,levelOfDescription,extentAndMedium,culture\n"+rows+"\n").Outline(); got != want {
			t.Errorf("%q: got %s, want %s", rows, got, want)
		}
	}
}

func TestAccessions(t *testing.T) {
	record := readCSV(t, "accessionNumber,acquisitionDate,title,receivedExtentUnits,sourceOfAcquisition,archivalHistory,processingNotes,donorName,donorEmail,culture\n"+
		"2020-1,2020-03-01,A,2 m,SECRET,SECRET,SECRET,SECRET,SECRET,en\n").Records[0]
	readertest.WantRecord(t, record, &loader.Record{
		ID: "2020-1", Identifiers: []string{"2020-1"}, Title: "A", Level: "accession", Kind: loader.KindSet, Language: "en", Internal: true,
		Extents: []loader.Statement{{Text: "2 m"}}, Accession: &loader.Accession{Keys: []string{"2020-1"}, Date: loader.Date{Text: "2020-03-01"}},
		Unkept: []string{"sourceOfAcquisition", "archivalHistory", "processingNotes", "donorName", "donorEmail"},
	})
}

func TestDeaccessions(t *testing.T) {
	records := readCSV(t, "accessionNumber,date,scope,description,extent,reason,culture\n2020-1,2021-05-02,Part,,1 m,SECRET,en\n2020-2,2022,Whole,,,,en\n").Records
	want := []loader.Deaccession{{From: "2020-1", Date: loader.Date{Text: "2021-05-02"}, Extents: []loader.Statement{{Text: "1 m"}}}}
	if !reflect.DeepEqual(records[0].Deaccessions, want) || records[0].Role != loader.Context || !records[1].Deaccessions[0].Whole {
		t.Errorf("got %+v and %+v", records[0], records[1])
	}
	readertest.WantWithheld(t, records[0])
}

func TestAuthorityRecordsAndRelations(t *testing.T) {
	records := readCSV(t, "legacyId,culture,typeOfEntity,authorizedFormOfName,otherFormsOfName,datesOfExistence,history,places,status,maintenanceNotes\n"+
		"7,en,Corporate body,Orm Mill,The Mill,1880-1934,A mill.,Wren Hollow,Draft,SECRET\n7,fr,,Moulin Orm,,,Un moulin.,,,\n").Records
	readertest.WantRecord(t, records[0], &loader.Record{
		ID: "7", Role: loader.Context, Language: "en", Dates: []loader.Date{{Text: "1880-1934"}}, History: []string{"A mill."},
		Places: []string{"Wren Hollow"}, Notes: []string{"Wren Hollow"}, Unkept: []string{"status", "maintenanceNotes"},
		Agent: &loader.AuthorityRecord{Agent: loader.Agent{Name: "Orm Mill", Kind: loader.AgentCorporateBody}, OtherNames: []string{"The Mill"}},
	})
	if agent := records[1].Agent; agent.Name != "Orm Mill" || agent.OtherNames[0] != "Moulin Orm" {
		t.Errorf("the translation is %+v", agent)
	}
	agent := readCSV(t, "subjectAuthorizedFormOfName,relationType,objectAuthorizedFormOfName,culture\nOrm Mill,is owned by,\"Orm, Ada\",en\n").Records[0].Agent
	if agent.Name != "Orm Mill" || !reflect.DeepEqual(agent.Relations, []loader.Agent{{Name: "Orm, Ada", Role: "is owned by"}}) {
		t.Errorf("got %+v", agent)
	}
}

func TestDraftsThatCannotBeSeenAreWarnedOf(t *testing.T) {
	const description = `{"slug": "a", "title": "A", "extent_and_medium": "2 m"`
	for content, warnings := range map[string][]string{
		description + "}": {"cannot leave out drafts"}, description + `, "publication_status": "Publié"}`: nil,
		"legacyId,title,extentAndMedium\n1,A,2 m\n": {"cannot leave out drafts"}, "legacyId,title,extentAndMedium,publicationStatus\n1,A,2 m,Draft\n": nil,
	} {
		format := atom.CSV
		if strings.HasPrefix(content, "{") {
			format = atom.JSON
		}
		sink, err := readertest.Try(format, loader.Options{PublicOnly: true}, readertest.Bytes("f", content))
		if err != nil {
			t.Fatal(err)
		}
		readertest.WantMessages(t, sink.Warnings, warnings...)
	}
}

func TestJSONStatusesAndLevels(t *testing.T) {
	sink := readertest.Read(t, atom.JSON, readertest.Bytes("f", `
		{"slug": "a", "title": "A", "extent_and_medium": "2 m", "publication_status": "Publicado", "archivists_notes": ["x"], "rights": []}
		{"slug": "a", "title": "A", "extent_and_medium": "2 m", "publication_status": "Rascunho"}
		{"slug": "b", "title": "B", "extent_and_medium": "40 cm", "level_of_description": "Documento"}
		{"slug": "c", "title": "C", "extent_and_medium": "40 cm", "level_of_description": "Documento", "culture": "es"}`))
	if got := sink.Standing(); got != "[Publicado,Rascunho] [] []" {
		t.Errorf("got %s", got)
	}
	readertest.WantMessages(t, sink.Records[0].Unkept, "archivists_notes")
	if file, item := sink.Records[1], sink.Records[2]; file.Level != "File" || len(file.Doubts) != 1 || item.Level != "Documento" || item.Doubts != nil {
		t.Errorf("got %+v and %+v", file, item)
	}
}
