package report_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ricograph/ricograph/internal/report"
)

const formulaTitle = "=HYPERLINK(\"é\")\x1b[2J"

func written(t *testing.T, format string, to report.Destination) *bytes.Buffer {
	first := described("a", "F1", "", "1,204.6 linear feet")
	first.Title = formulaTitle
	table := run(t, storeOf(t, first, described("a", "F2", "")), "collections", report.Options{})
	out := new(bytes.Buffer)
	to.Writer = out
	must(0, table.Write(to, format))(t)
	return out
}

func TestCSVHasJustTheRowsUnroundedAndNoFormula(t *testing.T) {
	expectRows(t, must(csv.NewReader(written(t, "csv", report.Destination{})).ReadAll())(t),
		[]string{"source", "title", "identifier", "linearMetres", "record"},
		[]string{"a", "'" + formulaTitle, "F1", "367.16208", base + "record/a/F1"},
		[]string{"a", "F2", "F2", "", base + "record/a/F2"})
	if file := written(t, "csv", report.Destination{IsFile: true}).String(); !strings.HasPrefix(file, "\ufeffsource,") {
		t.Errorf("a file with accents starts %q, which Excel would not read as UTF-8", file[:10])
	}
}

func TestXLSXHasNumbersAsNumbersAndNoFormula(t *testing.T) {
	book := must(excelize.OpenReader(written(t, "xlsx", report.Destination{})))(t)
	if formula := must(book.GetCellFormula("Report", "B2"))(t); formula != "" {
		t.Errorf("the title became the formula %s", formula)
	}
	if title := must(book.GetCellValue("Report", "B2"))(t); !strings.HasPrefix(title, `=HYPERLINK("é")`) {
		t.Errorf("the title is %q", title)
	}
	kind, value := must(book.GetCellType("Report", "D2"))(t), must(book.GetCellValue("Report", "D2"))(t)
	if kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber || value != "367.16208" {
		t.Errorf("the length is %q, of type %d", value, kind)
	}
	if notes := must(book.GetRows("Notes"))(t); notes[1][1] != "367.16208" || !strings.Contains(notes[2][0], "1 with none") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestJSONHasExactNumbersTotalsAndCoverage(t *testing.T) {
	type lengths struct{ LinearMetres json.Number }
	var document struct {
		Rows     []lengths
		Totals   lengths
		Coverage report.Coverage
	}
	must(0, json.Unmarshal(written(t, "json", report.Destination{}).Bytes(), &document))(t)
	if document.Rows[0].LinearMetres != "367.16208" || document.Rows[1].LinearMetres != "" ||
		document.Totals.LinearMetres != "367.16208" || document.Coverage.WithoutShelfLength != 1 {
		t.Errorf("got %+v", document)
	}
}

func TestTableFitsTheTerminalAndSendsItNoCommands(t *testing.T) {
	got := written(t, "table", report.Destination{Width: 76}).String()
	want := `Source  Title            Identifier  Linear metres   Share
──────  ───────────────  ──────────  ─────────────  ──────
a       =HYPERLINK("é"…  F1                 367.16  100.0%  ████████████████
a       F2               F2
──────  ───────────────  ──────────  ─────────────  ──────
Total                                       367.16

Coverage: 1 of 2 top-level records with a shelf length; 1 with none (report collections).
Not read: 0 statements.
`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if strings.Contains(written(t, "table", report.Destination{}).String(), "\x1b") {
		t.Error("an escape character reached the terminal")
	}
}
