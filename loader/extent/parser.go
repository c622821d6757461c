// Package extent reads extent statements, such as "3 boxes (1.5 linear feet)", into measures.
package extent

import (
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology"
)

// Parser reads statements with one vocabulary. It is safe for concurrent use.
type Parser struct {
	spellings map[string]ontology.Spelling
}

// NewParser returns a parser for a vocabulary.
func NewParser(vocabulary *ontology.Vocabulary) *Parser {
	p := &Parser{spellings: map[string]ontology.Spelling{}}
	for _, spelling := range vocabulary.Spellings() {
		p.spellings[strings.ToLower(spelling.Text)] = spelling
	}
	return p
}

// Read takes all the statements of one record, and returns a Reading for each.
func (p *Parser) Read(statements []loader.Statement, context Context) []Reading {
	readings := make([]Reading, len(statements))
	for i, statement := range statements {
		for _, text := range strings.FieldsFunc(statement.Text, func(r rune) bool { return strings.ContainsRune("();|\n", r) }) {
			for text := range strings.SplitSeq(text, ", ") {
				if text = strings.TrimSpace(text); text != "" {
					readings[i].Measures = append(readings[i].Measures, p.measure(text, context))
				}
			}
		}
	}
	return readings
}

func (p *Parser) measure(text string, context Context) Measure {
	number, rest, _ := strings.Cut(strings.ToLower(text), " ")
	quantity, _, err := apd.NewFromString(strings.ReplaceAll(number, ",", ""))
	if err != nil || quantity.Form != apd.Finite {
		return Measure{Text: text, Omission: Description}
	}
	rest, linear := strings.CutPrefix(strings.TrimRight(rest, "."), "linear ")
	rest, material, _ := strings.Cut(rest, " of ")
	spelling := p.spellings[rest]
	switch {
	case rest == "":
		return Measure{Text: text, Omission: MissingUnit}
	case spelling.Type != nil:
		return Measure{Text: text, Family: ontology.Count, Type: spelling.Type, Quantity: quantity}
	case spelling.Unit == nil:
		return Measure{Text: text, Omission: Unread}
	case spelling.Unit.Family == ontology.ShelfLength && context.Item && !linear && material == "":
		return Measure{Text: text, Omission: Dimension}
	}
	unit := spelling.Unit
	measure := Measure{Text: text, Family: unit.Family, Type: unit.Type, Quantity: quantity, Unit: unit, Normalised: new(apd.Decimal)}
	if named := p.spellings[material].Type; named != nil {
		measure.Type = named
	}
	if _, err := apd.BaseContext.Mul(measure.Normalised, quantity, unit.Factor); err != nil {
		return Measure{Text: text, Omission: Unread}
	}
	return measure
}
