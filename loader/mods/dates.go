package mods

import (
	"slices"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// addDates takes the dates of creation, or else of issue, or else any other but those of digitisation. The rest are kept beside them.
func addDates(record *loader.Record, mods *xmlstream.Node) {
	var others []loader.Date
	for _, name := range []string{"dateCreated", "dateIssued", "copyrightDate", "dateOther", "dateCaptured", "dateModified", "dateValid"} {
		dated := len(record.Dates) > 0
		for origin := range mods.Elements("originInfo") {
			digitised := origin.Has("eventType", "digitization") || origin.Has("eventType", "capture")
			for _, date := range datesIn(origin, name) {
				switch {
				case name == "dateIssued" && !digitised && dated:
					date.Kind = loader.DatePublication
					field.Add(&others, date)
				case digitised || dated || name == "dateCaptured" || name == "dateModified" || name == "dateValid":
					date.Kind = loader.DateOther
					field.Add(&others, date)
				case name == "dateIssued":
					date.Kind = loader.DatePublication
					fallthrough
				default:
					field.Add(&record.Dates, date)
				}
			}
		}
	}
	record.Dates = append(record.Dates, others...)
}

// datesIn pairs each start with the end after it. A date for people beside one for machines is a single date.
func datesIn(origin *xmlstream.Node, name string) []loader.Date {
	var written, encoded []loader.Date
	for element := range origin.Elements(name) {
		switch value, last := element.Text(), len(encoded)-1; {
		case value == "":
		case element.Has("point", "start"):
			encoded = append(encoded, loader.Date{Text: value + " -", Begin: value})
		case element.Has("point", "end") && last >= 0 && encoded[last].End == "":
			encoded[last].Text, encoded[last].End = encoded[last].Text+" "+value, value
		case element.Has("point", "end"):
			encoded = append(encoded, loader.Date{Text: "- " + value, End: value})
		case element.Attribute("encoding") != "":
			encoded = append(encoded, loader.Date{Text: value, Begin: value, End: value})
		default:
			written = append(written, loader.Date{Text: value})
		}
	}
	if len(written) == 1 && len(encoded) == 1 {
		encoded[0].Text = written[0].Text
		return encoded
	}
	return slices.Concat(written, encoded)
}
