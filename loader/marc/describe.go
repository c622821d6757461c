package marc

import (
	"cmp"
	"regexp"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/links"
	"github.com/ricograph/ricograph/loader/internal/units"
)

func describe(source *entry) links.Record {
	deleted := source.leaderAt(recordStatus) == 'd'
	record := &loader.Record{
		ID:       strings.TrimSpace(source.first("001").value),
		Kind:     loader.KindItem,
		Internal: deleted || isSuppressed(source),
		Level:    source.first("351").phrase("c"),
		Language: source.first("040").text("b"),
		Title:    source.first("245").phrase("abknps"),
		Holder:   holder(source.first("852")),
		Dates:    dates(source),
	}
	switch {
	case source.leaderAt(bibliographicLevel) == 'c':
		record.Kind, record.Level = loader.KindSet, cmp.Or(record.Level, "collection")
	case record.Level != "":
		record.Kind = loader.KindByLevel
	case source.leaderAt(recordType) == 'p' && source.leaderAt(bibliographicLevel) == 'd':
		record.Kind = loader.KindSet // Mixed materials that are a subunit of a collection.
	}
	for index := range source.fields {
		addField(record, &source.fields[index])
	}
	for biography := range source.tagged("545") {
		field.AttachHistory(record.Creators, "", biography.text(letters))
	}
	addExtents(record, source)
	addLanguages(record, source)
	field.Add(&record.Identifiers, record.ID)
	linked := links.Record{Record: record, Keys: controlNumbers(source), Hosts: linkedNumbers(source, "773"), Parts: linkedNumbers(source, "774")}
	if record.ID != "" {
		linked.Version = links.Version{Key: source.first("003").value + " " + record.ID, Stamp: strings.TrimSpace(source.first("005").value)}
	}
	if linked.Version.Deleted = deleted; deleted {
		record.Gone = "deleted from the catalogue"
	}
	if record.Kind != loader.KindItem {
		field.Add(&linked.Keys, links.Title(record.Title), links.Title(source.first("245").text("abfknps")))
	}
	for link := range source.tagged("773") {
		// A host with a number of its own is not some other record of the same title.
		if link.text("w") == "" {
			field.Add(&linked.Hosts, links.Title(cmp.Or(link.text("t"), link.text("a"))))
		}
	}
	if len(linked.Hosts) == 0 {
		for note := range source.tagged("580", "500") {
			if named := namedHost().FindStringSubmatch(note.text("a")); named != nil {
				field.Add(&linked.Hosts, links.Title(named[1]))
				linked.MayBeTop = true
			}
		}
	}
	return linked
}

var (
	// namedHost matches "Forms part of: Tern papers."
	namedHost    = units.Pattern(`(?i)^<part-of>\s*:?\s+(.+)`)
	languageCode = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[a-z]{3}`) })
	// fixedDates matches the type of date and the two years in field 008.
	fixedDates = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^.{6}([a-z])([\du]{4})(.{4})`) })
	year       = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\d{4}$`) })
)

func addLanguages(record *loader.Record, source *entry) {
	const languageStart, languageEnd = 35, 38
	var codes string
	if fixed := source.first("008").value; len(fixed) >= languageEnd {
		codes = fixed[languageStart:languageEnd]
	}
	// Older records run several codes together.
	for _, code := range languageCode().FindAllString(codes+" "+source.first("041").text("ad"), -1) {
		if code != "und" && code != "zxx" && code != "mul" {
			field.Add(&record.Languages, code)
		}
	}
}

func dates(source *entry) (found []loader.Date) {
	title := source.first("245")
	date := loader.Date{Text: title.phrase("f")}
	for imprint := range source.tagged("260", "264") {
		if date.Text == "" && imprint.phrase("c") != "" {
			// Field 260 also has the date of a manuscript, which has no publisher.
			if date.Text = imprint.phrase("c"); isPublication(imprint) && (imprint.tag == "264" || imprint.text("b") != "") {
				date.Kind = loader.DatePublication
			}
		}
	}
	if match := fixedDates().FindStringSubmatch(source.first("008").value); match != nil && match[1] != "b" && year().MatchString(match[2]) {
		date.Begin, date.End = match[2], match[2]
		// With other types the second date is a copyright, an original, or a month and day.
		if strings.ContainsAny(match[1], "cdikmqu") {
			date.End = ""
			if year().MatchString(match[3]) && match[3] != "9999" {
				date.End = match[3]
			}
		}
	}
	field.Add(&found, date)
	for imprint := range source.tagged("264") {
		if issued := imprint.phrase("c"); isPublication(imprint) && issued != "" && issued != date.Text {
			field.Add(&found, loader.Date{Text: issued, Kind: loader.DatePublication})
		}
	}
	if bulk := title.phrase("g"); bulk != "" {
		found = append(found, loader.Date{Text: bulk, Kind: loader.DateBulk})
	}
	return found
}

func withoutSpaces(value string) string { return strings.ReplaceAll(value, " ", "") }

// controlNumbers returns the forms in which another record's $w may name this one.
func controlNumbers(source *entry) (numbers []string) {
	own := withoutSpaces(source.first("001").value)
	field.Add(&numbers, own)
	if agency := withoutSpaces(source.first("003").value); agency != "" && own != "" {
		field.Add(&numbers, "("+agency+")"+own)
	}
	if number := source.first("010").text("a"); number != "" {
		field.Add(&numbers, "(DLC)"+withoutSpaces(number))
	}
	for other := range source.tagged("035") {
		field.Add(&numbers, withoutSpaces(other.text("a")))
	}
	return numbers
}

// linkedNumbers returns the numbers by which a record names its hosts or its parts.
func linkedNumbers(source *entry, tag string) (numbers []string) {
	for link := range source.tagged(tag) {
		for _, number := range link.values("w") {
			number = withoutSpaces(number)
			field.Add(&numbers, number)
			// An export without 003 leaves its own agency unsaid, but a union catalogue's number is not a local one.
			agency, local, qualified := strings.Cut(number, ")")
			if qualified && source.first("003").value == "" && agency != "(OCoLC" && agency != "(DLC" {
				field.Add(&numbers, local)
			}
		}
	}
	return numbers
}
