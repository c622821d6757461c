package report

import (
	"slices"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/rdf"
)

// Table is a report's answer.
type Table struct {
	Name string
	// Query is the SPARQL that gave the rows.
	Query   string
	Columns []Column
	Rows    [][]Cell
	// Omitted counts the rows beyond Options.Limit.
	Omitted int
	// Bar is the index of the column to draw as bars, or -1.
	Bar      int
	Coverage *Coverage
	// Remarks are notes that are not about coverage.
	Remarks []string
	Period  *Period
}

// Column describes one column of a Table.
type Column struct {
	Name string
	// Numeric is set if the column has numbers and nothing else.
	Numeric bool
	// Total is set if the report sums the column.
	Total *apd.Decimal
	// Detail marks a column that a narrow view leaves out.
	Detail bool

	wraps bool
}

// Cell is one value. The zero Cell is empty.
type Cell struct {
	// Text is a number's exact value in plain notation, or else a term's text.
	Text   string
	Number *apd.Decimal
	IsIRI  bool
}

// lengthColumns are the columns that Options.Feet converts.
var lengthColumns = []string{
	"linearMetres", "estimatedMetres", "sharedMetres", "metresAtStake", "countedMetres", "cubicMetres",
	"catalogueMetres", "correctionMetres", "receivedMetres", "removedMetres",
}

// feetPlaces is where a conversion to feet that does not come out even is cut.
const feetPlaces = 9

var (
	metresPerFoot      = apd.New(3048, -4)
	cubicMetresPerFoot = apd.New(28316846592, -12)
	// exact never rounds a sum; rounding has the digits for any quotient shown.
	exact    = &apd.BaseContext
	rounding = apd.BaseContext.WithPrecision(60)
)

func (q *Query) tabulate(variables []string, rows [][]rdf.Term, options Options) (*Table, error) {
	table := &Table{Name: q.Name, Rows: make([][]Cell, len(rows)), Bar: slices.Index(variables, q.bar)}
	for i, row := range rows {
		table.Rows[i] = make([]Cell, len(row))
		for j, term := range row {
			table.Rows[i][j] = cellOf(term)
		}
	}
	converted := false
	for i, name := range variables {
		table.Columns = append(table.Columns, Column{Name: name, Numeric: table.isNumeric(i), Detail: q.isDetail(name), wraps: name == q.wrapped})
		if slices.Contains(q.totals, name) {
			if err := table.sum(i); err != nil {
				return nil, err
			}
			// Signed changes have no shares.
			if table.Bar < 0 && !q.NeedsSince {
				table.Bar = i
			}
		}
		if options.Feet && slices.Contains(lengthColumns, name) {
			if err := table.convertToFeet(i); err != nil {
				return nil, err
			}
			converted = true
		}
	}
	if options.Feet && !converted {
		return nil, optionErrorf("report %s has no shelf length to show in feet", q.Name)
	}
	if options.Limit > 0 && len(rows) > options.Limit {
		table.Rows, table.Omitted = table.Rows[:options.Limit], len(rows)-options.Limit
	}
	return table, nil
}

func (q *Query) isDetail(column string) bool {
	if q.shown != nil {
		return !slices.Contains(q.shown, column)
	}
	return q.builtIn && column == "record"
}

func cellOf(term rdf.Term) Cell {
	if term.IsNumber() {
		if number, _, err := apd.NewFromString(term.Value); err == nil && number.Form == apd.Finite {
			return numberCell(number)
		}
	}
	if term.Kind == rdf.KindBlank {
		return Cell{Text: term.String()}
	}
	return Cell{Text: term.Value, IsIRI: term.Kind == rdf.KindIRI}
}

func numberCell(number *apd.Decimal) Cell {
	number.Reduce(number)
	return Cell{Text: number.Text('f'), Number: number}
}

func (t *Table) isNumeric(column int) bool {
	numeric := false
	for _, row := range t.Rows {
		if row[column].Number == nil && row[column].Text != "" {
			return false
		}
		numeric = numeric || row[column].Number != nil
	}
	return numeric
}

func (t *Table) sum(column int) error {
	total := new(apd.Decimal)
	for _, row := range t.Rows {
		if cell := row[column]; cell.Number != nil {
			if _, err := exact.Add(total, total, cell.Number); err != nil {
				return err
			}
		} else if cell.Text != "" {
			return optionErrorf("report %s cannot total %s, which holds %q", t.Name, t.Columns[column].Name, cell.Text)
		}
	}
	total.Reduce(total)
	t.Columns[column].Total, t.Columns[column].Numeric = total, true
	return nil
}

// convertToFeet sums the converted cells anew, so that the column still adds up to its total.
// Feet converts a length as Options.Feet does a column.
func Feet(steps *apd.ErrDecimal, metres *apd.Decimal) *apd.Decimal {
	return inFeet(steps, metres, metresPerFoot)
}

func inFeet(steps *apd.ErrDecimal, metres, foot *apd.Decimal) *apd.Decimal {
	feet := steps.Quo(new(apd.Decimal), metres, foot)
	return steps.Quantize(feet, feet, -feetPlaces)
}

// NameInFeet is what Options.Feet calls a column.
func NameInFeet(column string) string {
	return strings.NewReplacer("Metres", "Feet", "metres", "feet").Replace(column)
}

func (t *Table) convertToFeet(column int) error {
	steps, foot := apd.MakeErrDecimal(rounding), metresPerFoot
	if t.Columns[column].Name == "cubicMetres" {
		foot = cubicMetresPerFoot
	}
	for _, row := range t.Rows {
		if metres := row[column].Number; metres != nil {
			row[column] = numberCell(inFeet(&steps, metres, foot))
		}
	}
	described := &t.Columns[column]
	described.Name = NameInFeet(described.Name)
	if err := steps.Err(); err != nil || described.Total == nil {
		return err
	}
	return t.sum(column)
}

// HasTotals reports whether any column is summed.
func (t *Table) HasTotals() bool {
	return slices.ContainsFunc(t.Columns, func(column Column) bool { return column.Total != nil })
}

// Shares gives each row's part, from 0 to 1, of the bar column's total or, if it has none, of its largest value.
func (t *Table) Shares() []float64 {
	if t.Bar < 0 {
		return nil
	}
	asFloat := func(number *apd.Decimal) float64 {
		if number == nil {
			return 0
		}
		value, _ := number.Float64() // A bar needs no precision.
		return max(value, 0)
	}
	shares, whole := make([]float64, len(t.Rows)), asFloat(t.Columns[t.Bar].Total)
	for i, row := range t.Rows {
		shares[i] = asFloat(row[t.Bar].Number)
		whole = max(whole, shares[i])
	}
	for i := 0; i < len(shares) && whole > 0; i++ {
		shares[i] /= whole
	}
	return shares
}
