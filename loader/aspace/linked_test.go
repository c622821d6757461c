package aspace_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/aspace"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

func readJSON(t *testing.T, options loader.Options, contents ...string) *readertest.Sink {
	t.Helper()
	var files []loader.File
	for index, content := range contents {
		files = append(files, readertest.Bytes(fmt.Sprintf("d/%d.json", index), content))
	}
	sink, err := readertest.Try(aspace.JSON, options, files...)
	if err != nil {
		t.Fatal(err)
	}
	return sink
}

func TestWhatMakesARecordInternal(t *testing.T) {
	const published = `"publish": true,`
	for want, sources := range map[string][][]string{
		"internal": {
			{saved("resource", 1, published+`"suppressed": true,`)},
			{saved("resource", 1, published+`"repository": {"_resolved": {"publish": false}},`)},
			{saved("resource", 1, published+`"repository": {"ref": "/repositories/2"},`), `{"jsonmodel_type": "repository", "uri": "/repositories/2", "publish": false}`},
			{saved("archival_object", 1, published+`"ancestors": [{"ref": "/x", "_resolved": {"suppressed": true}}],`)},
			{saved("resource", 1, published), saved("resource", 1, `"publish": false,`)},
			{fmt.Sprintf(`{"publish": false, "json": %q}`, saved("resource", 1, published))},
		},
		"- []": {{saved("resource", 1, published), saved("resource", 2, "")}},
		"-":    {{saved("resource", 1, "")}},
	} {
		for _, files := range sources {
			if got := readJSON(t, loader.Options{}, files...).Standing(); got != want {
				t.Errorf("%s: got %s, want %s", files, got, want)
			}
		}
	}
	readertest.WantMessages(t, readJSON(t, loader.Options{PublicOnly: true}, saved("resource", 1, "")).Warnings, "cannot leave out drafts")
}

func TestPartsThatAreWithheld(t *testing.T) {
	record := readJSON(t, loader.Options{PublicOnly: true}, saved("resource", 1, `"publish": true, "repository_processing_note": "SECRET",
		"linked_agents": [
			{"role": "creator", "ref": "/agents/people/1", "_resolved": {"title": "SECRET", "publish": false}},
			{"role": "subject", "ref": "/agents/people/2"},
			{"role": "source", "ref": "/agents/people/3", "_resolved": {"title": "SECRET", "publish": true}},
			{"role": "creator", "ref": "/agents/people/4", "_resolved": {"jsonmodel_type": "agent_person", "title": "SECRET"}},
			{"role": "creator", "ref": "/agents/people/5", "_resolved": {"title": "OPEN agent", "publish": true,
				"notes": [{"jsonmodel_type": "note_bioghist", "publish": false, "subnotes": [{"content": "SECRET"}]}]}}],
		"notes": [
			{"type": "odd", "content": ["SECRET"]},
			{"type": "odd", "publish": true, "subnotes": [
				{"publish": true, "content": "OPEN note <p audience='internal'>SECRET</p>"},
				{"publish": false, "content": "https://example.org/SECRET", "items": [{"event_date": "1900", "events": ["SECRET"]}]}]}],
		"external_documents": [{"title": "SECRET", "location": "https://example.org/deed", "publish": false}],
		"instances": [
			{"sub_container": {"top_container": {"_resolved": {"type": "box", "indicator": "OPEN box",
				"container_locations": [{"status": "current", "_resolved": {"title": "SECRET"}}]}}}},
			{"digital_object": {"ref": "/repositories/2/digital_objects/1"}},
			{"digital_object": {"_resolved": {"publish": true, "file_versions": [
				{"file_uri": "https://example.org/OPEN", "publish": true}, {"file_uri": "SECRET", "publish": false}, {"file_uri": "SECRET 2"}]}}}],`),
		`{"jsonmodel_type": "agent_person", "uri": "/agents/people/2", "title": "SECRET", "publish": false}`,
		`{"jsonmodel_type": "digital_object", "uri": "/repositories/2/digital_objects/1", "publish": true, "suppressed": true,
			"file_versions": [{"file_uri": "SECRET", "publish": true}]}`).Records[0]
	readertest.WantWithheld(t, record, "OPEN agent", "OPEN note", "OPEN box", "example.org/OPEN")
}

func TestLinkedObjectsInOtherFiles(t *testing.T) {
	sink := readJSON(t, loader.Options{}, saved("archival_object", 1, `
		"linked_agents": [{"role": "creator", "relator": "pht", "ref": "/agents/people/1"}], "subjects": [{"ref": "/subjects/1"}],
		"dates": [{"label": "creation", "date_type": "bulk", "begin": "1910", "end": "1920"}, {"label": "digitized", "expression": "2019"}],
		"instances": [{"sub_container": {"type_2": "folder", "indicator_2": "2", "top_container": {"ref": "/t/1"}}}],`), `[
		{"jsonmodel_type": "top_container", "uri": "/t/1", "type": "box", "indicator": "7", "container_locations": [{"status": "current", "ref": "/l/1"}]},
		{"jsonmodel_type": "location", "uri": "/l/1", "title": "North, Range 4"},
		{"jsonmodel_type": "subject", "uri": "/subjects/1", "title": "Mills", "authority_id": "sh1", "source": "lcsh"},
		{"jsonmodel_type": "agent_person", "uri": "/agents/people/1", "title": "Orm, Ada", "publish": true, "agent_contacts": [{"email": "SECRET"}],
			"names": [{"sort_name": "Orm, Ada", "authority_id": "n1", "source": "naf"}, {"sort_name": "Orm, A."}],
			"dates_of_existence": [{"structured_date_range": {"begin_date_standardized": "1880", "end_date_standardized": "1950"}}],
			"notes": [{"jsonmodel_type": "note_bioghist", "publish": true, "subnotes": [{"content": "A miller."}]}]},
		{"jsonmodel_type": "agent_person", "uri": "/agents/people/2", "title": "SECRET", "publish": true, "linked_agent_roles": ["source"]}]`)
	orm := loader.Agent{Name: "Orm, Ada", Kind: loader.AgentPerson, Authority: loader.Authority{ID: "n1", Scheme: "naf"}}
	maker := orm
	maker.Role, maker.History = "pht", "A miller."
	readertest.WantRecords(t, sink.Records, loader.Record{
		Position: loader.Position{Number: 1}, ID: "2-archival_objects-1", Scope: "aspace d", Title: "T", Creators: []loader.Agent{maker},
		Subjects: []string{"Mills"}, Authorities: []loader.Heading{{Name: "Mills", Authority: loader.Authority{ID: "sh1", Scheme: "lcsh"}}},
		Dates: []loader.Date{{Begin: "1910", End: "1920", Kind: loader.DateBulk}, {Text: "2019", Kind: loader.DateOther}},
		Private: &loader.Record{Copies: []loader.Copy{
			{Containers: []loader.Container{{Type: "box", Label: "7"}, {Type: "folder", Label: "2"}}, Location: "North, Range 4"},
		}},
	}, loader.Record{
		Position: loader.Position{Number: 5}, ID: "agents-people-1", Scope: "aspace d", Role: loader.Context,
		Agent:   &loader.AuthorityRecord{Agent: orm, OtherNames: []string{"Orm, A."}, OtherIDs: []loader.Authority{orm.Authority}},
		History: []string{"A miller."}, Dates: []loader.Date{{Begin: "1880", End: "1950"}}, Unkept: []string{"agent_contacts"},
	})
}

func TestAccessionsAndDeaccessions(t *testing.T) {
	feet := func(number string) string {
		return fmt.Sprintf(`"extents": [{"portion": "whole", "number": %q, "extent_type": "linear_feet"}]`, number)
	}
	removal := func(scope, number string) string {
		return fmt.Sprintf(`, "deaccessions": [{"scope": %q, "description": "SECRET", "date": {"begin": "2021"}, %s}],`, scope, feet(number))
	}
	records := readJSON(t, loader.Options{},
		saved("accession", 1, `"id_0": "2020", "id_1": "1", "accession_date": "2020-03-01", "related_resources": [{"ref": "/repositories/2/resources/2"}],
			"linked_agents": [{"role": "source", "relator": "fmo", "_resolved": {"title": "SECRET", "publish": true}}],`),
		saved("resource", 2, feet("10")+removal("part", "2.5")), saved("resource", 3, feet("10")+removal("whole", "10")),
		saved("resource", 4, feet("1")+removal("part", "2"))).Records
	want := &loader.Accession{Keys: []string{"/repositories/2/accessions/1", "2020-1"}, Date: loader.Date{Text: "2020-03-01"}}
	if !reflect.DeepEqual(records[0].Accession, want) || !reflect.DeepEqual(records[1].FromAccessions, want.Keys[:1]) {
		t.Errorf("got %+v and %q", records[0].Accession, records[1].FromAccessions)
	}
	if doubts := records[1].Doubts; len(doubts) != 1 || doubts[0].Kind != loader.MayHaveLeft || doubts[0].Instead[0].Text != "7.5 linear feet" {
		t.Errorf("got %+v", doubts)
	}
	if records[1].Gone != "" || records[2].Gone == "" || len(records[2].Doubts)+len(records[3].Doubts) > 0 {
		t.Errorf("got %+v", records[1:])
	}
	for _, record := range records {
		readertest.WantWithheld(t, record)
	}
}

func TestInheritedExtentsAreNotTheRecordsOwn(t *testing.T) {
	record := readJSON(t, loader.Options{}, saved("archival_object", 1, `"extents": [{"number": "10", "extent_type": "linear_feet", "_inherited": {"ref": "/r"}}],
		"notes": [{"type": "physdesc", "content": ["2 m"], "_inherited": {"ref": "/r"}}],`)).Records[0]
	if len(record.Extents) > 0 {
		t.Errorf("got %+v", record.Extents)
	}
}

func TestCSV(t *testing.T) {
	for name, test := range map[string]struct{ content, outline, standing, statements string }{
		"download": {
			"title,identifier,level,extents\nA,MS-1,collection,\"1\\,000 --- items,2 --- linear_feet\"\n", "MS-1", "-", "1,000 items | 2 linear feet",
		},
		"download of mixed results": {
			"Primary Type,Title,Resource/Accession,Identifier,Extents,Publish\narchival_object,C,A > B,,1 --- linear_feet,false\n" +
				"agent_person,Orm,,,,true\nresource,A,,MS-1,2 --- linear_feet,true\n", "record-1<A MS-1", "internal -", "1 linear feet",
		},
		"extended": {
			"jsonmodel_type,uri,title,publish,resource::ref,extents::0::number,extents::0::portion,extents::0::extent_type,extents::1::number,extents::1::extent_type\n" +
				"archival_object,/repositories/2/archival_objects/5,B,FALSE,/repositories/2/resources/1,1,part,linear_feet,2,volumes\n" +
				"resource,/repositories/2/resources/1,A,true,,,,,,\n",
			"2-archival_objects-5<2-resources-1 2-resources-1", "[FALSE] -", "[part] 1 linear feet | 2 volumes",
		},
		"report with two equal parts and two dates": {
			"total_count,1\n\nrecord_title,identifier,publish,date__date,extent_portion,extent_extent\n" +
				strings.Repeat("A,MS.1,Yes,Creation: 1900,Part,2.00 Linear Feet\n", 2) + strings.Repeat("A,MS.1,Yes,Creation: 1910,Part,2.00 Linear Feet\n", 2),
			"MS.1", "[Yes]", "[part] 2 Linear Feet | [part] 2 Linear Feet",
		},
		"report that is not expanded": {
			"record_title,identifier,resource_type,extent\n" + `A,MS.1,Papers,"[{""portion"":""Whole"",""extent"":""2.50 Linear Feet""}]"` + "\n",
			"MS.1", "-", "[whole] [point] 2.50 Linear Feet",
		},
		"report on accessions": {
			"accession_number,record_title,accession_date,extent,names_name\n2020.1,A,2020-03-01,3.00 Linear Feet,SECRET\n2020.1,A,2020-03-01,3.00 Linear Feet,SECRET 2\n",
			"2020.1", "-", "3 Linear Feet",
		},
		"sheet of accessions": {
			"accession_title,accession_number_1,accession_number_2,accession_accession_date,extent_type,extent_number,agent_name_primary_name\n" +
				"A,2020,1,2020-03-01,linear_feet,3,SECRET\n", "2020-1", "-", "3 linear feet",
		},
	} {
		sink := readertest.Read(t, aspace.CSV, readertest.Bytes("f.csv", test.content))
		first := sink.Records[0]
		if sink.Outline() != test.outline || sink.Standing() != test.standing || readertest.Statements(first) != test.statements {
			t.Errorf("%s: got %s; %s; %s", name, sink.Outline(), sink.Standing(), readertest.Statements(first))
		}
		if readertest.WantWithheld(t, first); strings.Contains(name, "accessions") != (first.Accession != nil && first.Accession.Date.Text == "2020-03-01") {
			t.Errorf("%s: got the accession %+v", name, first.Accession)
		}
	}
	if detected, err := aspace.CSV.Detect(readertest.Bytes("f", "Record title,Resource type,Linear feet\nA,Papers,2\n"), loader.Options{}); detected || err != nil {
		t.Errorf("a plain table: got %v, %v", detected, err)
	}
}

func TestCSVAfterASpreadsheet(t *testing.T) {
	const extended = "id_0,jsonmodel_type,title,extents::0::number,extents::0::extent_type,extents::1::number\n"
	for content, want := range map[string]string{
		extended + "A,RESOURCE,T,1.0E+01,linear_feet,\nTotal,,,10,,4\n":                                                                   "10 linear feet",
		extended + "A,resource,T,１０,linear_feet,\n":                                                                                       "10 linear feet",
		"record_title,level,extent_portion,extent_extent\nT,SERIES,Part,2.00 Boxes\nT,Series,Part,1.00 Reels\nT,Series,Part,1.00 Reels\n": "[part] 2 Boxes | [part] 1 Reels | [part] 1 Reels",
	} {
		records := readertest.Read(t, aspace.CSV, readertest.Bytes("in.csv", []byte(content))).Records
		if len(records) != 1 || readertest.Statements(records[0]) != want {
			t.Errorf("%q: got %+v, want one record with %q", content, records, want)
		}
	}
	mistyped := readertest.Bytes("in.csv", []byte(extended+"A,resource,T,1,boxes,\nB,resourse,T,1,boxes,\n"))
	readertest.WantMessages(t, readertest.Read(t, aspace.CSV, mistyped).Warnings, `its type is "resourse"`)
}
