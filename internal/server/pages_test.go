package server

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"github.com/ricograph/ricograph/internal/backend"
)

// crawl follows every link from the overview but those that start as skipped, and returns the pages by address.
// It fails for a broken link, a link off the site that is not marked or not to the web, and anything that the content policy would block.
func crawl(server *running, skipped ...string) map[string]string {
	server.Helper()
	pages, queue := map[string]string{}, []string{"/", "/search?q=a"}
	for seen := map[string]bool{}; len(queue) > 0; queue = queue[1:] {
		address, _, _ := strings.Cut(queue[0], "#")
		if seen[address] || address == "" || slices.ContainsFunc(skipped, func(start string) bool { return strings.HasPrefix(address, start) }) {
			continue
		}
		seen[address] = true
		got := server.page(address)
		if got.status == http.StatusSeeOther {
			got = server.page(got.header.Get("Location"))
		}
		got.want(http.StatusOK).wantHeader("Content-Security-Policy", contentPolicy)
		if !strings.HasPrefix(got.header.Get("Content-Type"), "text/html") || got.header.Get("Content-Disposition") != "" {
			continue
		}
		pages[address] = got.body
		// A narrowed or sorted report has links of the same sorts as the plain one.
		if links := linksIn(got); !strings.HasPrefix(address, "/reports/") || !strings.Contains(address, "?") {
			queue = append(queue, slices.DeleteFunc(links, func(link string) bool { return strings.Contains(link, "sort=") && address != "/reports/largest" })...)
		}
	}
	return pages
}

func linksIn(got answer) (links []string) {
	for node := range must(html.Parse(strings.NewReader(got.body))).Descendants() {
		if node.Type == html.ElementNode && (node.Data == "style" || node.Data == "marquee" || node.Data == "script" && node.FirstChild != nil) {
			got.tb.Errorf("%s has an inline %s", got.request, node.Data)
		}
		for _, attribute := range node.Attr {
			isLink := attribute.Key == "href" || attribute.Key == "src"
			if attribute.Key == "href" && slices.Contains(node.Attr, html.Attribute{Key: "class", Val: "outside"}) && webAddress.MatchString(attribute.Val) {
				continue
			}
			if attribute.Key == "style" || strings.HasPrefix(attribute.Key, "on") || isLink && !ownAddress.MatchString(attribute.Val) {
				got.tb.Errorf("%s has %s=%q", got.request, attribute.Key, attribute.Val)
			} else if isLink {
				links = append(links, attribute.Val)
			}
		}
	}
	return links
}

var (
	ownAddress = regexp.MustCompile(`^(/$|/[^/\\]|#[a-z])`)
	webAddress = regexp.MustCompile(`^https?://[^/]`)
	markup     = regexp.MustCompile(`(<[^>]*>|\s)+`)
)

// words leaves a page's text alone, with single spaces.
func (a answer) words() answer {
	a.body = html.UnescapeString(markup.ReplaceAllString(a.body, " "))
	return a
}

// checkSamplePages is what the pages must show of the sample archive, on any store.
func checkSamplePages(server *running, skipped ...string) {
	pages := crawl(server, skipped...)
	for _, address := range []string{"/id/record/kestrel-bay/5", "/id/record/tern-island-ferry/first-log", "/reports", "/sources"} {
		if pages[address] == "" {
			server.Errorf("no link leads to %s", address)
		}
	}
	server.page("/").words().want(http.StatusOK, "16.80 linear metres", "Textual records 12.95 m 77.1%", fondsTitle+" 12.50 m",
		"3 of 5 top-level records", "Stated at the top 2", "not in full 1", "not in the total 2", "could not be read 0", "Records loaded 15")
	server.page("/id/record/kestrel-bay/1").words().want(http.StatusOK, "Fonds F12 1887-1974", "12.5 m of textual records. - 340 photographs",
		"12.5 metres Textual records Counted", "20 x 25 cm Not a quantity", "12.50 linear metres", "kestrel-bay.csv, row 2",
		"Contents 3 Minutes Series F12-1 1887-1974 4.2 m of textual records (61 volumes) Accounts and harbour dues")
	server.page("/id/record/kestrel-bay/2").words().want(http.StatusOK, "Covered It is already within the shelf length stated by "+fondsTitle, "61 Volumes Counted")
	server.page("/id/record/kestrel-bay/5").words().want(http.StatusOK, "Collections "+fondsTitle+" Plans and photographs Soundings")
	server.page("/id/record/kestrel-bay/11").words().want(http.StatusOK, "Draft or internal", "No quantity", "None is stated")
	server.page("/search?q=MINUTE").words().want(http.StatusOK, "3 results Minutes Series", "Minute books", "Minutes, accounts", "In "+fondsTitle)
	server.page("/search?q=soundings").words().want(http.StatusOK, "In "+fondsTitle+" › Plans and photographs")
	server.page("/search?q=f12").words().want(http.StatusOK, "5 results "+fondsTitle)
	server.page("/search?q=trust+kestrel").words().want(http.StatusOK, fondsTitle)
	server.page("/search?q=women’s").words().want(http.StatusOK, "2 results", "Institute Agent")
	server.page("/search?q=.*").words().want(http.StatusOK, "Nothing has all")
	server.page("/id/source/kestrel-bay").want(http.StatusSeeOther).wantHeader("Location", "/reports/collections?source=kestrel-bay")
	server.page("/id/record/kestrel-bay/99").want(http.StatusNotFound, "Nothing is here")
	server.get("/id/record/kestrel-bay/99").want(http.StatusNotFound)
	server.get("/id/source/kestrel-bay").want(http.StatusOK, "Regatta ephemera").without("Ferry")
	for _, mediaType := range []string{"text/turtle", "application/ld+json", "application/rdf+xml"} {
		graphIn(server.get("/id/record/kestrel-bay/1", "Accept", mediaType).want(http.StatusOK, fondsTitle, "340 photographs : b").without("Regatta"))
	}
	for address, page := range pages {
		if strings.HasPrefix(address, "/query?") && strings.Contains(address, "rico%3Atitle+%3Ftitle") && !strings.Contains(page, "<table") {
			server.Errorf("the example finds nothing: %s", address)
		}
	}
}

func TestSamplePages(t *testing.T) { checkSamplePages(start(t, storeOf(t, sampleFolder), Options{})) }

func TestBeforeAnyStoreExists(t *testing.T) {
	store := storeOf(t)
	server := start(t, store, Options{})
	if pages := crawl(server); !strings.Contains(pages["/"], "No records are loaded yet") || !strings.Contains(pages["/sources"], "ricograph load") {
		t.Errorf("the overview is %s", pages["/"])
	}
	server.wantAsk("?s ?p ?o", "false")
	server.get("/healthz").want(http.StatusOK)
	load(t, store, "", sampleFolder)
	server.page("/").want(http.StatusOK, "16.80")
}

func TestCatalogueTextStaysText(t *testing.T) {
	const text = `</textarea><marquee onstart=x()>'><script>x()</script>`
	store := storeOf(t,
		fileOf(t, "a&b #1.csv", "legacyId,parentId,identifier,title,levelOfDescription,extentAndMedium,repository,scopeAndContent,eventDates,eventActors\n"+
			strings.ReplaceAll("a/b?c#d,,T,T,T,2 m T,T,T,T,T\n..,a/b?c#d,,=1+1,File,T,,,,\n", "T", text)),
		fileOf(t, "foreign.ttl", `PREFIX rico: <https://www.ica.org/standards/RiC/ontology#>
			<javascript:x()> a rico:RecordSet ; rico:title "</title><marquee>" ; rico:recordResourceExtent "1 m" ; rico:hasCreator <data:text/html,x>, [] .`))
	server := start(t, store, Options{})
	if pages := crawl(server); pages["/resource?iri=javascript%3Ax%28%29"] == "" {
		t.Error("no link leads to the record with a foreign IRI")
	}
	for _, path := range []string{"/search?q=", "/query?query=", "/reports/collections?within=", "/resource?iri=", "/id/", "/reports/"} {
		linksIn(server.page(path + url.QueryEscape(text)))
	}
	server.page("/").words().want(http.StatusOK, text)
	server.get("/query?format=csv&query="+url.QueryEscape(someTitles)).want(http.StatusOK, "\n'=1+1\n")
}

func TestIRIsUnderAnotherBase(t *testing.T) {
	for base, address := range map[string]string{
		"https://data.example/archive/": "/archive/record/kestrel-bay/1",
		"https://data.example/":         "/record/kestrel-bay/1",
		"https://data.example/query/":   "/resource?iri=https%3A%2F%2Fdata.example%2Fquery%2Frecord%2Fkestrel-bay%2F1",
		"urn:archive:":                  "/resource?iri=urn%3Aarchive%3Arecord%2Fkestrel-bay%2F1",
	} {
		store := storeOf(t)
		load(t, store, base, sampleFolder)
		server := start(t, store, Options{})
		server.page("/").want(http.StatusOK, `href="`+address+`"`)
		server.page(address).want(http.StatusOK, fondsTitle)
		server.get(address).want(http.StatusOK, "<"+base+"record/kestrel-bay/1>")
	}
}

func TestOddRecords(t *testing.T) {
	server := start(t, storeOf(t), writable)
	server.update(`BASE <`+backend.DefaultBase+`> INSERT DATA {
		<café> a rico:RecordSet ; rico:title "Société générale"@fr ; rico:isDirectlyIncludedIn <loop> .
		<loop> a rico:RecordSet ; rico:isDirectlyIncludedIn <café>, [] ; rico:directlyIncludes [] ; rico:hasExtent [ rico:quantity "many" ] }`, bearer...).
		want(http.StatusNoContent)
	server.page("/id/caf%C3%A9").words().want(http.StatusOK, "Untitled Société générale")
	server.page("/id/loop").words().want(http.StatusOK, "Not read", "Unnamed")
	checkSearchBeyondASCII(server)
}

func checkSearchBeyondASCII(server *running) {
	server.update(`INSERT DATA { GRAPH <urn:x:letters> { <urn:x:bank> a rico:RecordSet ; rico:title "Crédit à Москва"@fr } }`, bearer...).want(http.StatusNoContent)
	for _, text := range []string{"CREDIT a", "CRÉDIT", "cre\u0301dit", "москва"} {
		server.page("/search?q="+url.QueryEscape(text)).want(http.StatusOK, "Crédit à Москва")
	}
}

func TestLongListsArePaged(t *testing.T) {
	rows := "legacyId,parentId,title,levelOfDescription,extentAndMedium,repository\ntop,,Letters,Fonds,,Archive\n"
	for i := 1; i <= 1020; i++ {
		rows += fmt.Sprintf("%d,top,Letter no. %d.,File,1 cm,\n", i, i)
	}
	server := start(t, storeOf(t, fileOf(t, "long.csv", rows)), Options{})
	server.page("/id/record/long/top?page=2").want(http.StatusOK, "page=1#list", "page=3#list").words().
		want(http.StatusOK, "51–100 of 1,020", "no. 51.", "no. 100.").without("no. 50.", "no. 101.")
	server.page("/id/record/long/top?page=99").words().want(http.StatusOK, "1,001–1,020 of 1,020", "no. 1020.")
	server.page("/reports/explain?within=Letters&page=3").words().want(http.StatusOK, "101–150 of 1,020 rows. Total of all: 10.20", "no. 150.").without("no. 151.")
	server.page("/search?q=letter").words().want(http.StatusOK, "1–25 of more than 1,000 results. Add a word to narrow them. Letters")
	ranked := "/query?query=" + url.QueryEscape("SELECT ?title { [] rico:rankInSequence ?rank ; rico:title ?title } ORDER BY ?rank")
	server.page(ranked+"&page=2").words().want(http.StatusOK, "51–100 of 1,020 rows", "no. 51.", "no. 100.").without("no. 50.", "no. 101.")
	server.page(ranked+"&page=99").words().want(http.StatusOK, "1,001–1,020 of 1,020 rows", "no. 1001.").without("no. 1000.")
	server.page("/query?query="+url.QueryEscape("SELECT * { ?s ?p ?o }")).words().want(http.StatusOK, "1–50 of more than 2,000 rows")
	server.page("/search?q=letter&page=0").want(http.StatusBadRequest)
}

// A record's page works out for itself why an extent counts, and must agree with the report that the totals follow.
func TestRecordPagesAgreeWithTheExplainReport(t *testing.T) {
	server := start(t, storeOf(t, fileOf(t, "tree.csv", `legacyId,parentId,title,levelOfDescription,extentAndMedium
1,,Top,Fonds,3 boxes
2,1,Upper,Series,2 m (6.6 ft); 2 boxes
3,2,Lower,Subseries,"1 m, 12 maps"
4,3,Lowest,File,"10 cm; 1 box; 2 maps ; 20 x 30 cm"
5,1,Aside,Series,"40 maps; 2 GB"
6,1,Vague,Series,17
`)), Options{})
	var explained struct {
		Rows []struct{ Record, Status, CoveredBy string }
	}
	if err := json.Unmarshal([]byte(server.get("/reports/explain?within=Top").body), &explained); err != nil || len(explained.Rows) < 12 {
		t.Fatalf("%+v, %v", explained, err)
	}
	verdicts := map[string]string{
		"counted": "Counted", "restated": "Restated", "covered by an ancestor": "Covered", "dimension": "Not a quantity", "number without a unit": "Not read",
	}
	want := map[string][]string{}
	for _, row := range explained.Rows {
		if want[row.Record] = append(want[row.Record], verdicts[row.Status]); verdicts[row.Status] == "Covered" {
			want[row.Record] = append(want[row.Record], row.CoveredBy)
		}
	}
	shown := regexp.MustCompile(`class="badge \w+">([^<]*)|stated by <a[^>]*>([^<]*)`)
	for record, want := range want {
		var got []string
		for _, match := range shown.FindAllStringSubmatch(server.page("/resource?iri="+url.QueryEscape(record)).body, -1) {
			got = append(got, match[1]+match[2])
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: the page has %q, and the report %q", record, got, want)
		}
	}
}
