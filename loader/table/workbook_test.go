package table_test

import (
	"archive/zip"
	"bytes"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
	"github.com/ricograph/ricograph/loader/table"
)

func must[Value any](t *testing.T) func(Value, error) Value {
	return func(value Value, err error) Value {
		t.Helper()
		check(t, err)
		return value
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// surveyWorkbook has a sheet of prose, two of holdings, and a hidden copy.
func surveyWorkbook(t *testing.T) []byte {
	book := excelize.NewFile()
	check(t, book.SetCellValue("Sheet1", "A1", "Measured in March"))
	for _, name := range []string{"North", "South", "Old"} {
		must[int](t)(book.NewSheet(name))
		for index, row := range [][]any{
			{"Title", "Date", "Linear feet", "Extent", "Identifier"},
			{name + " mill", time.Date(1962, 3, 4, 0, 0, 0, 0, time.UTC), 1.125, 2.25, 39002012345678},
			{name + " farm", 1938, 0.30000000000000004},
		} {
			check(t, book.SetSheetRow(name, "B"+strconv.Itoa(2*index+2), &row))
		}
		for cell, style := range map[string]*excelize.Style{
			"C4": {NumFmt: 15}, "D4": {NumFmt: 1}, "E4": {CustomNumFmt: new(`0" m"`)}, "F4": {NumFmt: 1},
		} {
			check(t, book.SetCellStyle(name, cell, cell, must[int](t)(book.NewStyle(style))))
		}
	}
	check(t, book.SetSheetVisible("Old", false))
	return must[*bytes.Buffer](t)(book.WriteToBuffer()).Bytes()
}

func TestWorkbook(t *testing.T) {
	sink := readertest.Read(t, table.Format, readertest.Bytes("f.xlsx", surveyWorkbook(t)))
	if len(sink.Records) != 4 {
		t.Fatalf("got %d records", len(sink.Records))
	}
	readertest.WantRecord(t, sink.Records[0], &loader.Record{
		ID: "39002012345678", Identifiers: []string{"39002012345678"},
		Kind: loader.KindSet, Title: "North mill", Dates: []loader.Date{{Text: "1962-03-04"}},
		Extents: []loader.Statement{{Text: "1.125 linear feet", DecimalPoint: true}, {Text: "2.25 m", Restates: true}},
	})
	if last := sink.Records[3]; last.Position.String() != "f.xlsx [South]: row 6" || last.Extents[0].Text != "0.3 linear feet" {
		t.Errorf("got %+v", last)
	}
	readertest.WantMessages(t, sink.Information, "[North]: columns used", "[South]: columns used", "Sheet1, Old")
	readertest.WantMessages(t, sink.Warnings, "2 sheets are loaded")
}

func TestWorkbookRefusals(t *testing.T) {
	var swollen bytes.Buffer
	archive := zip.NewWriter(&swollen)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: 3 << 30})
	check(t, err)
	check(t, archive.Close())
	whole := surveyWorkbook(t)
	for want, file := range map[string]loader.File{
		"damaged, cut short":        readertest.Bytes("f.xlsx", whole[:len(whole)/2]),
		"unpacks to over the limit": readertest.Bytes("f.xlsx", swollen.Bytes()),
		"save it as xlsx or CSV":    readertest.Bytes("f.xls", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00\x00\x00\x00\x00\x00\x00\x00"),
	} {
		if _, err := table.Format.Detect(file, loader.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
