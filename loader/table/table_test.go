package table_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
	"github.com/ricograph/ricograph/loader/table"
)

func read(t *testing.T, content string) *readertest.Sink {
	t.Helper()
	return readertest.Read(t, table.Format, readertest.Bytes("f.csv", content))
}

func TestContentDM(t *testing.T) {
	sink := readertest.Read(t, table.Format, readertest.Fixture("contentdm.tsv"))
	readertest.WantRecord(t, sink.Records[0], &loader.Record{
		ID: "0", Kind: loader.KindItem, Title: `"Big Thaw" at the mill race`, Dates: []loader.Date{{Text: "1936"}},
		Extents:  []loader.Statement{{Text: "3 1/2 x 5 inches", Dimensions: true}},
		Creators: []loader.Agent{{Name: "Okafor, Lena"}}, Subjects: []string{"Floods", "Mills"},
		UseConditions: []string{"No known restrictions."}, Unkept: []string{"Date created", "Date modified", "CONTENTdm file name"},
	})
	if poster := sink.Records[2]; poster.Title != `"Save the Depot` || poster.Extents[0].Text != `22" x 14"` {
		t.Errorf("got %+v", poster)
	}
	readertest.WantMessages(t, sink.Information, "Dimensions, Duration (as extent)")
}

func TestWorkbench(t *testing.T) {
	sink := readertest.Read(t, table.Format, readertest.Fixture("workbench.csv"))
	readertest.WantRecord(t, sink.Records[0], &loader.Record{
		ID: "1", Kind: loader.KindItem, Title: "Orchard daybook", Identifiers: []string{"ob-001"}, Dates: []loader.Date{{Text: "1911"}},
		Extents:  []loader.Statement{{Text: "48 pages"}, {Text: "1 volume"}},
		Creators: []loader.Agent{{Name: "Brandvold, Åse", Kind: loader.AgentPerson, Role: "aut"}}, Subjects: []string{"Apples", "Farm life"},
		Unkept: []string{"field_member_of", "field_model"},
	})
	if got := sink.Outline(); got != "1 2<1" {
		t.Errorf("got %s", got)
	}
}

func TestShelfList(t *testing.T) {
	sink := readertest.Read(t, table.Format, readertest.Fixture("shelf-list.csv"))
	readertest.WantRecord(t, sink.Records[1], &loader.Record{
		ID: "MS 8", Kind: loader.KindSet, Title: "Núñez, Pilar, papers", Identifiers: []string{"MS 8"},
		Dates: []loader.Date{{Text: "1940-1991"}}, Copies: []loader.Copy{{Location: "Range 1"}},
		Extents: []loader.Statement{{Text: "1.125 linear feet", DecimalPoint: true}, {Text: "3 boxes"}},
	})
}

func TestExtents(t *testing.T) {
	type statements = []loader.Statement
	for content, want := range map[string]statements{
		"title,pagecount\nA,12":                                  {{Text: "12 pages"}},
		"title,extent\nA,1":                                      {{Text: "1"}},
		"title,Extent,Extent\nA,1 box,2 boxes":                   {{Text: "1 box"}, {Text: "2 boxes"}},
		"title,Extent,Linear feet\nA,2 boxes (1 ft.),1":          {{Text: "1 linear feet"}, {Text: "2 boxes (1 ft.)", Restates: true}},
		"title,Linear feet,Linear metres\nA,10,3":                {{Text: "3 linear metres"}, {Text: "10 linear feet", Restates: true}},
		"title,Linear feet\nA,ca. 1 1/2":                         {{Text: "ca. 1 1/2 linear feet"}},
		"title,Linear feet 2024,Linear feet 2019\nA,3,2":         {{Text: "3 linear feet"}, {Text: "2 linear feet", Restates: true}},
		"title,Duration (min)\nA,7:03":                           {{Text: "7:03"}},
		"title,Linear feet\nA,2 folders":                         {{Text: "2 folders"}},
		"title,Linear feet\nA,1/2/2024":                          {{Text: "1/2/2024"}},
		"title,Linear feet\nA,1.2E+03":                           {{Text: "1200 linear feet"}},
		"title,Unit,Quantity\nA,boxes,3":                         {{Text: "3 boxes"}},
		"title,portion,number,extent_type\nA,part,2,linear_feet": {{Text: "2 linear feet", Coverage: loader.Part}},
		"title;Extent (m);Pages\nA;1,125;1.250\nB;0,5;":          {{Text: "1.125 m", DecimalPoint: true}, {Text: "1250 pages"}},
		"title;Extent (m)\nA;1,125\nB;0.5":                       {{Text: "1125 m"}},
		"title;Extent (m)\nA;1,125":                              {{Text: "1,125 m"}},
		"title,Extent,\n,Linear feet,Boxes\nA,2,4":               {{Text: "2 linear feet"}, {Text: "4 boxes"}},
		"title,Extent\n,(m)\nA,2":                                {{Text: "2 m"}},
	} {
		if got := read(t, content).Records[0].Extents; !slices.Equal(got, want) {
			t.Errorf("%q: got %+v, want %+v", content, got, want)
		}
	}
}

func TestHierarchy(t *testing.T) {
	for content, want := range map[string]string{
		"ref,level,title,extent\nD/1/2,File,C,\nD,Fonds,A,\nD/1,Series,B,\nD1,Fonds,E,": "D/1/2<D/1 D D/1<D D1",
		"hierarchy,title,extent\n1,A,\n2,B,\n3,C,\n2,D,\n1,E,":                          "record-1 record-2<#1 record-3<#2 record-4<#1 record-5",
		"call number,title\nMS 1,A\nMS 1,B\nMS 2,C":                                     "record-1 record-2 MS 2",
		"id,parent,title,extent\n1,0,A,\n2,1,B,":                                        "1 2<1",
	} {
		if got := read(t, content).Outline(); got != want {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
	for _, content := range []string{
		"id,reference,parent,title\n1,MS 1,,A\n2,MS 2,MS 1,B",
		"title,part of,extent\nA,,\nB,A,",
		"Ingest\n\nparent,cmodel,title\n,book,A\n2,page,B",
	} {
		if records := read(t, content).Records; records[1].Parent == "" || !slices.Equal(records[0].Aliases, []string{records[1].Parent}) {
			t.Errorf("%q: parent %q is not the alias in %q", content, records[1].Parent, records[0].Aliases)
		}
	}
}

func TestFilesAsTheyCome(t *testing.T) {
	want := read(t, "title,extent\n\"Núñez, P.\",2 m\nMill,3 boxes\n").Records
	for content, lastRow := range map[string]int{
		"\ufeff TITLE ;Extent \r\nNúñez, P.;2 m\r\n;\r\n\r\nMill;3 boxes\r\n;\r\n":       5,
		"Holdings, 2024\nTitle:,Survey\n\ntitle,extent\n\"Núñez, P.\",2 m\nMill,3 boxes": 6,
		"sep=|\ntitle|extent\nNúñez, P.|2 m\nMill|3 boxes\n":                             3,
		"extent\ttitle\t\r2 m\tN\xfa\xf1ez, P.\t\r3 boxes\tMill\t\r":                     3,
		"title,extent\nTítulo,Extensión\n\"Núñez, P.\",2 m\ntitle,extent\nMill,3 boxes":  5,
		"title,extent\n\"Núñez, P.\",2 m\nMill,3 boxes\nTotal:,2 m\n":                    3,
	} {
		got := read(t, content).Records
		if len(got) != len(want) || got[1].Position.Number != lastRow {
			t.Errorf("%q: got %d records, the last at %s", content, len(got), got[len(got)-1].Position)
			continue
		}
		for index := range got {
			readertest.WantRecord(t, got[index], want[index])
		}
	}
}

func TestWarnings(t *testing.T) {
	for content, test := range map[string]struct {
		records int
		warning string
	}{
		"title,date\nA,1900\n":                                    {1, "row 1: no extent column"},
		"title,date,Surveyed linear feet\nA,,1\n":                 {1, `--map extent="Surveyed linear feet"`},
		"title,Linear feet\nTotal Oil records,1\nB,2\nTOTAL,3\n":  {2, "row 4: left out: it seems to be a total"},
		"title,Linear feet\nA,1\nB,2\n,3\n":                       {2, "row 4: left out: it seems to be a total"},
		"id,title,extent\n1,A,1 m\nExported on Monday\n":          {1, "row 3: left out: it seems to be a remark"},
		"title,extent,note\nA,1 m,\nB, C,2 m,\n":                  {2, "row 3: 4 cells, but the header has 3"},
		"title,level,extent\nA,Fonds,2 m\nB,Series,1 m\n":         {2, "row 3: levels \"Fonds\" and \"Series\" but no row names a parent"},
		"Title\tExtent\tCONTENTdm file name\nA\t2 pages\t3.cpd\n": {1, "row 2: tab-delimited exports do not link"},
	} {
		sink := read(t, content)
		if len(sink.Records) != test.records {
			t.Errorf("%q: got %d records", content, len(sink.Records))
		}
		readertest.WantMessages(t, sink.Warnings, test.warning)
	}
}

func TestRefusals(t *testing.T) {
	for content, want := range map[string]string{
		"title,extent\n\n":                                  "f: row 1: a header with no records below it",
		"title,extent\nSmith, John,2 m\n":                   "f: row 2: 3 cells, but the header has 2",
		"id,title,extent\n1,A,2 m\n2,B":                     "f: row 3: the file ends after 2 of this row's 3 cells",
		"id,title,extent\n1,\"A,2 m\n2,B,1 m\n3,C 12\",1 m": "f: row 2: the quote that opens cell 2 is not closed, and takes in",
		"title,extent\nA,2 m\nextent,title\n3 m,B\n":        "f: row 3: a second header",
		"": "f: no table with a header row",
	} {
		sink, err := readertest.Try(table.Format, loader.Options{}, readertest.Bytes("f", content))
		if _, placed := errors.AsType[*loader.Error](err); !placed || !strings.HasPrefix(err.Error(), want) || len(sink.Records) > 0 {
			t.Errorf("%q: got %d records and %v, want %s", content, len(sink.Records), err, want)
		}
	}
}

func TestMap(t *testing.T) {
	file := readertest.Bytes("f", "What,Kind,Stored (linear feet),Measure\nA,Collection,12,linear feet\n")
	if _, err := table.Format.Detect(file, loader.Options{}); !errors.Is(err, loader.ErrNotCatalogue) || !strings.Contains(err.Error(), "--map") {
		t.Errorf("without --map: got %v", err)
	}
	title := loader.ColumnMapping{Field: "Title", Column: "what"}
	options := loader.Options{Columns: []loader.ColumnMapping{title, {Field: "extent", Column: "Stored (linear feet)"}}}
	sink, err := readertest.Try(table.Format, options, file)
	if detected, _ := table.Format.Detect(file, options); !detected || err != nil {
		t.Fatalf("detected %v, error %v", detected, err)
	}
	readertest.WantRecord(t, sink.Records[0], &loader.Record{
		ID: "record-1", Level: "Collection", Title: "A", Extents: []loader.Statement{{Text: "12 linear feet"}}, Unkept: []string{"Measure"},
	})
	for mapping, want := range map[loader.ColumnMapping]string{
		{Field: "bulk", Column: "Kind"}:   `no field "bulk"; the fields are id, parent,`,
		{Field: "extent", Column: "Size"}: `no column is named "Size"; the columns are What, Kind,`,
	} {
		_, err := readertest.Try(table.Format, loader.Options{Columns: []loader.ColumnMapping{title, mapping}}, file)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v", mapping, err)
		}
	}
}

func TestNotTables(t *testing.T) {
	for _, content := range []string{
		"", "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00\x00\x01", "<a>title,extent</a>\n<b>1,2</b>\n", `[{"title":1,"extent":2}]`,
		"@prefix a: <b> .\na:title a:extent a:c, a:d .\n", "# Columns\n\n| title | extent |\n|---|---|\n| A | 2 m |\n",
		"These files came from the old server.\nAsk before deleting any, as some\nare the only copies.\n",
	} {
		if detected, err := table.Format.Detect(readertest.Bytes("f", content), loader.Options{}); detected || err != nil {
			t.Errorf("%q: got %v, %v", content, detected, err)
		}
	}
}

func TestCorpus(t *testing.T) {
	for _, file := range readertest.Corpus(t, "contentdm", "table") {
		switch file.Name {
		case "contentdm/uiuc/export.xml":
			continue
		case "table/istmina/AHJCI_MFC.csv":
			// The count includes two rows of instructions to cataloguers, below the two headers.
			file.Records, file.RecordsWithExtent = file.Records-2, file.RecordsWithExtent-2
		case "table/archipelago-ami/ami_set_entity_01.csv":
			// The count leaves out a recording whose only extent is in the duration column.
			file.RecordsWithExtent++
		}
		readertest.WantCounts(t, table.Format, file)
	}
	for _, file := range readertest.Corpus(t, "isbdm") {
		if _, err := table.Format.Detect(file.File, loader.Options{}); !errors.Is(err, loader.ErrNotCatalogue) {
			t.Errorf("%s: got %v", file.Name, err)
		}
	}
}

// FuzzRead checks that reading gives records with ids, or else an error with a position.
func FuzzRead(f *testing.F) {
	f.Add("Survey\nref;level;title;Extent;\n;;;(m);Boxes\nA;Fonds;\"x\ny\";1,5;2\nA/1;File;z;1.250;\nTotal;;;3;2")
	f.Add("id\tparent\ttitle\tquantity\tunit\n1\t\t\"a\t2|3\tm|cm\n")
	f.Fuzz(func(t *testing.T, content string) {
		sink, err := readertest.Try(table.Format, loader.Options{}, readertest.Bytes("f", content))
		if _, placed := errors.AsType[*loader.Error](err); !placed && (err != nil || len(sink.Records) == 0) {
			t.Errorf("%d records, error %v", len(sink.Records), err)
		}
		if slices.ContainsFunc(sink.Records, func(record *loader.Record) bool { return record.ID == "" }) {
			t.Error("a record without an id")
		}
	})
}

func TestOtherSystemsColumns(t *testing.T) {
	for content, want := range map[string]string{
		"title,type,format\nA,Image,image/tiff; 1 photograph\n":                          "1 photograph",
		"dc.title,dc.format,dc.format.extent\nA,3 pages,4 pages\n":                       "4 pages | [restates] 3 pages",
		"title,extent,format\nA,1 reel,35 mm\n":                                          "1 reel",
		"title,extent,dimensions\nA,1 box,0.5 linear feet\n":                             "1 box | [dimensions] 0.5 linear feet",
		"Dublin Core:Title,Item Type Metadata:Physical Dimensions\nA,4 x 5 in.\n":        "[dimensions] 4 x 5 in.",
		"/mods/titleInfo/title,/mods/physicalDescription/extent\nA,2 pages\n":            "2 pages",
		"245$a,300$a,300$f\nA,2,linear feet\n":                                           "2 linear feet",
		"3.1.2 Title,3.1.5 Extent and medium of the unit of description (size)\nA,2 m\n": "2 m",
		"title,Duration (minutes)\nA,01:20:00\n":                                         "01:20:00",
		"title,extent\nA,2 boi\u0302tes\n":                                               "2 boîtes",
	} {
		sink := read(t, content)
		if got := readertest.Statements(sink.Records[0]); got != want {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
		readertest.WantMessages(t, sink.Warnings)
	}
}

func TestOrderAndQualifiersOfSubjects(t *testing.T) {
	readertest.WantRecord(t, read(t, "title,field_weight,subject_1_term,subject_1_source\nA,3,Mills,lcsh\n").Records[0],
		&loader.Record{ID: "record-1", Title: "A", Rank: 3, Subjects: []string{"Mills"}, Unkept: []string{"subject_1_source"}})
}
