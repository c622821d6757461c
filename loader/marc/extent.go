package marc

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/units"
)

var addition = units.Pattern(`(?i)\b<addition>\b`)

// addExtents makes a statement of each field 300. Beside those that $3 ties
// to a part of the material, one without $3 is about the whole, unless they are additions to it.
func addExtents(record *loader.Record, source *entry) {
	unnamed := loader.Whole
	for description := range source.tagged("300") {
		statement := loader.Statement{Text: assemble(description), Sizes: description.text("cg")}
		if description.text("af") == "" {
			field.Add(&record.Notes, description.phrase("be"))
			statement = field.Dimensions(description.text("cg"))
		}
		if statement.Text == "" {
			continue
		}
		if part := strings.Trim(description.phrase("3"), "()"); part != "" {
			statement.Coverage, statement.Label = loader.Part, part
			if addition().MatchString(part) {
				unnamed = loader.Part
			}
			// A number in "Accession 1998-04" could be taken for a count.
			if strings.ContainsFunc(part, unicode.IsDigit) {
				field.Add(&record.Notes, part+": "+statement.Text)
			} else {
				statement.Text = part + ": " + statement.Text
			}
		}
		record.Extents = append(record.Extents, statement)
	}
	if slices.ContainsFunc(record.Extents, func(statement loader.Statement) bool { return statement.Coverage == loader.Part }) {
		for index := range record.Extents {
			if record.Extents[index].Coverage != loader.Part {
				record.Extents[index].Coverage = unnamed
			}
		}
	}
}

// assemble joins the subfields with ISBD's punctuation, whether or not the cataloguer typed it,
// since only the " ; " before a length marks it as a dimension.
func assemble(description *dataField) string {
	var (
		statement string
		previous  subfield
	)
	// Nothing may come before the extent that could be read as one.
	first := max(0, slices.IndexFunc(description.subfields, func(part subfield) bool {
		return part.value != "" && (part.code == 'a' || part.code == 'f')
	}))
	for _, part := range slices.Concat(description.subfields[first:], description.subfields[:first]) {
		if part.value == "" || strings.IndexByte("abcefg", part.code) < 0 {
			continue
		}
		value, mark := part.value, markBefore(part.code, previous.code)
		switch {
		case statement == "" || strings.HasSuffix(statement, "("):
		case mark != "":
			statement = strings.TrimRight(statement, " :;+,") + mark
			value = strings.TrimLeft(value, " :;+")
		case value[0] == '(' || strings.ContainsAny(statement[len(statement)-1:], ",;:+="):
			statement += " "
		case part.code == 'a':
			statement += ", "
		case unicode.IsDigit(rune(value[0])) && !field.LacksUnit(strings.TrimLeft(previous.value, "(")):
			// ArchivesSpace puts its container summary in $f.
			statement, value = statement+" ", "("+value+")"
		default:
			statement += " "
		}
		statement, previous = statement+value, part
	}
	return strings.TrimRight(statement, " :;+,")
}

func markBefore(code, previous byte) string {
	switch {
	case code == 'b':
		return " : "
	case code == 'c' || code == 'g':
		return " ; "
	case code == 'e' || code == 'a' && strings.IndexByte("bceg", previous) >= 0:
		return " + "
	}
	return ""
}
