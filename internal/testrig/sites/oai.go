package sites

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"html"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// Dialect is one system's way with OAI-PMH.
type Dialect struct {
	Path, Deletions string
	Prefixes        []string
	// Days says that datestamps are no finer.
	Days bool
	// byChange orders lists by the time of change, so that an edit shifts them. Otherwise they go by id.
	byChange bool
	// identifier takes the kind of record and its id.
	identifier string
}

// The dialects. AtoM serves its own at AtoMOAI.Path too.
var (
	AtoMOAI          = Dialect{"/;oai", "no", []string{"oai_dc", "oai_ead"}, false, true, "oai:atom.test:_%[2]d"}
	ArchivesSpaceOAI = Dialect{"/oai", "persistent", []string{"oai_dc", "oai_mods", "oai_ead"}, false, false, "oai:archivesspace//repositories/2/%s/%d"}
	DSpaceOAI        = Dialect{"/oai/request", "transient", []string{"oai_dc", "mods"}, false, false, "oai:dspace.test:123/%[2]d"}
	ContentDMOAI     = Dialect{"/oai/oai.php", "persistent", []string{"oai_dc"}, true, false, "oai:cdm.test:papers/%[2]d"}
)

// pageSize is small, so that a few records take several pages. A page of EAD has one.
const pageSize = 2

// OAI starts a site with a home page and OAI-PMH. The sets are "odd" and "even", by ID.
func OAI(t testing.TB, dialect Dialect, records ...Record) *Site {
	return start(t, records, dialect.serve)
}

func (d Dialect) layout() string {
	if d.Days {
		return time.DateOnly
	}
	return "2006-01-02T15:04:05Z"
}

func (d Dialect) serve(s *Site, w http.ResponseWriter, r *http.Request) {
	if r.URL.Path != d.Path {
		homePage(w, r)
		return
	}
	if key := r.Header.Get("OAI-API-Key"); key != "" && key != Key {
		w.WriteHeader(http.StatusForbidden)
		return
	}
	var body string
	switch verb := r.FormValue("verb"); verb {
	case "Identify":
		granularity := map[bool]string{true: "YYYY-MM-DD", false: "YYYY-MM-DDThh:mm:ssZ"}[d.Days]
		body = fmt.Sprintf("<Identify><deletedRecord>%s</deletedRecord><granularity>%s</granularity></Identify>", d.Deletions, granularity)
	case "ListMetadataFormats":
		for _, prefix := range d.Prefixes {
			body += "<metadataFormat><metadataPrefix>" + prefix + "</metadataPrefix></metadataFormat>"
		}
		body = "<ListMetadataFormats>" + body + "</ListMetadataFormats>"
	case "ListRecords", "ListIdentifiers":
		body = d.list(s, verb, r.Form)
	default:
		body = oaiError("badVerb")
	}
	w.Header().Set("Content-Type", "text/xml")
	// Dublin Core's prefix is declared far above its use.
	fmt.Fprintf(w, `<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:dc="http://purl.org/dc/elements/1.1/">
<responseDate>%s</responseDate><request>%s</request>
%s
</OAI-PMH>`, s.now.Format(time.RFC3339), s.URL, body)
}

func oaiError(code string) string { return `<error code="` + code + `">That cannot be done.</error>` }

// arguments are those of a list's first request, with its offset, or else an error's code.
func (d Dialect) arguments(s *Site, form url.Values) (url.Values, string) {
	if token := form.Get("resumptionToken"); token != "" {
		if len(form) != 2 {
			return nil, "badArgument"
		}
		text, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(token, "+&/"))
		if form, _ = url.ParseQuery(string(text)); err != nil || form.Get("epoch") != strconv.Itoa(s.epoch) {
			return nil, "badResumptionToken"
		}
	}
	for _, name := range []string{"from", "until"} {
		if _, err := time.Parse(d.layout(), form.Get(name)); form.Has(name) && err != nil {
			return nil, "badArgument"
		}
	}
	if !slices.Contains(d.Prefixes, form.Get("metadataPrefix")) {
		return nil, "cannotDisseminateFormat"
	}
	return form, ""
}

func (d Dialect) matching(s *Site, form url.Values) []Record {
	found := s.where(func(record Record) bool {
		stamp := record.changed.Format(d.layout())
		return !record.Draft && (!record.deleted || d.Deletions != "no") && (record.Parent == 0 || form.Get("metadataPrefix") != "oai_ead") &&
			stamp >= form.Get("from") && stamp <= cmp.Or(form.Get("until"), stamp) && form.Get("set") != []string{"odd", "even"}[record.ID%2]
	})
	slices.SortStableFunc(found, func(a, b Record) int {
		if d.byChange {
			return a.changed.Compare(b.changed)
		}
		// Deletions come last.
		return cmp.Or(strings.Compare(fmt.Sprint(a.deleted), fmt.Sprint(b.deleted)), a.ID-b.ID)
	})
	return found
}

func (d Dialect) list(s *Site, verb string, form url.Values) string {
	form, code := d.arguments(s, form)
	if code != "" {
		return oaiError(code)
	}
	found, prefix := d.matching(s, form), form.Get("metadataPrefix")
	if len(found) == 0 {
		return oaiError("noRecordsMatch")
	}
	offset, _ := strconv.Atoi(form.Get("offset")) // The first page has none.
	end := min(offset+pageSize, len(found))
	if prefix == "oai_ead" && verb == "ListRecords" {
		end = min(offset+1, len(found))
	}
	var page strings.Builder
	for _, record := range found[min(offset, end):end] {
		switch {
		case verb == "ListIdentifiers":
			page.WriteString(d.header(s, record))
		case record.deleted:
			page.WriteString("<record>" + d.header(s, record) + "</record>\n")
		case record.Uncached && prefix == "oai_ead":
			page.WriteString(`<error code="cannotDisseminateFormat">Not available for item ` + d.id(record) + ".</error>")
		default:
			page.WriteString("<record>" + d.header(s, record) + "\n<metadata>" + metadata(s, record, prefix) + "</metadata></record>\n")
		}
	}
	token := ""
	if end < len(found) {
		form.Set("offset", strconv.Itoa(end))
		form.Set("epoch", strconv.Itoa(s.epoch))
		token = "+&amp;/" + base64.StdEncoding.EncodeToString([]byte(form.Encode()))
	}
	return fmt.Sprintf("<%[1]s>%[2]s<resumptionToken>%[3]s</resumptionToken></%[1]s>", verb, &page, token)
}

func (d Dialect) id(record Record) string {
	return fmt.Sprintf(d.identifier, listOf(record), record.ID)
}

func (d Dialect) header(s *Site, record Record) string {
	status, set := "", ""
	if record.deleted {
		status = ` status="deleted"`
	}
	if d.byChange {
		set = "<setSpec>" + d.id(s.top(record)) + "</setSpec>"
	}
	return fmt.Sprintf("<header%s><identifier>%s</identifier><datestamp>%s</datestamp>%s</header>", status, d.id(record), record.changed.Format(d.layout()), set)
}

// extent is an element with the record's extent, or nothing.
func extent(record Record, start, end string) string {
	if record.Metres == "" {
		return ""
	}
	return start + record.Metres + " linear metres" + end
}

func metadata(s *Site, record Record, prefix string) string {
	title := html.EscapeString(record.Title)
	switch prefix {
	case "oai_ead":
		return `<ead xmlns="urn:isbn:1-931666-22-9"><eadheader><eadid/></eadheader><archdesc level="fonds">` + unit(s, record, "<dsc>", "</dsc>") + "</archdesc></ead>"
	case "oai_dc":
		return `<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/"><dc:title>` + title + "</dc:title>" +
			extent(record, "<dc:format>", "</dc:format>") + "</oai_dc:dc>"
	}
	return `<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>` + title + "</title></titleInfo>" +
		extent(record, "<physicalDescription><extent>", "</extent></physicalDescription>") + "</mods>"
}

func unit(s *Site, record Record, start, end string) string {
	text := "<did><unittitle>" + html.EscapeString(record.Title) + "</unittitle>" + extent(record, "<physdesc><extent>", "</extent></physdesc>") + "</did>" + start
	for _, child := range s.children(record.ID) {
		if !child.Draft {
			text += `<c level="series">` + unit(s, child, "", "") + "</c>"
		}
	}
	return text + end
}
