package marc

import (
	"cmp"
	"strconv"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// letters are the codes of the subfields that hold words; digits hold links and sources.
const letters = "abcdefghijklmnopqrstuvwxyz"

type fieldReader func(record *loader.Record, from *dataField)

// fieldReaders has every tag that is read, so that others need not be decoded.
var fieldReaders = sync.OnceValue(func() map[string]fieldReader {
	readers := map[string]fieldReader{}
	// Fields 591 to 599 hold a system's own codes.
	for tag := 500; tag <= 590; tag++ {
		readers[strconv.Itoa(tag)] = note(field.ToNotes)
	}
	for tags, read := range map[string]fieldReader{
		// These are read with the record as a whole.
		"001 003 005 008 040 041 245 774 942 999": func(*loader.Record, *dataField) {},

		"010 020 022 024 035 086 099": phrase("", "a", field.ToIdentifiers),
		"050 090":                     func(record *loader.Record, from *dataField) { field.Add(&record.Identifiers, from.text("ab")) },
		"100 110 111 700 710 711":     addContributor,
		"246 740":                     phrase("Other title", "abnp", field.ToNotes),
		"250":                         phrase("Edition", "ab", field.ToNotes),
		"260 264":                     addPublisher,
		"300":                         phrase("", "b", field.ToPhysical),
		"336":                         terms(field.ToContentTypes),
		"337":                         addMedium,
		"338":                         terms(field.ToCarriers),
		"340":                         addMaterial,
		"351":                         addArrangement,
		"440 490 800 810 811 830":     addSeries,
		"505 520":                     note(field.ToScope),
		"506":                         note(field.ToAccess),
		"540":                         note(field.ToUse),
		"541 545 561":                 note(field.ToHistory),
		"584":                         note(field.ToNotes, field.ToAccruals),
		"600 610 611":                 addName,
		"630 648 650 656":             headingOf(loader.SubjectHeading),
		"657":                         headingOf(loader.SubjectHeading, loader.FunctionHeading),
		"651":                         mainTermOf(loader.PlaceHeading, "vxy"),
		"655":                         mainTermOf(loader.GenreHeading, ""),
		"653":                         terms(func(record *loader.Record) *[]string { return &record.Subjects }),
		"720":                         addUncontrolledName,
		"662 752":                     addPlace,
		"775 776 787":                 addRelatedItem,
		"773":                         phrase("Part of", "at", field.ToNotes),
		"852":                         addCopy,
		"856":                         addAddress,
	} {
		for tag := range strings.FieldsSeq(tags) {
			readers[tag] = read
		}
	}
	return readers
})

func isMapped(tag string) bool { return fieldReaders()[tag] != nil }

func phrase(label, codes string, into field.Texts) fieldReader {
	return func(record *loader.Record, from *dataField) {
		field.Add(into(record), field.Labelled(label, from.phrase(codes)))
	}
}

// terms reads each $a as a value of its own.
func terms(into field.Texts) fieldReader {
	return func(record *loader.Record, from *dataField) {
		for _, term := range from.values("a") {
			field.Add(into(record), trimPunctuation(term))
		}
	}
}

func note(fields ...field.Texts) fieldReader {
	return func(record *loader.Record, from *dataField) {
		field.AddText(record, from.text(letters), fields...)
		for _, address := range from.values("u") {
			field.AddLink(&record.Related, address, from.phrase("3"))
		}
		if from.tag != "506" && from.tag != "540" {
			field.AddLinksIn(record, from.text("an"))
		}
	}
}

func addArrangement(record *loader.Record, from *dataField) {
	field.Add(&record.Notes, from.text(letters))
	field.Add(&record.Arrangement, from.text("ab"))
}

func addSeries(record *loader.Record, from *dataField) {
	series := from.phrase("abnptv")
	field.Add(&record.Notes, field.Labelled("Series", series))
	for _, address := range text.Addresses(from.text("01")) {
		field.AddLink(&record.Related, address, series)
	}
}

func addRelatedItem(record *loader.Record, from *dataField) {
	title := from.phrase("at")
	field.Add(&record.Notes, field.Labelled("Related", title))
	for _, address := range text.Addresses(from.text("ow")) {
		field.AddLink(&record.Related, address, title)
	}
}

func addMedium(record *loader.Record, from *dataField) {
	if medium := from.phrase("a"); medium != "unmediated" {
		field.Add(&record.PhysicalDescription, field.Labelled("Media type", medium))
	}
}

func addMaterial(record *loader.Record, from *dataField) {
	field.Add(&record.PhysicalDescription, from.phrase(letters))
	for _, base := range from.values("ae") {
		field.AddCarrier(record, trimPunctuation(base))
	}
}

func addCopy(record *loader.Record, from *dataField) {
	field.Add(&record.Identifiers, from.text("hij"))
	held := loader.Copy{Shelfmark: from.text("khijm"), Location: field.Join(", ", from.values("bc")...)}
	if name := holder(from); name != record.Holder {
		held.Holder = name
	}
	if held.Shelfmark+held.Location+held.Holder != "" {
		record.Copies = append(record.Copies, held)
	}
	field.Add(&record.Notes, from.text("z"))
}

func holder(location *dataField) string {
	// Beside a name $b is a department; beside an institution's code it is a shelving code.
	if name := location.phrase("a"); !strings.Contains(name, " ") {
		return name
	}
	return field.Join(", ", location.phrase("a"), location.phrase("b"))
}

func addAddress(record *loader.Record, from *dataField) {
	const relatedResource = '2'
	links := &record.DigitalObjects
	if from.indicators[1] == relatedResource {
		links = &record.Related
	}
	for _, address := range from.values("u") {
		field.AddLink(links, address, cmp.Or(from.phrase("y"), from.phrase("3"), from.phrase("z")))
	}
}
