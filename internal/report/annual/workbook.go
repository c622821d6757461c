package annual

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/cockroachdb/apd/v3"
	"github.com/xuri/excelize/v2"

	"github.com/ricograph/ricograph/internal/report"
)

const (
	summarySheet = "Summary"
	accent       = "1D5C55"
	// Widths are in characters, and heights in points.
	narrowestColumn, widestColumn, lineHeight = 12, 60, 15
	// headingRow follows a sheet's title and its lead.
	headingRow = 3
	// mostCharted is the most bars that stay readable.
	mostCharted = 15

	lengthFormat, signedFormat, countFormat = "#,##0.00", "+#,##0.00;-#,##0.00;0.00", "#,##0"
)

// look is how a cell is shown.
type look struct {
	format                                string
	title, heading, bold, right, indented bool
}

// workbook keeps the first error, after which nothing is sent.
type workbook struct {
	*excelize.File
	styles map[look]int
	err    error
}

func (w *workbook) check(err error) {
	if w.err == nil {
		w.err = err
	}
}

func (r *Return) writeWorkbook(out io.Writer) (err error) {
	w := &workbook{File: excelize.NewFile(), styles: map[look]int{}}
	defer func() { err = errors.Join(err, w.Close()) }()
	w.check(w.SetSheetName(w.GetSheetName(0), summarySheet))
	w.writeSummary(r)
	for _, section := range r.Sections {
		w.writeSection(section)
	}
	if w.err != nil {
		return w.err
	}
	return w.Write(out)
}

func (w *workbook) style(as look) int {
	id, known := w.styles[as]
	if known {
		return id
	}
	style := &excelize.Style{Font: &excelize.Font{Bold: as.bold}, Alignment: &excelize.Alignment{Vertical: "top", WrapText: !as.title}}
	switch {
	case as.title:
		style.Font = &excelize.Font{Bold: true, Size: 16, Color: accent}
	case as.heading:
		style.Font, style.Fill = &excelize.Font{Bold: true, Color: "FFFFFF"}, excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{accent}}
	}
	style.Font.Family, style.Font.Size = "Calibri", max(style.Font.Size, 11)
	if as.indented {
		style.Alignment.Horizontal, style.Alignment.Indent = "left", 1
	}
	if as.right {
		style.Alignment.Horizontal = "right"
	}
	if as.format != "" {
		style.CustomNumFmt = &as.format
	}
	id, err := w.NewStyle(style)
	w.check(err)
	w.styles[as] = id
	return id
}

func (w *workbook) place(sheet string, column, row int, as look) string {
	name, err := excelize.CoordinatesToCellName(column+1, row)
	w.check(errors.Join(err, w.SetCellStyle(sheet, name, name, w.style(as))))
	return name
}

// text is stored as a string, which a spreadsheet never takes for a formula.
func (w *workbook) text(sheet string, column, row int, text string, as look) {
	if name := w.place(sheet, column, row, as); text != "" {
		w.check(w.SetCellStr(sheet, name, text))
	}
}

func (w *workbook) number(sheet string, column, row int, number *apd.Decimal, as look) {
	value, err := number.Float64()
	w.check(errors.Join(err, w.SetCellFloat(sheet, w.place(sheet, column, row, as), value, -1, 64)))
}

// paragraph spans some columns of a width. A merged cell does not grow to fit its text.
func (w *workbook) paragraph(sheet string, row, columns, width int, text string) {
	w.text(sheet, 0, row, text, look{})
	w.check(w.MergeCell(sheet, fmt.Sprint("A", row), w.place(sheet, columns-1, row, look{})))
	w.check(w.SetRowHeight(sheet, row, float64(min(lineHeight*(1+utf8.RuneCountInString(text)/width), excelize.MaxRowHeight))))
}

func (w *workbook) begin(sheet, title string, widths []int) {
	w.text(sheet, 0, 1, title, look{title: true})
	w.check(w.SetRowHeight(sheet, 1, 2*lineHeight))
	for i, width := range widths {
		column, err := excelize.ColumnNumberToName(i + 1)
		w.check(errors.Join(err, w.SetColWidth(sheet, column, column, float64(width))))
	}
	w.check(w.SetSheetView(sheet, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	w.check(w.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	w.check(w.SetPageLayout(sheet, &excelize.PageLayoutOptions{FitToWidth: new(1), FitToHeight: new(0)}))
}

func (w *workbook) writeSummary(r *Return) {
	const width = 52 + 18 + 20
	w.begin(summarySheet, "Annual return of holdings", []int{52, 18, 20})
	row := 1
	paragraphs := func(texts ...string) {
		for _, text := range texts {
			if text != "" {
				row++
				w.paragraph(summarySheet, row, 3, width, text)
			}
		}
	}
	heading := func(text string) {
		row += 2
		for column, text := range []string{text, "", ""} {
			w.text(summarySheet, column, row, text, look{heading: true})
		}
	}
	figures := func(figures ...Figure) {
		for _, figure := range figures {
			row++
			as := look{format: lengthFormat, bold: figure.Sum || figure.Name == "total"}
			if figure.Signed {
				as.format = signedFormat
			} else if figure.Unit == bytesUnit || figure.Unit == countUnit {
				as.format = countFormat
			}
			w.text(summarySheet, 0, row, figure.Label, look{bold: as.bold})
			w.number(summarySheet, 1, row, figure.Number, as)
			w.text(summarySheet, 2, row, figure.Unit, look{indented: true})
		}
	}
	paragraphs(r.Holder, r.Period()+". Prepared on "+spelt(r.Prepared)+".", r.Scope)
	heading("Holdings")
	figures(r.Holdings...)
	if r.Growth != nil {
		figures(*r.Growth)
	}
	heading("The period in figures")
	figures(r.Balance...)
	paragraphs(r.Caveats...)
	heading("Coverage")
	paragraphs(r.Coverage...)
	heading("Method")
	paragraphs(r.Method)
}

func formatOf(table *report.Table, column report.Column) string {
	switch name := strings.ToLower(column.Name); {
	case !strings.Contains(name, "metres") && !strings.Contains(name, "feet"):
		return countFormat
	case isSigned(table):
		return signedFormat
	}
	return lengthFormat
}

func (w *workbook) writeSection(section Section) {
	sheet, table := section.Title, section.Table
	_, err := w.NewSheet(sheet)
	w.check(err)
	widths, whole := make([]int, len(table.Columns)), 0
	for i, column := range table.Columns {
		widths[i] = max(narrowestColumn, len(column.Heading()))
		for _, row := range table.Rows {
			if row[i].Number == nil {
				widths[i] = max(widths[i], utf8.RuneCountInString(row[i].Text))
			}
		}
		widths[i] = min(widths[i]+4, widestColumn)
		whole += widths[i]
	}
	w.begin(sheet, section.Title, widths)
	if lead := strings.TrimSpace(section.Lead + " " + strings.Join(table.Remarks, " ")); lead != "" {
		w.paragraph(sheet, 2, len(widths), whole, lead)
	}
	last := headingRow + len(table.Rows)
	for i, column := range table.Columns {
		heading, as := column.Heading(), look{format: formatOf(table, column)}
		if column.Name == "bytes" {
			heading = "Bytes"
		}
		w.text(sheet, i, headingRow, heading, look{heading: true, right: column.Numeric})
		for at, row := range table.Rows {
			if row[i].Number != nil {
				w.number(sheet, i, headingRow+1+at, row[i].Number, as)
			} else {
				w.text(sheet, i, headingRow+1+at, row[i].Text, look{})
			}
		}
		if as.bold = true; column.Total != nil {
			w.text(sheet, 0, last+1, "Total", look{bold: true})
			w.number(sheet, i, last+1, column.Total, as)
		}
	}
	w.check(w.SetPanes(sheet, &excelize.Panes{Freeze: true, YSplit: headingRow, TopLeftCell: fmt.Sprint("A", headingRow+1), ActivePane: "bottomLeft"}))
	if len(table.Rows) == 0 && !table.HasTotals() {
		w.text(sheet, 0, last+1, "None.", look{})
	} else if section.Chart && len(table.Rows) > 0 {
		w.chart(sheet, table)
	}
}

// chart goes beside a long table, and beneath a short one.
func (w *workbook) chart(sheet string, table *report.Table) {
	bars := min(len(table.Rows), mostCharted)
	cells := func(column int) string {
		return fmt.Sprintf("'%s'!$%c$%d:$%[2]c$%[4]d", sheet, 'A'+column, headingRow+1, headingRow+bars)
	}
	anchor := fmt.Sprint("A", headingRow+len(table.Rows)+3)
	if len(table.Rows) > bars {
		anchor = fmt.Sprintf("%c%d", 'B'+len(table.Columns), headingRow+1)
	}
	ink := excelize.Font{Color: "1F2826"}
	w.check(w.AddChart(sheet, anchor, &excelize.Chart{
		Type: excelize.Bar,
		Series: []excelize.ChartSeries{{
			Name: fmt.Sprintf("'%s'!$%c$%d", sheet, 'A'+table.Bar, headingRow), Categories: cells(0), Values: cells(table.Bar),
			Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{accent}},
		}},
		Title:      excelize.ChartTitle{Paragraph: []excelize.RichTextRun{{Text: table.Columns[table.Bar].Heading(), Font: &ink}}},
		Legend:     excelize.ChartLegend{Position: "none"},
		VaryColors: new(false), GapWidth: new(uint(50)),
		Dimension: excelize.ChartDimension{Width: 640, Height: uint(120 + 28*bars)},
		XAxis:     excelize.ChartAxis{ReverseOrder: true, Font: ink},
		YAxis:     excelize.ChartAxis{MajorGridLines: true, Font: ink, NumFmt: excelize.ChartNumFmt{CustomNumFmt: "General"}},
	}))
}
