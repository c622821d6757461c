package ingest_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/report/annual"
)

const hostileTitle = "=HYPERLINK(1) <script>"

func twoYears(t *testing.T) *testStore {
	s := newStore(t)
	s.loadList("a", on("2023-03-31"), "F1,Mill,2 m of maps", "F2,Guild,3 m")
	s.loadList("a", on("2024-03-31"), "F1,Mill,2.5 m of maps", "F3,"+hostileTitle+",4 m,Draft", "F4,Quay,10 cubic feet", "F5,Tapes,2 GB")
	return s
}

func (s *testStore) annual(options report.Options, format string) []byte {
	s.t.Helper()
	compiled, err := annual.Compile(s.t.Context(), s, options)
	check(s.t, err)
	var out bytes.Buffer
	check(s.t, compiled.Write(report.Destination{Writer: &out}, format))
	return out.Bytes()
}

func TestTheWorkbookHasNumbersAndNoFormulas(t *testing.T) {
	book, err := excelize.OpenReader(bytes.NewReader(twoYears(t).annual(report.Options{Since: "2023-04-01"}, "xlsx")))
	check(t, err)
	defer book.Close()
	figures, titles := map[string]string{}, 0
	for _, sheet := range book.GetSheetList() {
		rows, err := book.GetRows(sheet, excelize.Options{RawCellValue: true})
		check(t, err)
		for i, row := range rows {
			for j, value := range row {
				cell, _ := excelize.CoordinatesToCellName(j+1, i+1)
				if formula, _ := book.GetCellFormula(sheet, cell); formula != "" {
					t.Errorf("%s!%s is a formula", sheet, cell)
				}
				if kind, _ := book.GetCellType(sheet, cell); kind == excelize.CellTypeUnset && value != "" && figures[sheet+": "+row[0]] == "" {
					figures[sheet+": "+row[0]] = value
				} else if value == hostileTitle {
					titles++
				}
			}
		}
	}
	for name, want := range map[string]string{
		"Summary: Shelf length held": "6.5", "Summary: Held on 1 April 2023": "5", "Summary: Changes in the catalogue": "1.5",
		"Summary: Measured by volume": "0.28316846592", "Summary: Digital holdings": "2000000000",
		"Changes: Guild": "-3", "Changes: Total": "1.5", "By material: Cartographic": "2.5", "By material: Total": "6.5", "By status: Unpublished": "4",
	} {
		if figures[name] != want {
			t.Errorf("%s is the number %q, want %s", name, figures[name], want)
		}
	}
	if titles != 2 {
		t.Errorf("the title is text in %d cells, want that of Changes and of Largest collections", titles)
	}
}

func TestThePageStandsAlone(t *testing.T) {
	page := string(twoYears(t).annual(report.Options{Since: "2023", Until: "2023", Feet: true}, "html"))
	for _, want := range []string{"<strong>21.33</strong> linear feet", "measured from then", "Held now", "&lt;script&gt;", "10.00 cubic feet", "2024-03-31"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if slices.ContainsFunc([]string{"<script", "<link", "src=", "url("}, func(text string) bool { return strings.Contains(page, text) }) {
		t.Errorf("the page runs or fetches something:\n%s", page)
	}
}

func TestAFirstLoadIsNotGrowth(t *testing.T) {
	s := newStore(t)
	s.loadList("a", ingest.Options{}, "F1,Mill,2 m")
	if page := string(s.annual(report.Options{Since: "2020"}, "html")); !strings.Contains(page, "<strong>Not known</strong>") {
		t.Errorf("the page gives a change:\n%s", page)
	}
}
