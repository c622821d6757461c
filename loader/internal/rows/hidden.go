package rows

import (
	"archive/zip"
	"encoding/xml"
	"io"
	"path"
	"slices"
	"strings"
)

// excelize can tell which columns are hidden only by holding the whole worksheet in memory. This file reads just its start.

// span is a run of columns, counted from 1.
type span struct {
	First  int  `xml:"min,attr"`
	Last   int  `xml:"max,attr"`
	Hidden bool `xml:"hidden,attr"`
}

// HidesColumn reports whether a worksheet's column is hidden.
func (s *Sheet) HidesColumn(index int) bool {
	return slices.ContainsFunc(s.hiddenColumns, func(run span) bool { return run.First <= index+1 && index+1 <= run.Last })
}

// hiddenColumns is keyed by the sheets' names.
func hiddenColumns(archive *zip.Reader) map[string][]span {
	parts := map[string]*zip.File{}
	for _, part := range archive.File {
		parts[partName(part)] = part
	}
	type relationship struct {
		ID     string `xml:"Id,attr"`
		Target string `xml:"Target,attr"`
	}
	targets := map[string]*zip.File{}
	for _, link := range elementsIn[relationship](parts["xl/_rels/workbook.xml.rels"], "Relationship") {
		if !path.IsAbs(link.Target) {
			link.Target = path.Join("/xl", link.Target)
		}
		targets[link.ID] = parts[strings.ToLower(link.Target[1:])]
	}
	type worksheet struct {
		Name string `xml:"name,attr"`
		ID   string `xml:"id,attr"`
	}
	hidden := map[string][]span{}
	for _, sheet := range elementsIn[worksheet](parts["xl/workbook.xml"], "sheet") {
		hidden[sheet.Name] = slices.DeleteFunc(elementsIn[span](targets[sheet.ID], "col"), func(run span) bool { return !run.Hidden })
	}
	return hidden
}

// elementsIn decodes a part's elements of one name, as far as its cells. Damage is left for reading proper to report.
func elementsIn[Element any](part *zip.File, name string) (all []Element) {
	// maxStart has room for an entry on each of Excel's columns.
	const maxStart = 256 * MaxColumns
	if part == nil {
		return nil
	}
	content, err := part.Open()
	if err != nil {
		return nil
	}
	defer content.Close()
	decoder := xml.NewDecoder(io.LimitReader(content, maxStart))
	for {
		token, err := decoder.Token()
		start, _ := token.(xml.StartElement)
		if err != nil || start.Name.Local == "sheetData" {
			return all
		}
		var element Element
		if start.Name.Local == name && decoder.DecodeElement(&element, &start) == nil {
			all = append(all, element)
		}
	}
}
