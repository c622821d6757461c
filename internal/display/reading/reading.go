// Package reading shows how a single extent statement is read.
package reading

import (
	"cmp"
	"encoding/json"
	"io"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/extent"
	"github.com/ricograph/ricograph/loader/mapping"
	"github.com/ricograph/ricograph/ontology"
)

// Statement is a statement, its measures, and what it would add to reports.
type Statement struct {
	Statement string    `json:"statement"`
	Measures  []Measure `json:"measures"`
	// Unread is set if report unread would list the statement.
	Unread bool `json:"unread"`

	LinearMetres    json.Number `json:"linearMetres,omitempty"`
	CubicMetres     json.Number `json:"cubicMetres,omitempty"`
	Seconds         json.Number `json:"seconds,omitempty"`
	Bytes           json.Number `json:"bytes,omitempty"`
	EstimatedMetres json.Number `json:"estimatedMetres,omitempty"`
	// Counts is by ExtentType label.
	Counts map[string]json.Number `json:"counts"`

	Choices []Choice `json:"choices,omitempty"`
	Doubts  []Doubt  `json:"doubts,omitempty"`
}

// Measure is one Extent of a Statement.
type Measure struct {
	Text        string      `json:"text"`
	Quantity    json.Number `json:"quantity,omitempty"`
	Unit        string      `json:"unit,omitempty"`
	ExtentType  string      `json:"extentType,omitempty"`
	DerivedType bool        `json:"derivedType,omitempty"`
	Approximate bool        `json:"approximate,omitempty"`
	Restated    bool        `json:"restated,omitempty"`
	Disagrees   bool        `json:"disagrees,omitempty"`
	Omission    string      `json:"omission,omitempty"`

	// addition says, for people, what the measure adds to a total.
	addition string
}

var baseUnits = [...]string{
	ontology.ShelfLength: "linear metres", ontology.Volume: "cubic metres", ontology.Duration: "seconds", ontology.Bytes: "bytes",
}

// Read reads a statement as the only one of its record.
func Read(parser *extent.Parser, text string, context extent.Context) Statement {
	context.Explain = true
	reading := parser.Read([]loader.Statement{{Text: text}}, context)[0]
	read := Statement{Statement: text, Measures: []Measure{}, Unread: mapping.FirstUnread(reading) >= 0, Counts: map[string]json.Number{}}
	read.addEvidence(reading)
	totals := [...]*json.Number{
		ontology.ShelfLength: &read.LinearMetres, ontology.Volume: &read.CubicMetres,
		ontology.Duration: &read.Seconds, ontology.Bytes: &read.Bytes,
	}
	for _, found := range reading.Measures {
		measure := Measure{
			Text: found.Text, Quantity: plus("", found.Quantity), Omission: mapping.OmissionReason(found.Omission, len(reading.Measures) == 1),
			Approximate: found.Approximate, Restated: found.Restated, Disagrees: found.Disagrees,
		}
		if found.Type != nil {
			measure.ExtentType, measure.DerivedType = found.Type.Label.Text, found.Type.Derived
		}
		if found.Unit != nil {
			measure.Unit = found.Unit.Label
		}
		switch {
		case found.Omission != extent.NotOmitted || found.Restated:
		case found.Family == ontology.Count:
			read.Counts[measure.ExtentType] = plus(read.Counts[measure.ExtentType], found.Quantity)
			measure.addition = string(measure.Quantity) + " " + strings.ToLower(measure.ExtentType)
		default:
			*totals[found.Family] = plus(*totals[found.Family], found.Normalised)
			measure.addition = string(plus("", found.Normalised)) + " " + baseUnits[found.Family]
		}
		read.EstimatedMetres = plus(read.EstimatedMetres, found.EstimatedMetres)
		read.Measures = append(read.Measures, measure)
	}
	return read
}

// plus adds exactly. An empty total is zero, and stays empty if there is no addend.
func plus(total json.Number, addend *apd.Decimal) json.Number {
	if addend == nil {
		return total
	}
	steps := apd.MakeErrDecimal(&apd.BaseContext)
	sum, _, _ := apd.NewFromString(cmp.Or(string(total), "0")) // plus wrote it.
	sum.Reduce(steps.Add(sum, sum, addend))
	return json.Number(sum.Text('f'))
}

// WriteJSON writes the statement as one line.
func (s Statement) WriteJSON(out io.Writer) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(s)
}

// WriteTable writes a row for each measure, for a terminal of that width or, if it is zero, of any.
func WriteTable(out io.Writer, statements []Statement, width int) error {
	grid := display.Grid{Columns: []display.Column{
		{Heading: "Text"}, {Heading: "Quantity", Right: true, Keep: true}, {Heading: "Unit"}, {Heading: "Extent type"},
		{Heading: "Adds to totals", Keep: true},
	}}
	for i, statement := range statements {
		if i > 0 {
			grid.Rows = append(grid.Rows, nil)
		}
		for _, measure := range statement.Measures {
			grid.Rows = append(grid.Rows, []string{
				measure.Text, string(measure.Quantity), measure.Unit, measure.ExtentType, measure.verdict(),
			})
		}
	}
	if err := grid.Write(out, width); err != nil {
		return err
	}
	return writeEvidence(out, statements)
}

func (m Measure) verdict() string {
	switch {
	case m.Omission != "":
		return "nothing: " + m.Omission
	case m.Disagrees:
		return "nothing: restated, and disagrees"
	case m.Restated:
		return "nothing: restated"
	case m.Approximate:
		return m.addition + " (approximate)"
	}
	return m.addition
}
