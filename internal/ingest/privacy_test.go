package ingest_test

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
)

func aidWith(content string) string {
	return `<ead><eadheader><eadid>aid</eadid></eadheader><archdesc level="fonds"><did><unittitle>OPEN0</unittitle></did>` + content + `</archdesc></ead>`
}

func marcWith(fields ...string) string {
	return "=LDR  00000npcaa2200000 a 4500\n=245  00$aOPEN0\n=" + strings.Join(fields, "\n=") + "\n"
}

func modsWith(content string) string {
	return `<mods><titleInfo><title>OPEN0</title></titleInfo>` + content + `</mods>`
}

func agentWith(control, identity string) string {
	return `<eac>` + control + `<cpfDescription><identity>` + identity + `</identity></cpfDescription></eac>`
}

const secretUnit = `<did><unittitle>SECRET</unittitle></did>`

// markedFiles have text that must be withheld, marked SECRET, and text that must not, marked OPEN and a digit.
var markedFiles = map[string]string{
	"status in French":  aidWith(`<dsc><c>` + secretUnit + `<odd type="publicationStatus"><p>Ébauche</p></odd></c></dsc>`),
	"unknown status":    aidWith(`<dsc><c>` + secretUnit + `<odd localtype="Publication status" audience="internal">Embargo</odd></c></dsc>`),
	"status comes last": aidWith(`<dsc><c>` + secretUnit + `<c>` + secretUnit + `</c><odd type="publicationStatus">Draft</odd></c></dsc>`),
	"unknown audience":  aidWith(`<odd><p>OPEN1</p><p audience="staff">SECRET</p></odd><dsc audience="readers"><c>` + secretUnit + `</c></dsc>`),
	"audience anywhere": aidWith(`<did><container AUDIENCE="Internal">SECRET</container><container>OPEN1</container>
		<physloc audience="INTERNAL">SECRET</physloc><unitid audience="internal">SECRET</unitid><dao audience="internal" href="SECRET"/>
		<daogrp><daodesc audience="internal">SECRET</daodesc><daoloc xlink:audience="internal" href="SECRET"/><daoloc href="OPEN2"/></daogrp>
		<origination><persname audience="internal" authfilenumber="SECRET">SECRET</persname><persname>OPEN3</persname></origination></did>
		<bioghist audience="internal"><p>SECRET</p></bioghist><index audience="internal"><indexentry><name>SECRET</name></indexentry></index>
		<scopecontent><p>OPEN4 <extref audience="internal" href="http://SECRET.example/">SECRET</extref></p></scopecontent>
		<odd>&lt;p audience="internal"&gt;SECRET&lt;/p&gt;</odd><note type="internal"><p>SECRET</p></note>`),
	"another unit's box": aidWith(`<dsc><c audience="internal"><did><container id="b">SECRET</container></did></c>
		<c><did><container parent="b">OPEN1</container></did></c></dsc>`),
	"donors": aidWith(`<did><origination label="source"><persname>SECRET, Ida</persname></origination></did><acqinfo><p>OPEN1</p></acqinfo>
		<controlaccess><persname role="fmo">SECRET, Ida</persname><persname role="dnr">SECRET, Tom</persname>
		<persname role="donor" audience="external">OPEN2</persname></controlaccess>`),
	"status under a label": aidWith(`<dsc><c><did><unittitle>SECRET</unittitle><note label="Estado de publicación">Borrador</note></did></c>
		<c>` + secretUnit + `<odd><head>Publication status</head><p>Draft</p></odd></c><c>` + secretUnit + `<odd type="publicationStatus"/></c></dsc>`),
	"labels for staff": aidWith(`<did><physloc label="Staff only">SECRET</physloc><unitid type="internal">OPEN1</unitid></did>
		<odd type="archivistNote">SECRET</odd><processinfo><head>Internal notes</head><p>SECRET</p></processinfo>
		<descgrp type="internal"><odd>SECRET</odd></descgrp><scopecontent type="internal">SECRET</scopecontent><scopecontent><head>Private papers</head><p>OPEN2</p></scopecontent>
		<accessrestrict><legalstatus type="private">OPEN3</legalstatus></accessrestrict>`),
	"donors in other words": aidWith(`<did><origination localtype="Source of acquisition"><name>SECRET</name></origination>
		<origination><name relator="http://id.loc.gov/vocabulary/relators/dnr.html">SECRET</name><name>Wisconsin OPEN1 (DNR)</name></origination></did>
		<controlaccess><persname role="Donor (dnr)">SECRET</persname><persname>SECRET, Ida (depositor)</persname>
		<persname identifier="SECRET"><part audience="internal">SECRET</part></persname></controlaccess>
		<acqinfo><p>OPEN2 <persname role="donor">SECRET</persname></p><address><addressline>SECRET</addressline></address></acqinfo>`),
	"internal header": `<ead><eadheader audience="internal"><eadid>SECRET</eadid><filedesc><titlestmt><titleproper>SECRET</titleproper></titlestmt>
		<publicationstmt><publisher>SECRET</publisher></publicationstmt></filedesc></eadheader><archdesc><odd>OPEN0</odd></archdesc></ead>`,
	"parts of a header": `<ead><eadheader><eadid audience="internal">SECRET</eadid><filedesc><titlestmt><titleproper>OPEN0</titleproper>
		<author audience="internal">SECRET</author></titlestmt></filedesc></eadheader><archdesc/></ead>`,
	"internal group": `<aids>` + aidWith("") + `<eadgrp audience="internal"><ead><archdesc>` + secretUnit + `</archdesc></ead></eadgrp></aids>`,

	"MARC notes": marcWith(`541  \\$aSECRET`, `541  1\$aOPEN1`, `542  \\$dOPEN2$eSECRET`, `561  0\$aSECRET$uhttp://SECRET.example/`, `561  \\$aOPEN3`,
		`583  1\$aOPEN4$xSECRET`, `590  0\$aSECRET`, `700  1\$aSECRET$4dnr`, `852  \\$jOPEN5$xSECRET`, `856  40$uOPEN6$xSECRET`, `856  40$uSECRET$t1`),
	"MARC donor with an unknown role": marcWith(`700  1\$aSECRET,$einscriber,$eformer owner,$edonor.`, `700  1\$aSECRET$tLetters$edonor and heir`),
	"MARC suppressed":                 marcWith(`942  \\$n0`, "LDR  \n=245  00$aSECRET", `942  \\$n1`, "LDR  \n=245  00$aSECRET", `999  ff$t1`),

	"MODS": modsWith(`<abstract shareable="no">SECRET</abstract><note type="admin">SECRET</note><note displayLabel="Staff only">SECRET</note>
		<note type="administrative history">OPEN1</note><physicalDescription><note type="internal">SECRET</note></physicalDescription>
		<name><namePart>SECRET</namePart><role><roleTerm valueURI="http://id.loc.gov/vocabulary/relators/dnr">Giver</roleTerm></role></name>`),
	"MODS labels": modsWith(`<note type="staffNote">SECRET</note><note displayLabel="Do not publish">SECRET</note>
		<name displayLabel="Donor"><namePart>SECRET</namePart></name><location><url note="staff only">http://SECRET.example/</url></location>
		<identifier type="internal">OPEN1</identifier>`),
	"Dublin Core": `<dc xmlns="http://purl.org/dc/elements/1.1/"><title>OPEN0</title><description shareable="no">SECRET</description>
		<description>OPEN1 <span audience="internal">SECRET</span></description><contributor>Donor: SECRET</contributor></dc>`,
	"CONTENTdm's own flag": `<metadata><record><title>OPEN0</title><cdmid>1</cdmid></record><record><title>SECRET</title><Suppress>yes</Suppress></record></metadata>`,
	"Calm's other marks": `<DScribeDatabase><DScribeRecord><RefNo>SECRET1</RefNo><CatalogueStatus/></DScribeRecord>
		<DScribeRecord><RefNo>OPEN0</RefNo><CatalogueStatus>Catalogued</CatalogueStatus></DScribeRecord>
		<DScribeRecord><RefNo>SECRET2</RefNo><CatalogueStatus>Catalogued</CatalogueStatus><Transmission>No</Transmission></DScribeRecord>
		<DScribeRecord><RefNo>SECRET3</RefNo><CatalogueStatus>Catalogued</CatalogueStatus><Publish>No</Publish></DScribeRecord></DScribeDatabase>`,
	"MODS draft": modsWith("") + `<mods><title>SECRET</title><note type="publicationStatus">Draft</note></mods>`,
	"DSpace": `<dublin_core><dcvalue element="title">OPEN0</dcvalue><dcvalue element="description" qualifier="provenance">SECRET</dcvalue>
		<dcvalue element="description" qualifier="internal">SECRET</dcvalue><dcvalue element="contributor" qualifier="donor">SECRET</dcvalue>
		<dcvalue element="contributor">SECRET, Ida (donor)</dcvalue></dublin_core>`,
	"CONTENTdm": `<metadata><record><title>OPEN0</title><cdmaccess/></record><record><title>SECRET</title><cdmaccess>staff</cdmaccess></record></metadata>`,
	"Calm": `<DScribeDatabase><DScribeRecord><RefNo>OPEN0</RefNo><CatalogueStatus>Catalogued</CatalogueStatus><Acquisition>SECRET</Acquisition><UserText1>SECRET</UserText1></DScribeRecord>
		<DScribeRecord><RefNo>SECRET</RefNo><CatalogueStatus>Uncatalogued</CatalogueStatus></DScribeRecord>
		<DScribeRecord><AccNo>SECRET</AccNo></DScribeRecord></DScribeDatabase>`,
	"EAC-CPF": agentWith("", `<nameEntry audience="internal" status="authorized"><part>SECRET</part></nameEntry><nameEntry><part>OPEN0</part></nameEntry>`) +
		agentWith(`<control publicationStatus="inProcess"/>`, `<nameEntry><part>SECRET</part></nameEntry>`) +
		agentWith(`<control><recordId>SECRET</recordId></control>`, `<nameEntry audience="internal"><part>SECRET</part></nameEntry>`),

	"status under any heading": "Title,Extent,Stage\nSECRET,1 m,Draft\nOPEN0,1 m,Published\n",
	"a note's own status":      "Title,Notes,Notes audience\nOPEN0,SECRET,internal\nOPEN1,OPEN2,external\n",
	"vague status":             "Title,Extent,Access status\nSECRET,1 m,Confidential\nSECRET too,1 m,Ask\n",
	"flags in a phrase":        "Title,Extent,OK to publish?,Exclude from web\nSECRET,1 m,no,\nSECRET too,1 m,yes,x\nOPEN0,1 m,yes,\n",
	"donors in a table":        "Title,Creator,Role,Contributor,Notes (office use)\nOPEN0,SECRET;OPEN1,donor;author,SECRET (donor),SECRET\n",
	"AtoM's donation":          "legacyId,title,eventTypes,eventActors,eventActorHistories,culture\n2,OPEN0,Creation|Donation,OPEN1|SECRET,OPEN2|SECRET,en\n",
	"ArchivesSpace": `[{"jsonmodel_type":"repository","uri":"/repositories/3","name":"SECRET","publish":false},
		{"jsonmodel_type":"resource","uri":"/repositories/3/resources/1","title":"SECRET","publish":true},
		{"jsonmodel_type":"resource","uri":"/repositories/2/resources/2","title":"OPEN0","publish":true,
		"extents":[{"container_summary":"SECRET","publish":false}],
		"deaccessions":[{"scope":"part","extents":[{"number":"1","extent_type":"linear_feet","container_summary":"Returned to SECRET"}]}],
		"instances":[{"digital_object":{"ref":"/repositories/3/digital_objects/4","_resolved":{"publish":true,"file_versions":[{"file_uri":"SECRET"}]}}}]}]`,
}

func TestEveryFormatWithholdsWhatIsMarked(t *testing.T) {
	open := regexp.MustCompile(`OPEN(?:\d| [\w ]+)`)
	files := maps.Clone(markedFiles)
	cases := filepath.Join("..", "..", "testdata", "cases", "privacy")
	entries, err := os.ReadDir(cases)
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		content, err := os.ReadFile(filepath.Join(cases, entry.Name()))
		if err != nil {
			t.Fatal(err)
		}
		files[entry.Name()] = string(content)
	}
	for name, content := range files {
		t.Run(name, func(t *testing.T) {
			store := newStore(t)
			if outcome := store.try(ingest.Options{PublicOnly: true}, writeFile(t, "in", []byte(content))); len(outcome.Loaded) != 1 {
				t.Fatalf("not loaded: %v", store.notices)
			}
			graph := string(store.export(syntax.NTriples))
			for line := range strings.Lines(graph) {
				if strings.Contains(strings.ToUpper(line), "SECRET") {
					t.Errorf("leaked: %s", line)
				}
			}
			for _, mark := range open.FindAllString(content, -1) {
				if !strings.Contains(graph, mark) {
					t.Errorf("%s is missing", mark)
				}
			}
		})
	}
}

func TestAWorkbookWithholdsWhatItHides(t *testing.T) {
	book := excelize.NewFile()
	header := []string{"Identifier", "Title", "Extent", "Notes"}
	for name, rows := range map[string][][]string{
		// The blank row must not take the next one's mark.
		"Sheet1":     {header, {"A", "OPEN1", "1 m", "SECRET"}, nil, {"B", "SECRET", "2 m"}, {"C", "OPEN2", "4 m"}},
		"Private":    {header, {"D", "OPEN3", "8 m", "OPEN4"}},
		"Staff only": {header, {"E", "SECRET", "16 m"}},
	} {
		_, err := book.NewSheet(name)
		check(t, err)
		for index, row := range rows {
			if row != nil {
				check(t, book.SetSheetRow(name, "A"+strconv.Itoa(index+1), &row))
			}
		}
	}
	check(t, book.SetRowVisible("Sheet1", 4, false))
	check(t, book.SetColVisible("Sheet1", "D", false))
	content, err := book.WriteToBuffer()
	check(t, err)
	path := writeFile(t, "list.xlsx", content.Bytes())

	store := newStore(t)
	wantMetres(t, store.try(ingest.Options{PublicOnly: true}, path), "13.00")
	if graph := string(store.export(syntax.NTriples)); strings.Contains(graph, "SECRET") || !strings.Contains(graph, "OPEN4") {
		t.Errorf("got %s", graph)
	}
	if !store.said(ingest.Warning, `"hidden row" (1)`) {
		t.Errorf("the hidden row is not named: %v", store.notices)
	}
	wantMetres(t, newStore(t).try(ingest.Options{PublicOnly: true, PublicStatuses: []string{"hidden row"}}, path), "15.00")
	wantMetres(t, newStore(t).load(path), "31.00")
}

func wantMetres(t *testing.T, outcome ingest.Outcome, want string) {
	t.Helper()
	if metres := outcome.Total.Columns[outcome.Total.Bar]; metres.Rounded(metres.Total) != want {
		t.Errorf("got %s linear metres, want %s", metres.Rounded(metres.Total), want)
	}
}

func TestAnExtentForStaffCountsOnlyInTheirTotal(t *testing.T) {
	path := writeFile(t, "list.csv", []byte("Identifier,Title,Extent (internal),Extent\nA,Mill,2 m,1 m\nB,Farm,4 m,\n"))
	store := newStore(t)
	wantMetres(t, store.try(ingest.Options{PublicOnly: true}, path), "1.00")
	if !store.said(ingest.Warning, "leaves it out of totals") {
		t.Errorf("no warning: %v", store.notices)
	}
	wantMetres(t, newStore(t).load(path), "5.00")
}

func TestAWithheldFileIsNotListedBesideOthers(t *testing.T) {
	store := newStore(t)
	outcome := store.try(ingest.Options{PublicOnly: true}, writeFile(t, "mill.xml", []byte(aidWith(""))),
		writeFile(t, "clinic.xml", []byte(`<ead><archdesc audience="internal">`+secretUnit+`</archdesc></ead>`)))
	if len(outcome.Loaded) != 1 || outcome.Loaded[0].Name != "mill" || outcome.Withheld != 1 {
		t.Errorf("got %+v", outcome)
	}
}
