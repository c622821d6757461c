package ead

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/units"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

var (
	// counted matches "Number of boxes" and "nombre elements". Its group is what is counted.
	counted = units.Pattern(`(?i)^<number-of>(?:[ _]|\b)(\pL.*)`)
	// measure matches a unit of length, volume or data that stands alone or ends a label: "Extent (linear feet)".
	measure = units.Pattern(`(?i)(?:^|[ (])((?:<unit-kind>[ _-]?)?<unit>|<unit-sign>)\)?$`)
)

// withUnitOf adds to a bare number the unit that an element's attributes give. The type
// and the label are free text, and give a unit only if they look like one.
func withUnitOf(element *xmlstream.Node, statement, outerLabel string) string {
	if !field.LacksUnit(statement) {
		return statement
	}
	unit := element.Attribute("unit")
	kind := cmp.Or(element.Attribute("type"), element.Attribute("localtype"))
	if unit != "" && (strings.EqualFold(kind, "linear") || strings.EqualFold(kind, "cubic")) && !strings.Contains(unit, " ") {
		unit = kind + " " + unit
	}
	if element.Name == "dimensions" {
		return field.WithUnit(statement, cmp.Or(unit, unitInLabel(kind), unitInLabel(element.Attribute("label"))))
	}
	return field.WithUnit(statement, cmp.Or(
		unitInLabel(unit), unit, unitInLabel(kind), unitInType(kind), unitInLabel(element.Attribute("label")), unitInLabel(outerLabel)))
}

func unitInLabel(label string) string {
	if label = strings.TrimRight(label, ": "); label == "" {
		return ""
	}
	if strings.EqualFold(label, "métrage linéaire") {
		return "ml"
	}
	for _, pattern := range []*regexp.Regexp{measure(), counted()} {
		if match := pattern.FindStringSubmatch(label); match != nil {
			return match[1]
		}
	}
	return units.InLabel(label)
}

// unitInType returns a type such as "Box", "pages" or "unités description", and not one such as "digitised".
func unitInType(kind string) string {
	if _, known := units.Named(kind); known {
		return kind
	}
	for word := range strings.FieldsSeq(kind) {
		if strings.HasSuffix(word, "s") {
			return kind
		}
	}
	return ""
}

var (
	// restatingLabel matches the labels and types of a statement that says another again.
	restatingLabel = units.Pattern(`(?i)^carrier$|\b<summary>`)
	totalLabel     = units.Pattern(`(?i)\b<total>\b`)
	accrualLabel   = units.Pattern(`(?i)\b(?:<addition>|<accession>)`)
)

// withLabels adds what an element's label or type says of its statement.
func withLabels(marks loader.Statement, element *xmlstream.Node) loader.Statement {
	for _, attribute := range []string{"label", "type", "localtype"} {
		if label := element.Attribute(attribute); label != "" && !strings.EqualFold(strings.TrimSuffix(label, ":"), "extent") {
			marks.Label = strings.TrimSpace(marks.Label + " " + label)
			marks.Restates = marks.Restates || restatingLabel().MatchString(label)
			if marks.Coverage == loader.CoverageUnstated && totalLabel().MatchString(label) {
				marks.Coverage = loader.Whole
			} else if marks.Coverage == loader.CoverageUnstated && accrualLabel().MatchString(label) {
				marks.Coverage = loader.Part
			}
		}
	}
	return marks
}

// readLabelledNote takes a note for an extent if its label, type or heading says that it is one.
// It counts only in the families that the unit's own statements leave out.
func (a *findingAid) readLabelledNote(current *unit, note *xmlstream.Node) {
	heading := a.line(note.First("head"))
	for _, label := range []string{note.Attribute("label"), note.Attribute("type"), note.Attribute("localtype"), heading} {
		if !field.NamesExtent(label) {
			continue
		}
		written := strings.TrimSpace(strings.TrimPrefix(a.line(note), heading))
		if len(written) <= field.LongestExtentNote && strings.ContainsFunc(written, unicode.IsDigit) {
			record := current.fields()
			record.Extents = append(record.Extents, loader.Statement{Text: field.WithUnit(written, unitInLabel(label)), Label: label, Restates: true})
		}
		return
	}
}
