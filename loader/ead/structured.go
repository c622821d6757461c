package ead

import (
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

func coverageIn(element *xmlstream.Node, attribute string) loader.Coverage {
	switch {
	case element.Has(attribute, "whole"):
		return loader.Whole
	case element.Has(attribute, "part"):
		return loader.Part
	}
	return loader.CoverageUnstated
}

func (a *findingAid) readStructuredExtent(current *unit, element *xmlstream.Node) {
	a.addStructured(current.fields(), element, loader.Statement{Coverage: coverageIn(element, "coverage")})
}

// readExtentSet reads a physdescset. The members of a parallel set restate the first,
// unless they say that they are the parts of a whole.
func (a *findingAid) readExtentSet(current *unit, set *xmlstream.Node) {
	record, ofSet := current.fields(), coverageIn(set, "coverage")
	parallel, before := set.Has("parallel", "true") || set.Has("parallel", "1"), len(record.Extents)
	for member := range set.Elements("physdescstructured") {
		marks := loader.Statement{Coverage: coverageIn(member, "coverage")}
		isPartOfWhole := ofSet == loader.Whole && marks.Coverage == loader.Part
		marks.Restates = parallel && !isPartOfWhole && len(record.Extents) > before
		if ofSet == loader.Part || marks.Coverage == loader.CoverageUnstated && parallel {
			marks.Coverage = ofSet
		}
		a.addStructured(record, member, marks)
	}
}

func (a *findingAid) addStructured(record *loader.Record, element *xmlstream.Node, statement loader.Statement) {
	quantity := element.First("quantity")
	number, unit := a.line(quantity), strings.ReplaceAll(a.line(element.First("unittype")), "_", " ")
	if quantity.Has("approximate", "true") && number != "" {
		number = "approximately " + number
	}
	statement.Text, statement.DecimalPoint = strings.TrimSpace(number+" "+unit), true
	statement.Label, statement.Beside = element.Attribute("label"), a.line(element.First("physfacet"))
	if statement.Text != "" {
		record.Extents = append(record.Extents, statement)
	}
	for detail := range element.Elements() {
		switch detail.Name {
		case "dimensions":
			if size := field.Dimensions(field.WithUnit(a.line(detail), detail.Attribute("unit"))); size.Text != "" {
				size.Coverage = statement.Coverage
				record.Extents = append(record.Extents, size)
			}
		case "physfacet", "descriptivenote":
			field.Add(&record.Notes, a.paragraphs(detail))
		}
	}
}
