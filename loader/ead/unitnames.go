package ead

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

var (
	// counted matches "Number of boxes" and "nombre elements". Its group is what is counted.
	counted = regexp.MustCompile(`(?i)^(?:number|no\.|nombre|anzahl|aantal|número)[ _](?:of |de |d['’]|der )?(.+)`)
	// measure matches a unit of length, volume or data that stands alone or ends a label: "Extent (linear feet)".
	measure = regexp.MustCompile(`(?i)(?:^|[ (])((?:(?:linear|cubic|lin\.|cu\.)[ _-]?)?(?:feet|foot|ft\.?|met(?:er|re)s?)|mètres linéaires|ml|lfm|cm|[kmgt]b)\)?$`)
)

// withUnitOf adds to a bare number the unit that an element's attributes give. The type
// and the label are free text, and give a unit only if they look like one.
func withUnitOf(element *xmlstream.Node, statement, outerLabel string) string {
	if !field.LacksUnit(statement) {
		return statement
	}
	unit := element.Attribute("unit")
	kind := cmp.Or(element.Attribute("type"), element.Attribute("localtype"))
	if element.Name == "dimensions" {
		return field.WithUnit(statement, cmp.Or(unit, unitInLabel(kind)))
	}
	return field.WithUnit(statement, cmp.Or(
		unitInLabel(unit), unit, unitInLabel(kind), plural(kind), unitInLabel(element.Attribute("label")), unitInLabel(outerLabel)))
}

func unitInLabel(label string) string {
	if label = strings.TrimRight(label, ": "); label == "" {
		return ""
	}
	if strings.EqualFold(label, "métrage linéaire") {
		return "ml"
	}
	for _, pattern := range []*regexp.Regexp{measure, counted} {
		if match := pattern.FindStringSubmatch(label); match != nil {
			return match[1]
		}
	}
	return ""
}

// plural returns a type such as "pages" or "unités description", and not one such as "digitised".
func plural(kind string) string {
	for word := range strings.FieldsSeq(kind) {
		if strings.HasSuffix(word, "s") {
			return kind
		}
	}
	return ""
}
