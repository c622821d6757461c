package server

import (
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/net/html"
)

const millPapers = `<ead><eadheader><eadid>mill</eadid><filedesc><titlestmt><titleproper>Guide to the mill papers</titleproper></titlestmt></filedesc></eadheader>
<archdesc level="fonds"><did><unittitle>Mill papers</unittitle><unitid>M1</unitid><physdesc><extent>2 linear metres</extent></physdesc>
 <repository><corpname>Vale Record Office</corpname></repository>
 <origination><persname authfilenumber="http://viaf.example/111">Hale, Ann</persname></origination><physloc>Strongroom 2</physloc></did>
 <bioghist><p>Ann Hale ran the mill from 1920.</p></bioghist>
 <scopecontent><p>Accounts and letters of the mill, with much on the great flood of 1947 and on the rebuilding of the weir.</p></scopecontent>
 <arrangement><p>By year.</p></arrangement>
 <relatedmaterial><p>See <extref href="http://vale.example/weir">the weir papers</extref> and <extref href="javascript:x()">a script</extref>.</p></relatedmaterial>
 <dsc><c id="c1" level="item"><did><unittitle>Photograph of the wheel</unittitle><container type="box">7</container>
  <origination><persname authfilenumber="http://viaf.example/222">Hale, Ann</persname></origination>
  <dao href="https://vale.example/wheel.jpg" title="The wheel"/><dao href="file:///scans/wheel.tif"/><dao href="//vale.example/back.jpg"/></did>
  <controlaccess><persname role="addressee">Reed, Tom</persname></controlaccess></c></dsc></archdesc></ead>`

// millAgents is an authority record, and another IRI of its agent.
const millAgents = `PREFIX rico: <https://www.ica.org/standards/RiC/ontology#> PREFIX owl: <http://www.w3.org/2002/07/owl#>
<urn:x:hale> a rico:Person ; owl:sameAs <http://viaf.example/111> ; rico:date "1890-1961" ; rico:hasOrHadSpouse <urn:x:john> .
<urn:x:john> a rico:Person ; rico:name "Hale, John" .`

// linkTo finds where a page's link with some text leads.
func (a answer) linkTo(text string) string {
	a.tb.Helper()
	found := regexp.MustCompile(`href="([^"]*)"[^>]*>` + regexp.QuoteMeta(text) + `<`).FindStringSubmatch(a.body)
	if found == nil {
		a.tb.Fatalf("%s has no link %q:\n%s", a.request, text, a.body)
	}
	return html.UnescapeString(found[1])
}

func TestPagesShowTheWholeDescription(t *testing.T) {
	server := start(t, storeOf(t, fileOf(t, "mill.xml", millPapers), fileOf(t, "agents.ttl", millAgents)), Options{})
	fonds := server.page(server.page("/").linkTo("Mill papers"))
	fonds.words().want(http.StatusOK, "Fonds M1", "Location Strongroom 2", "Arrangement By year.", "Related material", "a script", "Finding aid Guide to the mill papers")
	if address := fonds.linkTo("the weir papers"); address != "http://vale.example/weir" {
		t.Errorf("related material leads to %s", address)
	}
	item := server.page(fonds.linkTo("Photograph of the wheel"))
	item.words().want(http.StatusOK, "Digital objects The wheel https://vale.example/wheel.jpg file:///scans/wheel.tif //vale.example/back.jpg", "Box 7", "Addressee Reed, Tom")
	if address := item.linkTo("The wheel"); address != "https://vale.example/wheel.jpg" || strings.Count(item.body, `class="outside"`) != 1 {
		t.Errorf("the digital object leads to %s, in %s", address, item.body)
	}
	server.page(item.linkTo("Box 7")).words().want(http.StatusOK, "Records 1 Photograph of the wheel")
	server.page(fonds.linkTo("Strongroom 2")).words().want(http.StatusOK, "Records 1 Mill papers")
	server.page(fonds.linkTo("Guide to the mill papers")).words().want(http.StatusOK, "Finding aid", "Describes Mill papers").without("Shelf length")

	for _, address := range []string{fonds.linkTo("Hale, Ann"), "/resource?iri=urn:x:hale"} {
		agent := server.page(address)
		agent.words().want(http.StatusOK, "Hale, Ann Person 1890-1961", "History Ann Hale ran the mill", "Spouse Hale, John", "Records 1 Mill papers Creator").without("wheel")
		agent.want(http.StatusOK, `href="http://viaf.example/111"`)
	}
	server.page("/search?q=flood").words().want(http.StatusOK, "1 result Mill papers", "much on the great flood of 1947")
	server.page("/search?q=mill+papers").words().want(http.StatusOK, "Mill papers Fonds").without("Guide")
	server.page("/search?q=reed").words().want(http.StatusOK, "results Reed, Tom Person")
	server.page("/").words().want(http.StatusOK, "Top-level records 1 Records loaded 2")
	for address, page := range crawl(server, "/reports/", "/query?format", "/sparql") {
		if strings.HasPrefix(address, "/query?") && regexp.MustCompile("Instantiation|sameAs|FindingAid|text%3Aquery|infer=true").MatchString(address) && !strings.Contains(page, "<table") {
			t.Errorf("the example finds nothing: %s", address)
		}
	}
}

func TestTheQueryPageOffersInferenceAndThePlan(t *testing.T) {
	server := start(t, storeOf(t, fileOf(t, "mill.xml", millPapers)), Options{})
	address := "/query?query=" + url.QueryEscape(`SELECT ?title { [] rico:isCreatorOf/rico:title ?title }`)
	plain := server.page(address).want(http.StatusOK, "nothing matched")
	inferred := server.page(plain.linkTo("Run it with inference")).want(http.StatusOK, "Mill papers", "checked> Use inference")
	server.get(inferred.linkTo("CSV")).want(http.StatusOK, "Mill papers")
	server.get(inferred.linkTo("JSON")).want(http.StatusOK, "Mill papers")
	server.page("/query?query="+url.QueryEscape(`ASK { [] rico:isCreatorOf [] }`)).want(http.StatusOK, "Run it with inference")
	server.page("/query?query=" + url.QueryEscape(`SELECT * { ?s rico:isCreatorOf <urn:x:none> }`)).want(http.StatusOK).without("Run it with inference")
	server.page("/query?plan=true&query="+url.QueryEscape(`SELECT * { ?s rico:title ?title }`)).want(http.StatusOK, "<h2>Plan</h2>", "?title")
}
