package marc

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
)

// The first indicator of the fields that have one for privacy.
const markedPrivate, markedPublic = '0', '1'

// addField is the way in for every field, so no field's reader has to know what is private.
func addField(record *loader.Record, from *dataField) {
	read := fieldReaders()[from.tag]
	if read == nil {
		field.Add(&record.Unkept, from.tag)
		return
	}
	switch privacy := from.indicators[0]; {
	case privacy == markedPrivate && slices.Contains([]string{"541", "542", "561", "583"}, from.tag), from.tag == "856" && isSet(from.text("t")):
		record = field.Hidden(record)
	case privacy == markedPrivate && from.tag == "590", privacy != markedPublic && from.tag == "541":
		// A 541 has the donor's name and address, and the price.
		record = field.Private(record)
	case from.tag == "856" && (field.OnlyForStaff(from.text("z")) || field.LinkForStaff(from.text("z")) || field.LinkForStaff(from.text("3"))):
		record = field.Private(record)
	}
	if codes := nonPublicCodes(from); codes != "" && from.text(codes) != "" {
		staff := field.Private(record)
		if from.tag[0] == '8' {
			staff = field.Hidden(record)
		}
		field.Add(&staff.Notes, from.text(codes))
		from.subfields = slices.DeleteFunc(from.subfields, func(part subfield) bool { return strings.IndexByte(codes, part.code) >= 0 })
	}
	read(record, from)
}

// nonPublicCodes names the subfields that are for staff. In 510 and 534, $x is an ISSN, and 542 $e is where a rights holder lives.
func nonPublicCodes(from *dataField) string {
	switch tag := from.tag; {
	case tag == "542" && from.indicators[0] != markedPublic:
		return "ex"
	case tag[0] == '5' && tag != "510" && tag != "534", tag[0] == '8':
		return "x"
	}
	return ""
}

// isSuppressed looks for the marks of Koha (942 $n) and of FOLIO (999 ff $t).
func isSuppressed(source *entry) bool {
	for local := range source.tagged("942", "999") {
		if local.tag == "942" && isSet(local.text("n")) || local.indicators == [2]byte{'f', 'f'} && isSet(local.text("t")) {
			return true
		}
	}
	return false
}

// isSet takes any value of a flag for yes, but those known to mean no.
func isSet(flag string) bool {
	return !slices.Contains([]string{"", "0", "n", "no", "false"}, strings.ToLower(flag))
}
