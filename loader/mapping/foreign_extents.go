package mapping

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/extent"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// statementGroup is a record's statements in one language. Later groups are translations.
type statementGroup struct {
	language   string
	statements []statement
}

// foreignStatement is a statement with its literal's language.
type foreignStatement struct {
	statement
	language string
}

// foreignStatements gathers the statements of a record and then of its instantiations, which restate them.
func (m *Mapper) foreignStatements(record *resource) []statementGroup {
	var all []foreignStatement
	take := func(from *resource, restates bool, roles ...role) {
		for _, object := range from.objects(roles...) {
			for _, found := range m.statementsIn(object, from == record) {
				found.Restates = restates
				found.inGraph = record.has(roleWrittenExtent)
				if !slices.ContainsFunc(all, found.sameText) {
					all = append(all, found)
				}
			}
		}
	}
	take(record, false, roleExtent)
	take(record, len(all) > 0, roleWrittenExtent)
	take(record, len(all) > 0, roleWiderExtent)
	if len(all) == 0 {
		all = m.carrierStatements(record)
	}
	stated, instantiations := len(all) > 0, record.objects(roleInstantiation)
	slices.SortFunc(instantiations, func(a, b rdf.Term) int { return cmp.Compare(a.Value, b.Value) })
	for _, instantiation := range instantiations {
		take(m.foreign.find(instantiation), stated, roleExtent, roleWrittenExtent)
	}
	return m.groupByLanguage(all)
}

func (s foreignStatement) sameText(other foreignStatement) bool {
	return s.Text == other.Text && (s.host == nil || other.host == nil)
}

// carrierStatements follows ISBDM: with no sub-units, the extent is one of the carrier.
func (m *Mapper) carrierStatements(record *resource) (all []foreignStatement) {
	for _, carrier := range record.objects(roleCarrier) {
		name := cmp.Or(m.foreignName(carrier), "<"+carrier.Value+">")
		all = append(all, foreignStatement{statement{Statement: loader.Statement{Text: "1 " + name}}, carrier.Language})
	}
	return all
}

// groupByLanguage puts untagged statements with those of the first language.
func (m *Mapper) groupByLanguage(all []foreignStatement) []statementGroup {
	first := m.languageTag(m.options.Language)
	if tagged := slices.IndexFunc(all, func(one foreignStatement) bool { return one.language != "" }); tagged >= 0 {
		first = all[tagged].language
	}
	var groups []statementGroup
	for _, one := range all {
		language := cmp.Or(one.language, first)
		at := slices.IndexFunc(groups, func(group statementGroup) bool { return group.language == language })
		if at < 0 {
			at, groups = len(groups), append(groups, statementGroup{language: language})
		}
		groups[at].statements = append(groups[at].statements, one.statement)
	}
	return groups
}

// maxExponent keeps a double such as 1e9999 from being written out in full.
const maxExponent = 30

var markupLanguage = regexp.MustCompile(`xml:lang="([^"]*)"`)

func (m *Mapper) literalStatement(literal rdf.Term) foreignStatement {
	found := foreignStatement{language: literal.Language}
	found.Text = strings.TrimSpace(literal.Value)
	if literal.Datatype == rdf.RDF+"XMLLiteral" || literal.Datatype == rdf.RDF+"HTML" {
		found.Text = text.StripMarkup(literal.Value)
		if declared := markupLanguage.FindStringSubmatch(literal.Value); declared != nil {
			found.language = m.languageTag(declared[1])
		}
	}
	return found
}

// statementsIn reads a literal, or an Extent node by its text or else by its quantity and unit.
func (m *Mapper) statementsIn(object rdf.Term, recordsOwn bool) []foreignStatement {
	if object.Kind == rdf.KindLiteral {
		return []foreignStatement{m.literalStatement(object)}
	}
	described := m.foreign.find(object)
	if described == nil || described.mapped {
		return nil
	}
	var found foreignStatement
	texts := slices.DeleteFunc(described.objects(roleText, roleLabel), isNotLiteral)
	switch quantities := described.objects(roleQuantity); {
	case len(quantities) == 1 && (described.has(roleUnit) || len(texts) == 0):
		found.Text, found.DecimalPoint = quantities[0].Value, quantities[0].Datatype != ""
		if number, _, err := apd.NewFromString(found.Text); err == nil && quantities[0].IsNumber() && max(number.Exponent, -number.Exponent) < maxExponent {
			found.Text = number.Text('f')
		}
		if measuredIn := described.objects(roleUnit, roleExtentType); len(measuredIn) > 0 {
			found.Text = strings.TrimSpace(found.Text + " " + m.foreignName(measuredIn[0]))
		}
	case len(texts) > 0:
		found = m.literalStatement(texts[0])
	default:
		return nil
	}
	if recordsOwn {
		found.host = &foreignExtent{described}
	}
	return []foreignStatement{found}
}

// statedName is a literal's text, or a resource's name, which may be a node of its own.
func (m *Mapper) statedName(term rdf.Term) string {
	names := []rdf.Term{term}
	described := m.foreign.find(term)
	names = append(names, described.objects(roleName, roleLabel)...)
	for _, node := range described.objects(roleName) {
		names = append(names, m.foreign.find(node).objects(roleText, roleLabel)...)
	}
	return append(slices.DeleteFunc(names, isNotLiteral), rdf.Term{})[0].Value
}

// foreignName falls back on the word that an IRI ends in.
func (m *Mapper) foreignName(term rdf.Term) string {
	if name := m.statedName(term); name != "" {
		return name
	}
	if last := term.Value[strings.LastIndexAny(term.Value, "/#:")+1:]; term.Kind == rdf.KindIRI && !strings.ContainsAny(last, "0123456789%") {
		return strings.ReplaceAll(last, "_", " ")
	}
	return ""
}

// foreignExtent is an Extent of RDF input.
type foreignExtent struct{ *resource }

// adopt returns the Extent if the reading can be added to it without contradicting
// what it says. A second Extent beside it would double a sum of rico:quantity.
// One that records share is left alone, since it may count for one and not for another.
func (e *foreignExtent) adopt(reading extent.Reading) *extentNode {
	if e == nil || e.owners > 1 || len(reading.Measures) != 1 || slices.ContainsFunc(e.objects(roleUnit), isNotLiteral) {
		return nil
	}
	measure, adopted := reading.Measures[0], &extentNode{term: e.term()}
	if measure.Omission != extent.NotOmitted && e.has(roleQuantity, roleExtentType) {
		return nil
	}
	for _, quantity := range e.objects(roleQuantity) {
		if adopted.hasQuantity || !equalsExactly(quantity, measure.Quantity) {
			return nil
		}
		adopted.hasQuantity = true
	}
	for _, extentType := range e.objects(roleExtentType) {
		labels := e.graph.find(extentType).objects(roleLabel)
		if !adopted.extentType.IsZero() || len(labels) != 1 || labels[0].Value != measure.Type.Label.Text {
			return nil
		}
		adopted.extentType = extentType
	}
	return adopted
}

func equalsExactly(literal rdf.Term, number *apd.Decimal) bool {
	stated, _, err := apd.NewFromString(literal.Value)
	return err == nil && (literal.Datatype == rdf.XSDDecimal || literal.Datatype == rdf.XSDInteger) && stated.Cmp(number) == 0
}
