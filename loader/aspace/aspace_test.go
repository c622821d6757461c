package aspace_test

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/aspace"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

func TestRecords(t *testing.T) {
	sink := readertest.Read(t, aspace.JSON, readertest.Fixture("aspace.json"))
	scope := sink.Records[0].Scope
	readertest.WantRecord(t, sink.Records[0], &loader.Record{
		ID: "2-resources-14", Scope: scope, Language: "eng", Level: "collection", Title: "Wren Hollow Mill records",
		Identifiers: []string{"MS-214"}, Holder: "Tamarack College Special Collections",
		Dates: []loader.Date{{Text: "1880-1934", Begin: "1880", End: "1934"}},
		Extents: []loader.Statement{
			{Text: "4.125 linear feet", Coverage: loader.Whole, DecimalPoint: true},
			{Text: "9 boxes", Coverage: loader.Whole, Restates: true},
		},
		Creators:        []loader.Agent{{Name: "Wren Hollow Mill", Kind: loader.AgentCorporateBody}},
		Names:           []loader.Agent{{Name: "Lefèvre, Anatole", Kind: loader.AgentPerson}},
		ScopeAndContent: []string{"Ledgers and the Mill Whistle."}, AccessConditions: []string{"Open for research."},
		Subjects: []string{"Woolen mills"}, Places: []string{"Wren Hollow (Vt.)"}, Languages: []string{"eng"},
		Hidden: &loader.Record{History: []string{"Bought at auction."}},
	})
	readertest.WantRecord(t, sink.Records[1], &loader.Record{
		ID: "2-archival_objects-901", Parent: "2-resources-14", Scope: scope, Rank: 1, Level: "series", Title: "Pattern books",
		Identifiers: []string{"Series 1"}, Notes: []string{"With cloth samples"}, PhysicalDescription: []string{"With cloth samples"},
		Extents: []loader.Statement{
			{Text: "1.5 linear feet", Coverage: loader.Part, DecimalPoint: true},
			{Text: "6 volumes", Coverage: loader.Part},
			{Text: "40 x 28 cm", Coverage: loader.Part, Dimensions: true},
		},
	})
}

func saved(model string, id int, more string) string {
	return fmt.Sprintf(`{%s "title": "T", "uri": "/repositories/2/%ss/%d", "jsonmodel_type": %q}`, more, model, id, model)
}

func TestHierarchy(t *testing.T) {
	const (
		inResource  = `"resource": {"ref": "/repositories/2/resources/1"},`
		inObject    = inResource + `"parent": {"ref": "/repositories/2/archival_objects/5"},`
		accessioned = `"extents": [{"number": "2", "extent_type": "linear_feet"}], "related_resources": [{"ref": "/repositories/2/resources/1"}],`
	)
	resource := saved("resource", 1, "")
	for name, test := range map[string]struct {
		files    []string
		want     string
		warnings []string
	}{
		"across files": {
			files: []string{saved("archival_object", 6, inObject), saved("archival_object", 5, inResource), resource},
			want:  "2-archival_objects-6<2-archival_objects-5 2-archival_objects-5<2-resources-1 2-resources-1",
		},
		"parent missing": {
			files: []string{saved("archival_object", 6, inObject), resource},
			want:  "2-archival_objects-6<2-resources-1 2-resources-1", warnings: []string{"loaded under /repositories/2/resources/1"},
		},
		"pages overlap": {
			files: []string{`{"this_page": 1, "results": [` + resource + `]}`, `{"resource": ` + resource + `}`},
			want:  "2-resources-1", warnings: []string{"1.json: line 1: left out"},
		},
		"search result": {files: []string{`{"results": [{"json": ` + strconv.Quote(resource) + `}]}`}, want: "2-resources-1"},
		"resolved link": {
			files: []string{saved("accession", 3, `"instances": [{"_resolved": `+resource+`}],`)}, want: "2-accessions-3",
		},
		"accession processed": {
			files: []string{saved("accession", 3, accessioned), resource},
			want:  "2-accessions-3 2-resources-1",
		},
	} {
		t.Run(name, func(t *testing.T) {
			var files []loader.File
			for index, content := range test.files {
				files = append(files, readertest.Bytes(fmt.Sprintf("d/%d.json", index), content))
			}
			sink := readertest.Read(t, aspace.JSON, files...)
			if got := sink.Outline(); got != test.want || sink.Records[0].Scope != sink.Records[len(sink.Records)-1].Scope {
				t.Errorf("got %s, want %s in one scope", got, test.want)
			}
			readertest.WantMessages(t, sink.Warnings, test.warnings...)
		})
	}
}

func TestUnpublishedRecordWithCount(t *testing.T) {
	content := saved("resource", 1, `"publish": false, "extents": [{"number": "1.250", "extent_type": "items"}],
		"notes": [{"type": "physdesc", "publish": false, "content": ["3 boxes"]}],`)
	record := readertest.Read(t, aspace.JSON, readertest.Bytes("f.json", content)).Records[0]
	if !record.Internal || readertest.Statements(record) != "1.250 items" || readertest.Statements(record.Hidden) != "[restates] 3 boxes" {
		t.Errorf("got %+v", record)
	}
}

func TestOtherFiles(t *testing.T) {
	agent := `{"names": [{"jsonmodel_type": "name_person"}], "dates": "x", "jsonmodel_type": "agent_software"}`
	_, err := aspace.JSON.Detect(readertest.Bytes("f.json", agent), loader.Options{})
	if !errors.Is(err, loader.ErrNotCatalogue) || !strings.Contains(err.Error(), "agent_software") {
		t.Errorf("got %v", err)
	}
	for _, content := range []string{"", `{"@context": {}, "title": "x"}`, `the key "jsonmodel_type": "resource"`} {
		if detected, err := aspace.JSON.Detect(readertest.Bytes("f", content), loader.Options{}); detected || err != nil {
			t.Errorf("%q: got %v, %v", content, detected, err)
		}
	}
}

func TestCorpus(t *testing.T) {
	for _, file := range readertest.Corpus(t, "aspace") {
		readertest.WantCounts(t, aspace.JSON, file)
	}
}
