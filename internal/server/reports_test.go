package server

import (
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ricograph/ricograph/internal/report"
)

func TestReportFormats(t *testing.T) {
	server := start(t, storeOf(t, sampleFolder), Options{})
	var document struct {
		Totals   struct{ LinearMetres json.Number }
		Coverage report.Coverage
	}
	if err := json.Unmarshal([]byte(server.get("/reports/linear-metres", "Accept", "*/*").body), &document); err != nil ||
		document.Totals.LinearMetres != "16.798" || document.Coverage.WithoutShelfLength != 2 {
		t.Errorf("got %+v, %v", document, err)
	}
	const rows = "extentType,linearMetres\nTextual records,12.95\nLinear feet,3.048\nLinear metres,0.8\n"
	server.get("/reports/linear-metres", "Accept", "text/csv").want(http.StatusOK, rows)
	server.get("/reports/linear-metres.csv").want(http.StatusOK, rows).wantHeader("Content-Disposition", "attachment; filename=linear-metres.csv")
	book := must(excelize.OpenReader(strings.NewReader(server.page("/reports/linear-metres?format=xlsx").body)))
	defer book.Close()
	if got := must(book.GetCellValue("Report", "B2")); got != "12.95" {
		t.Errorf("the workbook has %q", got)
	}
	server.query(server.get("/reports/linear-metres?format=sparql&source=tern-island-ferry").body).want(http.StatusOK, "3.048").without("12.95")
	server.page("/reports/linear-metres").want(http.StatusOK, "16.80", "77.1%", "Open as SPARQL", "3 of 5 top-level records", `href="/reports/collections"`)
	server.get("/reports").want(http.StatusOK, `"report": "by-decade"`)
	server.get("/reports/linear-metres?format=pdf").want(http.StatusBadRequest, "xlsx")
	server.get("/reports/linear-meters").want(http.StatusNotFound, "linear-metres")
}

func TestReportFilters(t *testing.T) {
	server := start(t, storeOf(t, sampleFolder), Options{})
	for filter, want := range map[string]string{
		"source=kestrel-bay":                          `"linearMetres": 13.75`,
		"source=kestrel-bay&source=tern-island-ferry": `"linearMetres": 16.798`,
		"source=&holder=&within=&unit=&limit=":        `"linearMetres": 16.798`,
		"within=F31":                                  `"linearMetres": 1.25`,
		"source=tern-island-ferry&unit=feet":          `"linearFeet": 10`,
		"estimate":                                    "estimatedMetres",
		"limit=1":                                     `"omittedRows": 2`,
	} {
		server.get("/reports/linear-metres?"+filter).want(http.StatusOK, want)
	}
	// None of these may give a total, which would be taken for the narrower one.
	for filter, status := range map[string]int{
		"sorce=kestrel-bay": http.StatusBadRequest, "within=F31&within=F12": http.StatusBadRequest, "within=F31;x": http.StatusBadRequest,
		"unit=yards": http.StatusBadRequest, "limit=-1": http.StatusBadRequest, "estimate=perhaps": http.StatusBadRequest,
		"source=kestrel": http.StatusNotFound, "holder=nobody": http.StatusNotFound, "within=F99": http.StatusNotFound,
	} {
		server.get("/reports/linear-metres?" + filter).want(status)
		server.page("/reports/linear-metres?"+filter).want(status, `role="alert"`).without("<table")
	}
	server.page("/reports/collections?source=kestrel-bay&holder=kestrel+bay+archives").want(http.StatusOK,
		`value="kestrel-bay" selected`, `value="Kestrel Bay Archives" selected`, "/reports/collections?holder=kestrel&#43;bay&#43;archives&amp;source=kestrel-bay",
		"format=csv&amp;holder=kestrel&#43;bay&#43;archives&amp;source=kestrel-bay")
}

func TestReportsCanBeSorted(t *testing.T) {
	server := start(t, storeOf(t, sampleFolder), Options{})
	for order, want := range map[string]string{"linearMetres": "F31 MS 208 F12 C4 C9", "-linearMetres": "F12 MS 208 F31 C4 C9", "identifier": "C4 C9 F12 F31 MS 208"} {
		var document struct{ Rows []struct{ Identifier string } }
		err := json.Unmarshal([]byte(server.get("/reports/collections?sort="+order).body), &document)
		var got []string
		for _, row := range document.Rows {
			got = append(got, row.Identifier)
		}
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("by %s: got %v, %v", order, got, err)
		}
	}
}

func TestOwnReports(t *testing.T) {
	bank := must(report.OpenBank(fileOf(t, "own.rq", "# tag: titled\n# One record's title.\nSELECT ?title { [] rico:identifier {{.Code}} ; rico:title ?title }\n")))
	server := start(t, storeOf(t, sampleFolder), Options{Bank: bank})
	server.page("/reports").want(http.StatusOK, `href="/reports/titled"`)
	server.page("/reports/titled").want(http.StatusBadRequest, `name="param"`)
	server.page("/reports/titled?param="+url.QueryEscape("Code=F12")).want(http.StatusOK, fondsTitle, `value="Code=F12"`)
}
