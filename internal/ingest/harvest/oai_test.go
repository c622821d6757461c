package harvest

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/testrig/sites"
)

func TestEachDialectThroughChangesAndABreak(t *testing.T) {
	for prefix, dialect := range map[string]sites.Dialect{
		"oai_ead of AtoM": sites.AtoMOAI, "oai_ead": sites.ArchivesSpaceOAI, "mods": sites.DSpaceOAI, "oai_dc": sites.ContentDMOAI,
	} {
		t.Run(prefix, func(t *testing.T) {
			d, site := newDesk(t), sites.OAI(t, dialect, fonds(6)...)
			onRequest(site, "resumptionToken", 1, false, func(w http.ResponseWriter) bool {
				w.Header().Set("Retry-After", "0")
				return answer(http.StatusServiceUnavailable, "")(w)
			})
			d.expect(d.load(Request{Address: site.URL}), "63")
			d.expectNotice("503 Service Unavailable; trying again in 0s")
			if entry := d.sources()[0].Harvest; entry.Address != site.URL+dialect.Path || entry.Prefix != strings.Fields(prefix)[0] {
				t.Errorf("the entry is %+v", entry)
			}

			site.Requests()
			site.Put(sites.Record{ID: 2, Title: "Grown", Metres: "66"})
			d.expect(d.refresh(Credentials{}), "127")
			if requests := site.Requests(); dialect.Deletions != "no" && count(requests, "ListRecords") != count(requests, "from=") {
				t.Errorf("more than the changes was asked for: %q", requests)
			}
			site.Delete(1)
			d.expect(d.refresh(Credentials{}), "126")

			site.Put(fonds(7)[2:]...)
			onRequest(site, "resumptionToken", 2, true, hangUp)
			d.expectError(d.refresh(Credentials{}), "broke off after", "resumptionToken=", "the store is as it was")
			d.expect(nil, "126")
			site.Intercept(nil)
			site.Requests()
			d.expect(d.refresh(Credentials{}), "190")
			if first := site.Requests()[1]; !strings.Contains(first, "resumptionToken") {
				t.Errorf("the harvest went on with %s", first)
			}
		})
	}
}

func TestUnpublishedRecordLeavesThoughNoDeletionIsReported(t *testing.T) {
	d, site := newDesk(t), sites.OAI(t, sites.ArchivesSpaceOAI, fonds(3)...)
	d.expect(d.load(Request{Address: site.URL + "/oai"}), "7")
	site.Put(sites.Record{ID: 1, Draft: true})
	d.expect(d.refresh(Credentials{}), "6")
	site.Put(sites.Record{ID: 2, Draft: true})
	onRequest(site, "ListIdentifiers", 1, true, answer(http.StatusOK, `<OAI-PMH><error code="badVerb"/></OAI-PMH>`))
	d.expect(d.refresh(Credentials{}), "4")
}

func TestEditDuringAHarvestSkipsNothing(t *testing.T) {
	for _, deletions := range []string{"no", "persistent"} {
		t.Run(deletions, func(t *testing.T) {
			dialect := sites.AtoMOAI
			dialect.Deletions = deletions
			d, site := newDesk(t), sites.OAI(t, dialect, fonds(5)...)
			onRequest(site, "resumptionToken", 2, false, func(http.ResponseWriter) bool {
				site.Put(sites.Record{ID: 1, Title: "Edited", Metres: "33"})
				return false
			})
			d.expect(d.load(Request{Address: site.URL + dialect.Path}), "63")
		})
	}
}

func TestWhatHappensBetweenABreakAndItsResumptionIsCaught(t *testing.T) {
	for name, c := range map[string]struct {
		happen func(*sites.Site)
		metres string
	}{
		"the token lapses":        {(*sites.Site).Lapse, "31"},
		"a fetched record goes":   {func(site *sites.Site) { site.Delete(1) }, "30"},
		"a fetched record alters": {func(site *sites.Site) { site.Put(sites.Record{ID: 1, Title: "Edited", Metres: "33"}) }, "63"},
	} {
		t.Run(name, func(t *testing.T) {
			d, site := newDesk(t), sites.AtoM(t, fonds(5)...)
			onRequest(site, "resumptionToken", 2, true, answer(http.StatusInternalServerError, "out of memory"))
			d.expectError(d.load(Request{Address: site.URL + "/;oai"}), "after 2 records", "500 Internal Server Error: out of memory")
			site.Intercept(nil)
			c.happen(site)
			d.expect(d.load(Request{Address: site.URL + "/;oai"}), c.metres)
		})
	}
}

func TestUncachedFindingAids(t *testing.T) {
	records := fonds(3)
	records[0].Uncached = true
	d, site := newDesk(t), sites.AtoM(t, records...)
	d.expect(d.load(Request{Address: site.URL, Credentials: Credentials{Token: "for another site"}}), "6")
	d.expectNotice("short of 1 record")
	records[1].Uncached, records[2].Uncached = true, true
	site.Put(records...)
	d.expect(d.refresh(Credentials{}), "6")
	d.expectNotice("its last copy is kept")

	d.Folder += "-other"
	d.expect(d.load(Request{Address: site.URL}), "7")
	if sources := d.sources(); len(sources) != 1 || sources[0].Harvest.Prefix != "oai_dc" {
		t.Errorf("with no EAD at all, the sources are %+v", sources)
	}
}

func TestPartsAreNotAddedToTheirFonds(t *testing.T) {
	records := append(fonds(2), sites.Record{ID: 3, Parent: 1, Title: "Part", Metres: "0.5"}, sites.Record{ID: 4, Parent: 2, Title: "Part", Metres: "1"})
	d, site := newDesk(t), sites.OAI(t, sites.ArchivesSpaceOAI, records...)
	if d.expect(d.load(Request{Address: site.URL + "/oai"}), "3"); d.sources()[0].Records != 4 {
		t.Errorf("got %+v", d.sources())
	}
}

func TestPrefixAndSet(t *testing.T) {
	d, site := newDesk(t), sites.OAI(t, sites.DSpaceOAI, fonds(5)...)
	address := site.URL + sites.DSpaceOAI.Path
	d.expect(d.load(Request{Address: address + "?verb=ListRecords&metadataPrefix=oai_dc&set=odd"}), "21")
	d.expect(d.load(Request{Address: address, Set: "even"}), "31")
	d.expect(d.load(Request{Address: address, Set: "odd", Prefix: "mods"}), "31")
	if sources := d.sources(); len(sources) != 2 || sources[1].Name != "127.0.0.1-odd" || sources[1].Format != "mods" {
		t.Errorf("the sources are %+v", sources)
	}
	d.expectError(d.load(Request{Address: address, Prefix: "ead"}), "cannotDisseminateFormat")
}

func TestListWithNoEndMeetsALimit(t *testing.T) {
	for want, step := range map[string]int{"in a loop": 0, "100 pages in a row": 1} {
		t.Run(want, func(t *testing.T) {
			d, site := newDesk(t), sites.OAI(t, sites.ContentDMOAI, fonds(3)...)
			token := 0
			onRequest(site, "resumptionToken", 1, true, func(w http.ResponseWriter) bool {
				token += step
				return answer(http.StatusOK, fmt.Sprintf("<OAI-PMH><ListRecords><resumptionToken>%d</resumptionToken></ListRecords></OAI-PMH>", token))(w)
			})
			d.expectError(d.load(Request{Address: site.URL}), want)
		})
	}
}

func TestPageThatIsNotWholeLeavesTheSource(t *testing.T) {
	d, site := newDesk(t), sites.OAI(t, sites.AtoMOAI, fonds(3)...)
	d.expect(d.load(Request{Address: site.URL}), "7")
	for page, want := range map[string]string{
		"<OAI-PMH><ListRecords><record>":        "cut short",
		"<OAI-PMH><ListRecords></OAI-PMH>":      "out of place",
		"<OAI-PMH><responseDate/></OAI-PMH>":    "has no ListRecords",
		"<!DOCTYPE html><html>Down for repairs": "not OAI-PMH (a web page)",
	} {
		onRequest(site, "resumptionToken", 1, true, answer(http.StatusOK, page))
		d.expectError(d.refresh(Credentials{}), want)
		d.expect(nil, "7")
	}
	d.Folder += "-other"
	onRequest(site, "ListRecords", 1, true, answer(http.StatusOK, `<OAI-PMH><error code="noRecordsMatch"/></OAI-PMH>`))
	d.expectError(d.refresh(Credentials{}), "gives no records")
}

func TestPageIsCutIntoRecordsAsTheyStand(t *testing.T) {
	page, err := parsePage([]byte("<?xml version='1.0' encoding='ISO-8859-2'?><o:OAI-PMH xmlns:o='o' xmlns:d='far'><o:ListRecords xmlns:d='d'>" +
		"<o:record xmlns:o='own'><d:t>\xb3&nbsp;\x01&#1;<![CDATA[</o:record>]]><br/></d:t></o:record>" +
		"<o:resumptionToken> a&amp;b&#x2F;c&not=1;d </o:resumptionToken></o:ListRecords></o:OAI-PMH>"))
	if err != nil {
		t.Fatal(err)
	}
	list := page.first("ListRecords")
	const want = "<o:record xmlns:d=\"d\" xmlns:o='own'><d:t>ł&nbsp;\x01&#1;<![CDATA[</o:record>]]><br/></d:t></o:record>"
	if got, token := string(list.first("record").standalone()), list.first("resumptionToken").text(); got != want || token != "a&b/c&not=1;d" {
		t.Errorf("got %q and the token %q", got, token)
	}
	if got := string(asUTF8([]byte("é \x93so\x94"))); got != "é “so”" {
		t.Errorf("stray bytes gave %q", got)
	}
}
