package marc

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/links"
)

// letters are the codes of the subfields that hold words; digits hold links and sources.
const letters = "abcdefghijklmnopqrstuvwxyz"

func describe(source *entry) links.Record {
	record := &loader.Record{
		ID:       strings.TrimSpace(source.first("001").value),
		Kind:     loader.KindItem,
		Internal: source.leaderAt(recordStatus) == 'd',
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
	addExtents(record, source)
	addLanguages(record, source)
	field.Add(&record.Identifiers, record.ID)
	linked := links.Record{Record: record, Keys: controlNumbers(source), Hosts: hosts(source)}
	if record.Kind != loader.KindItem {
		field.Add(&linked.Keys, links.Title(record.Title), links.Title(source.first("245").text("abfknps")))
	}
	for link := range source.tagged("773") {
		// A host with a number of its own is not some other record of the same title.
		if link.text("w") == "" {
			field.Add(&linked.Hosts, links.Title(cmp.Or(link.text("t"), link.text("a"))))
		}
	}
	return linked
}

// isMapped says whether describe reads a tag, so that others need not be decoded.
func isMapped(tag string) bool {
	return tag < "300" || tag == "300" || tag == "351" || "500" <= tag && tag <= "773" || tag == "852"
}

func addField(record *loader.Record, from *dataField) {
	switch from.tag {
	case "010", "020", "022", "024", "035", "086", "099":
		field.Add(&record.Identifiers, from.phrase("a"))
	case "050", "090":
		field.Add(&record.Identifiers, from.text("ab"))
	case "852":
		field.Add(&record.Identifiers, from.text("hij"))
	case "100", "110", "111", "700", "710", "711":
		// With a title, an added entry names another work.
		if from.tag < "700" || from.text("t") == "" {
			field.AddContributor(record, loader.Agent{Name: agentName(from), Kind: agentKind(from)}, roles(from)...)
		}
	case "600", "610", "611":
		field.AddAgent(&record.Names, agentName(from), agentKind(from))
	case "630", "648", "650", "656", "657":
		field.Add(&record.Subjects, heading(from))
	case "653":
		for _, term := range from.values("a") {
			field.Add(&record.Subjects, trimPunctuation(term))
		}
	case "651":
		field.Add(&record.Places, from.phrase("a"))
		if from.text("vxy") != "" {
			field.Add(&record.Subjects, heading(from))
		}
	case "655":
		field.Add(&record.Genres, from.phrase("a"))
	case "773":
		if host := from.phrase("at"); host != "" {
			field.Add(&record.Notes, "Part of: "+host)
		}
	default:
		addNote(record, from)
	}
}

func addNote(record *loader.Record, from *dataField) {
	var notes *[]string
	switch from.tag {
	case "505", "520":
		notes = &record.ScopeAndContent
	case "506":
		notes = &record.AccessConditions
	case "540":
		notes = &record.UseConditions
	case "541", "545", "561":
		notes = &record.History
	default:
		// Fields 591 to 599 hold a system's own codes.
		if from.tag != "351" && (from.tag < "500" || from.tag > "590") {
			return
		}
		notes = &record.Notes
	}
	private := from.indicators[0] == '0' && slices.Contains([]string{"541", "542", "561", "583"}, from.tag)
	if !private {
		field.Add(notes, from.text(letters))
	}
}

func agentName(from *dataField) string {
	if strings.HasSuffix(from.tag, "00") {
		return from.phrase("abcdq")
	}
	if strings.HasSuffix(from.tag, "11") {
		return from.phrase("acdenq")
	}
	return from.phrase("abcdn")
}

func agentKind(from *dataField) loader.AgentKind {
	switch {
	case !strings.HasSuffix(from.tag, "00"):
		return loader.AgentCorporateBody
	case from.indicators[0] == '3':
		return loader.AgentFamily
	}
	return loader.AgentPerson
}

func roles(from *dataField) []string {
	switch {
	case from.tag < "700":
		return nil
	case from.tag == "711":
		return from.values("j4")
	}
	return from.values("e4")
}

func heading(from *dataField) string {
	parts := []string{from.phrase("abcdklnp")}
	for _, subdivision := range from.values("vxyz") {
		parts = append(parts, trimPunctuation(subdivision))
	}
	return field.Join(field.Subdivision, parts...)
}

func holder(location *dataField) string {
	// Beside a name $b is a department; beside an institution's code it is a shelving code.
	if name := location.phrase("a"); !strings.Contains(name, " ") {
		return name
	}
	return field.Join(", ", location.phrase("a"), location.phrase("b"))
}

var (
	languageCode = regexp.MustCompile(`[a-z]{3}`)
	// fixedDates matches the type of date and the two years in field 008.
	fixedDates = regexp.MustCompile(`^.{6}([a-z])([\du]{4})(.{4})`)
	year       = regexp.MustCompile(`^\d{4}$`)
)

func addLanguages(record *loader.Record, source *entry) {
	const languageStart, languageEnd = 35, 38
	var codes string
	if fixed := source.first("008").value; len(fixed) >= languageEnd {
		codes = fixed[languageStart:languageEnd]
	}
	// Older records run several codes together.
	for _, code := range languageCode.FindAllString(codes+" "+source.first("041").text("ad"), -1) {
		if code != "und" && code != "zxx" && code != "mul" {
			field.Add(&record.Languages, code)
		}
	}
}

func dates(source *entry) (found []loader.Date) {
	title := source.first("245")
	date := loader.Date{Text: title.phrase("f")}
	for imprint := range source.tagged("260", "264") {
		date.Text = cmp.Or(date.Text, imprint.phrase("c"))
	}
	if match := fixedDates.FindStringSubmatch(source.first("008").value); match != nil && match[1] != "b" && year.MatchString(match[2]) {
		date.Begin, date.End = match[2], match[2]
		// With other types the second date is a copyright, an original, or a month and day.
		if strings.ContainsAny(match[1], "cdikmqu") {
			date.End = ""
			if year.MatchString(match[3]) && match[3] != "9999" {
				date.End = match[3]
			}
		}
	}
	field.Add(&found, date, loader.Date{Text: title.phrase("g")})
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

func hosts(source *entry) (numbers []string) {
	for link := range source.tagged("773") {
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
