package ead

import (
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

func findingAidOf(content string) string {
	return `<ead><eadheader><eadid>top</eadid></eadheader><archdesc level="fonds">` + content + `</archdesc></ead>`
}

func readText(t *testing.T, content string) *readertest.Sink {
	t.Helper()
	return readertest.Read(t, Format, readertest.Bytes("aid.xml", content))
}

func line(number int) loader.Position { return loader.Position{Number: number} }

func TestEAD2002(t *testing.T) {
	sink := readertest.Read(t, Format, readertest.Fixture("ead2002.xml"))
	readertest.WantMessages(t, sink.Warnings)
	readertest.WantRecords(t, sink.Records,
		loader.Record{
			Position: line(15), ID: "HC", Language: "eng", Level: "fonds",
			Title: "Wexcombe Harbour Commissioners", Identifiers: []string{"HC"},
			Dates: []loader.Date{{Text: "1868–1974", Begin: "1868", End: "1974"}},
			Extents: []loader.Statement{
				{Text: "4.5 linear metres", Coverage: loader.Whole, DecimalPoint: true},
				{Text: "30 boxes", Coverage: loader.Whole, Restates: true},
			},
			Creators: []loader.Agent{{Name: "Wexcombe Harbour Commissioners", Kind: loader.AgentCorporateBody}},
			Holder:   "Wexcombe Record Office", Languages: []string{"eng", "fre"},
			ScopeAndContent: []string{"Minutes, accounts and photographs.\nIncludes letters from the owners of the Hélène."},
			History:         []string{"Kept in the Custom House until 1974."}, AccessConditions: []string{"Open."},
			Subjects: []string{"Harbours"}, Places: []string{"Wexcombe"}, Genres: []string{"Minutes"},
			Names:      []loader.Agent{{Name: "Trevail, Edith", Kind: loader.AgentPerson}},
			HolderKind: loader.AgentCorporateBody, Hidden: &loader.Record{Notes: []string{"Box 12 has mould."}},
			FindingAid: &loader.Record{
				Title: "Guide to the Wexcombe Harbour Commissioners records", Identifiers: []string{"HC"}, Languages: []string{"eng"},
			},
		},
		loader.Record{
			Position: line(43), ID: "HC/1", Parent: "HC", Language: "eng", Level: "series",
			Title: "Minute books", Identifiers: []string{"HC/1"}, Extents: []loader.Statement{{Text: "1.2 linear metres"}},
		},
		loader.Record{
			Position: line(49), ID: "HC/1.1", Parent: "HC/1", Language: "eng", Level: "item", Title: "Minute book, 1868-1880",
			Dates:   []loader.Date{{Text: "1868-1880", Begin: "1868", End: "1880"}},
			Extents: []loader.Statement{{Text: "1 volume"}, {Text: "38 x 25 cm", Dimensions: true}},
		},
		loader.Record{
			Position: line(56), ID: "staff", Parent: "HC", Language: "eng", Level: "series", Internal: true,
			Title: "Staff files", Extents: []loader.Statement{{Text: "2 boxes\n40 photographs"}},
		},
		loader.Record{
			Position: line(15), ID: "HC", Role: loader.Supplement, Language: "eng",
			UseConditions: []string{"Copies need the archivist's permission."},
		},
	)
}

func TestEAD3(t *testing.T) {
	readertest.WantRecords(t, readertest.Read(t, Format, readertest.Fixture("ead3.xml")).Records,
		loader.Record{
			Position: line(23), ID: "ms-214", Language: "eng", Level: "collection",
			Title: "Ines Okafor papers", Identifiers: []string{"MS 214"},
			Dates: []loader.Date{{Text: "1952-1998", Begin: "1952", End: "1998"}},
			Extents: []loader.Statement{
				{Text: "6.250 linear feet", Coverage: loader.Whole, DecimalPoint: true},
				{Text: "15 boxes", Coverage: loader.Whole, Restates: true},
			},
			Creators: []loader.Agent{{Name: "Okafor, Ines, 1929-2003", Kind: loader.AgentPerson}},
			Holder:   "Larch Valley College Archives", Languages: []string{"eng"}, Subjects: []string{"Botany -- Fieldwork"},
			HolderKind: loader.AgentCorporateBody,
			FindingAid: &loader.Record{
				Title: "Guide to the Ines Okafor papers", Identifiers: []string{"ms-214"}, Languages: []string{"eng"},
				History: []string{"created, 2021, Archives staff"}, Unkept: []string{"maintenanceagency"},
			},
		},
		loader.Record{
			Position: line(44), ID: "notebooks", Parent: "ms-214", Language: "eng", Level: "series", Title: "Field notebooks",
			Extents: []loader.Statement{
				{Text: "2.5 linear feet", Coverage: loader.Whole, DecimalPoint: true},
				{Text: "approximately 80 notebooks", Coverage: loader.Whole, DecimalPoint: true, Restates: true},
				{Text: "18 x 11 cm", Coverage: loader.Whole, Dimensions: true},
			},
			Notes: []string{"Some water-stained"}, PhysicalDescription: []string{"Some water-stained"},
		},
	)
}

func TestIDs(t *testing.T) {
	code := func(unitid string) string { return "<did><unitid>" + unitid + "</unitid></did>" }
	for name, test := range map[string]struct{ content, want string }{
		"places":              {findingAidOf(`<dsc><c/><c><c/></c></dsc>`), "top top.1<top top.2<top top.2.1<top.2"},
		"beneath an id":       {findingAidOf(`<dsc><c01 id="s"><c02/><c02/></c01></dsc>`), "top s<top s.1<s s.2<s"},
		"an ancestor's id":    {findingAidOf(`<dsc><c id="s"><c id="s"/><c id="top"/><c id="f"/></c></dsc>`), "top s<top s.1<s s.2<s f<s"},
		"an ancestor's place": {findingAidOf(`<dsc><c id="s.1"><c id="s"><c/></c></c></dsc>`), "top s.1<top s<s.1 s.1_<s"},
		"reference codes": {
			findingAidOf(code("F") + "<dsc><c>" + code("F/1") + "</c><c>" + code("F/1") + "</c><c>" + code("7") + "</c></dsc>"),
			"top F/1<top top.2<top top.3<top",
		},
		"unknown wrapper": {findingAidOf(`<dsc><group><c/></group></dsc>`), "top top.1<top"},
		"no header":       {`<ead><archdesc><c/></archdesc></ead>`, "aid-1 aid-1.1<aid-1"},
		"eadid as a URL":  {`<ead><eadheader><eadid>https://example.org/aids/m5/</eadid></eadheader><archdesc/></ead>`, "m5"},
		"several aids": {
			`<aids><ead><archdesc><c id="ref1"><c/></c></archdesc></ead><ead><archdesc><c id="ref1"/></archdesc></ead></aids>`,
			"aid-1 aid-1.ref1<aid-1 aid-1.ref1.1<aid-1.ref1 aid-2 aid-2.ref1<aid-2",
		},
	} {
		if got := readText(t, test.content).Outline(); got != test.want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, test.want)
		}
	}
}

func TestInternal(t *testing.T) {
	sink := readText(t, findingAidOf(`
		<did><physdesc><extent>2 m</extent><extent audience="internal">1 m</extent></physdesc></did>
		<scopecontent><p>Public.</p><p audience="internal">Secret.</p></scopecontent>
		<descgrp audience="internal"><acqinfo><p>Secret.</p></acqinfo></descgrp>
		<dsc>
			<c audience="Internal"><odd audience="internal"><p>Kept.</p></odd><c audience="external"/></c>
			<c><odd type="publicationStatus"><p>Draft</p></odd></c>
			<c><odd type="publicationStatus"><p>published</p></odd></c>
		</dsc>
		<dsc audience="internal"><c/></dsc>`))
	readertest.WantMessages(t, sink.Warnings, "line 2: this extent is marked")
	readertest.WantRecords(t, sink.Records,
		loader.Record{
			Position: line(1), ID: "top", Level: "fonds", Extents: []loader.Statement{{Text: "2 m"}}, ScopeAndContent: []string{"Public."},
			Hidden: &loader.Record{Notes: []string{"Secret."}, History: []string{"Secret."}}, FindingAid: &loader.Record{Identifiers: []string{"top"}},
		},
		loader.Record{Position: line(6), ID: "top.1", Parent: "top", Internal: true, Notes: []string{"Kept."}},
		loader.Record{Position: line(6), ID: "top.1.1", Parent: "top.1", Internal: true},
		loader.Record{Position: line(7), ID: "top.2", Parent: "top", Internal: true},
		loader.Record{Position: line(8), ID: "top.3", Parent: "top"},
		loader.Record{Position: line(10), ID: "top.4", Parent: "top", Internal: true},
	)
}

func TestLanguageOfDescription(t *testing.T) {
	for langusage, want := range map[string]string{
		`<language langcode="fre">français</language>`: "fre",
		`Written in <language>English.</language>`:     "English",
		`Finding aid written in English`:               "English",
		`Description is in the language of the donor`:  "de",
		``: "de",
	} {
		content := `<aids xml:lang="de"><ead><eadheader><profiledesc><langusage>` + langusage +
			`</langusage></profiledesc></eadheader><archdesc><c xml:lang="nl"><c/></c></archdesc></ead></aids>`
		if records := readText(t, content).Records; records[0].Language != want || records[2].Language != "nl" {
			t.Errorf("%s: got %q and %q, want %q and nl", langusage, records[0].Language, records[2].Language, want)
		}
	}
}

func TestSeriesListedTwice(t *testing.T) {
	series := func(title, extent, children string) string {
		return `<c level="series"><did><unittitle>` + title + `</unittitle><physdesc>` + extent + `</physdesc></did>` + children + `</c>`
	}
	overview := func(content string) string { return `<dsc type="analyticover">` + content + `</dsc>` }
	detail := func(content string) string { return `<dsc type="in-depth">` + content + `</dsc>` }
	for name, test := range map[string]struct {
		lists, outline    string
		extents, warnings []string
	}{
		"overview first": {
			lists:   overview(series("Series I: Letters, 1900-1950", "2 m", "")+series("Maps", "1 m", "")) + detail(series("Maps", "1 m", "<c/>")+series("LETTERS", "9 boxes", "")),
			outline: "top top.1<top top.2<top +top.2 top.2.1<top.2 +top.1",
			extents: []string{"2 m", "1 m", "[restates] 9 boxes"},
		},
		"overview last": {
			lists:   detail(series("Maps", "", "<c/>")) + overview(series("Maps", "1 m", "")),
			outline: "top top.1<top top.1.1<top.1 +top.1", extents: []string{"1 m"},
		},
		"subseries": {
			lists:   overview(series("Maps", "", series("Town", "1 m", ""))) + detail(series("Maps", "", series("Town", "1 m", "")+series("Sea", "2 m", ""))),
			outline: "top top.1<top top.1.1<top.1 +top.1 +top.1.1 top.1.3<top.1", extents: []string{"1 m", "2 m"},
		},
		"two accessions": {
			lists:   detail(series("Letters", "2 m", "")) + detail(series("Letters", "1 m", "")),
			outline: "top top.1<top top.2<top", extents: []string{"2 m", "1 m"},
		},
		"untyped copy": {
			lists:   "<dsc>" + series("Letters", "2 m", "") + "</dsc><dsc>" + series("Letters", "2 m", "<c/>") + "</dsc>",
			outline: "top top.1<top +top.1 top.1.1<top.1", extents: []string{"2 m"},
		},
		"twins in one list": {
			lists:   detail(series("Letters", "2 m", "") + series("Letters", "2 m", "")),
			outline: "top top.1<top top.2<top", extents: []string{"2 m", "2 m"},
		},
		"no match": {
			lists:   overview(series("Letters", "2 m", "")) + detail(series("Correspondence", "", series("In", "2 m", ""))),
			outline: "top top.1<top top.2<top top.2.1<top.2", extents: []string{"2 m", "2 m"}, warnings: []string{"may count them twice"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			sink := readText(t, findingAidOf(test.lists))
			var extents []string
			for _, record := range sink.Records {
				if len(record.Extents) > 0 {
					extents = append(extents, readertest.Statements(record))
				}
			}
			if sink.Outline() != test.outline || !slices.Equal(extents, test.extents) {
				t.Errorf("got %s with %q\nwant %s with %q", sink.Outline(), extents, test.outline, test.extents)
			}
			readertest.WantMessages(t, sink.Warnings, test.warnings...)
		})
	}
}

func TestRefusals(t *testing.T) {
	_ = readertest.WantRefusal(t, Format, readertest.Bytes("aid.xml", "\n<ead><eadheader/></ead>"), "line 2: the finding aid has no <archdesc>")
	whole := findingAidOf(`<did><unittitle>T</unittitle></did><dsc><c id="a"/></dsc>`)
	for length := len("<ead>"); length < len(whole); length++ {
		_ = readertest.WantRefusal(t, Format, readertest.Bytes("aid.xml", whole[:length]), "cut short")
	}
}

func TestCorpus(t *testing.T) {
	// SOURCES.tsv does not count a physdesc that has dimensions and no extent element.
	uncounted := map[string]int{
		"ead2002/francearchives/FRAD084_IR0000412.xml":  4,
		"ead2002/francearchives/FRBNF_EAD000096744.xml": 816,
		"ead2002/francearchives/FRAD051_12Fi.xml":       1,
		"ead2002/ehri/polishBranch_2.xml":               2,
	}
	for _, file := range readertest.Corpus(t, "ead2002", "ead3") {
		if strings.HasPrefix(file.Note, "MALFORMED") {
			if detected, _ := Format.Detect(file.File, loader.Options{}); detected {
				t.Errorf("%s is detected", file.Name)
			}
			continue
		}
		file.RecordsWithExtent += uncounted[file.Name]
		readertest.WantCounts(t, Format, file)
	}
}

func TestTitleIsPartedFromItsDate(t *testing.T) {
	content := findingAidOf("<did><unittitle>Re\u0301cits<unitdate>1925</unitdate> (<unitdate>1930</unitdate>)</unittitle></did>")
	if got := readText(t, content).Records[0].Title; got != "Récits 1925 (1930)" {
		t.Errorf("got %q", got)
	}
}

func TestPublishersSeriesIsNotTheTitle(t *testing.T) {
	content := findingAidOf("<did><unittitle><bibseries><title>Views</title></bibseries></unittitle><unittitle>Mill</unittitle></did>")
	if got := readText(t, content).Records[0]; got.Title != "Mill" || !slices.Equal(got.Notes, []string{"Views"}) {
		t.Errorf("got %q with the notes %q", got.Title, got.Notes)
	}
}

func TestWhatIsLeftOutIsWarnedOf(t *testing.T) {
	included := findingAidOf(`<dsc><include xmlns="http://www.w3.org/2001/XInclude" href="series.xml"/></dsc>`)
	sink := readText(t, "<eadgrp><archdescgrp><did><physdesc>9 m</physdesc></did><dscgrp>"+included+"</dscgrp></archdescgrp></eadgrp>")
	readertest.WantMessages(t, sink.Warnings, "this group of finding aids", `"series.xml" is never opened`)
}
