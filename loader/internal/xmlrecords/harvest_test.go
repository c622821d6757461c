package xmlrecords_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/dc"
	"github.com/ricograph/ricograph/loader/internal/readertest"
	"github.com/ricograph/ricograph/loader/marc"
	"github.com/ricograph/ricograph/loader/mods"
	"github.com/ricograph/ricograph/loader/oai"
)

// stamped is a record with a title or, with none, a deletion.
func stamped(id, datestamp, title string) string {
	header := `<identifier>` + id + `</identifier><datestamp>` + datestamp + `</datestamp></header>`
	if title == "" {
		return `<record><header status="deleted">` + header + `</record>`
	}
	return `<record><header>` + header + `<metadata><mods><title>` + title + `</title></mods></metadata></record>`
}

func TestTheLatestOfAnIdentifierWins(t *testing.T) {
	const uncached = `<error code="cannotDisseminateFormat">Not cached</error>`
	for name, test := range map[string]struct {
		pages []string
		want  string
	}{
		"later page":       {[]string{stamped("a", "2025-01-01", "old"), stamped("a", "2026-01-01", "new")}, "new"},
		"earlier page":     {[]string{stamped("a", "2026-01-01T00:00:00Z", "new"), stamped("a", "2025-01-01", "old")}, "new"},
		"same day":         {[]string{stamped("a", "2025-01-01", "old") + stamped("a", "2025-01-01", "new")}, "new"},
		"deleted":          {[]string{stamped("a", "2025", "a") + stamped("b", "2025", "b"), stamped("a", "2026", "")}, "b"},
		"restored":         {[]string{stamped("a", "2026", "back"), stamped("a", "2025", "")}, "back"},
		"pages of nothing": {[]string{"", uncached, stamped("a", "2025", "a")}, "a"},
	} {
		var options loader.Options
		var described []loader.File
		for number, page := range test.pages {
			saved := readertest.Bytes(strconv.Itoa(number), harvest(page))
			options.Source = append(options.Source, saved)
			if empty, _ := oai.EmptyPage.Detect(saved, options); !empty {
				described = append(described, saved)
			}
		}
		for _, files := range [][]loader.File{described, options.Source} {
			sink, err := readertest.Try(mods.Format, options, files...)
			if err != nil || len(sink.Records) != 1 || sink.Records[0].Title != test.want {
				t.Errorf("%s: got %s and %v, want %s", name, sink.Outline(), err, test.want)
			}
		}
	}
}

func TestAnEmptyPageAloneIsRefused(t *testing.T) {
	_ = readertest.WantRefusal(t, oai.EmptyPage, file(harvest(deleted, deleted)), "all 2 are marked as deleted")
	_ = readertest.WantRefusal(t, oai.EmptyPage, file(`<OAI-PMH><error code="noRecordsMatch">None</error></OAI-PMH>`), `noRecordsMatch: "None"`)
}

func TestAHarvestMayEndEmpty(t *testing.T) {
	sink := readertest.Read(t, mods.Format, file(harvest(stamped("a", "2025", "a"), stamped("a", "2026", ""))))
	if len(sink.Records) != 1 || sink.Records[0].Role != loader.Context {
		t.Errorf("got %s", sink.Outline())
	}
}

func TestAtoMsSetIsTheFonds(t *testing.T) {
	inSet := func(number string) string {
		return strings.Replace(harvested("oai:a.example:_"+number, "<dc/>"), "</header>", "<setSpec>oai:a.example:_1</setSpec></header>", 1)
	}
	sink := readertest.Read(t, dc.Format, file(harvest(inSet("2"), inSet("1"))))
	if sink.Outline() != "oai:a.example:_2<oai:a.example:_1 oai:a.example:_1" || sink.Records[1].Kind != loader.KindSet {
		t.Errorf("got %s", sink.Outline())
	}
}

func TestUnlinkedArchivesSpaceComponents(t *testing.T) {
	measured := strings.Replace(aMARC, "</record>", `<datafield tag="300"><subfield code="a">9 linear feet</subfield></datafield></record>`, 1)
	component, resource := harvested("oai:x/repositories/2/archival_objects/1", measured), harvested("oai:x/repositories/2/resources/1", measured)
	if got := readertest.Read(t, marc.XML, file(harvest(component, resource))).Records; len(got[0].Extents) != 0 || len(got[1].Extents) != 1 {
		t.Errorf("beside its collection: got %v and %v", got[0].Extents, got[1].Extents)
	}
	if got := readertest.Read(t, marc.XML, file(harvest(component))).Records[0]; len(got.Extents) != 1 || len(got.Doubts) != 1 {
		t.Errorf("alone: got %v and %v", got.Extents, got.Doubts)
	}
}

func TestExportsThatCannotShowDraftsAreWarnedOf(t *testing.T) {
	for content, want := range map[string][]string{aMODS + aMODS: {"cannot show which records are drafts"}, harvest(harvested("a", aMODS)): nil} {
		sink, err := readertest.Try(mods.Format, loader.Options{PublicOnly: true}, file(content))
		if err != nil {
			t.Fatal(err)
		}
		readertest.WantMessages(t, sink.Warnings, want...)
	}
}

func TestMETSFilesGoToTheirRecords(t *testing.T) {
	records := readertest.Read(t, mods.Format, file(`<mets>`+section("whole", aMODS)+section("page", aMODS)+
		`<fileSec><fileGrp><file ID="1"><FLocat xlink:href="all.pdf"/></file><file ID="2"><FLocat xlink:href="1.jpg"/></file></fileGrp></fileSec>`+
		`<structMap><div DMDID="whole"><div DMDID="page"><fptr><area FILEID="2"/></fptr></div></div></structMap></mets>`)).Records
	for index, want := range []string{"all.pdf", "1.jpg"} {
		if got := records[index].DigitalObjects; len(got) != 1 || got[0].Address != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}
