package extent

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology"
)

var defaultParser = NewParser(ontology.Default())

func readOne(text string, context Context) []Reading {
	return defaultParser.Read([]loader.Statement{{Text: text}}, context)
}

// tableRow is a line of a TSV file, with where it came from.
type tableRow struct {
	place string
	cells []string
}

// readTable returns the rows after the header, leaving out comments and blank lines.
func readTable(tb testing.TB, path string, columns int) []tableRow {
	tb.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	var rows []tableRow
	for i, line := range strings.Split(strings.ReplaceAll(string(content), "\r\n", "\n"), "\n") {
		if line != "" && !strings.HasPrefix(line, "# ") {
			cells := make([]string, columns)
			copy(cells, strings.SplitN(line, "\t", columns))
			rows = append(rows, tableRow{fmt.Sprintf("%s:%d", filepath.Base(path), i+1), cells})
		}
	}
	return rows[1:]
}

func measuresIn(readings []Reading) []Measure {
	var measures []Measure
	for _, reading := range readings {
		measures = append(measures, reading.Measures...)
	}
	return measures
}

// totalOf sums the measures that a report would, among those that are wanted. It is empty if there are none.
func totalOf(readings []Reading, wanted func(Measure) bool) string {
	var total *apd.Decimal
	for _, m := range measuresIn(readings) {
		if m.Omission == NotOmitted && !m.Restated && wanted(m) {
			total = sum(firstDecimal(total, zero), firstDecimal(m.Normalised, m.Quantity))
		}
	}
	if total == nil {
		return ""
	}
	return trimmed(total).Text('f')
}

func inFamily(family ontology.Family) func(Measure) bool {
	return func(m Measure) bool { return m.Family == family }
}

var measuredFamilies = []ontology.Family{ontology.ShelfLength, ontology.Volume, ontology.Duration, ontology.Bytes}

func TestCases(t *testing.T) {
	for _, row := range readTable(t, "testdata/cases.tsv", 7) {
		if fault := misreading(row, readOne(row.cells[0], Context{Item: row.cells[1] == "item"})); fault != "" {
			t.Errorf("%s: %q: %s", row.place, row.cells[0], fault)
		}
	}
}

// misreading says how a reading differs from a row in the form of cases.tsv, or returns "".
func misreading(row tableRow, readings []Reading) string {
	for i, family := range measuredFamilies {
		if got, want := totalOf(readings, inFamily(family)), row.cells[2+i]; got != want {
			return fmt.Sprintf("column %d is %q, want %q", 3+i, got, want)
		}
	}
	if row.cells[6] == "?" {
		return ""
	}
	var words []string
	for count := range strings.FieldsFuncSeq(row.cells[6], func(r rune) bool { return r == ';' }) {
		word, want, _ := strings.Cut(count, "=")
		words = append(words, word)
		if got := totalOf(readings, func(m Measure) bool { return countsAny(m, word) }); got != want {
			return fmt.Sprintf("%s is %q, want %q", word, got, want)
		}
	}
	if totalOf(readings, func(m Measure) bool { return m.Family == ontology.Count && !countsAny(m, words...) }) != "" {
		return "it has other counts: " + summarise(readings, false)
	}
	return ""
}

func countsAny(m Measure, words ...string) bool {
	return m.Family == ontology.Count && slices.ContainsFunc(words, func(word string) bool {
		return strings.Contains(strings.ToLower(m.Type.Label.Text), word)
	})
}

var (
	familyNames   = map[ontology.Family]string{ontology.ShelfLength: "m", ontology.Volume: "m3", ontology.Duration: "s", ontology.Bytes: "B"}
	omissionNames = map[Omission]string{MissingUnit: "missing-unit", AmbiguousNumber: "ambiguous", Unread: "unread"}
)

func typeName(t *ontology.ExtentType) string { return strings.TrimPrefix(t.IRI, rdf.ExtentTypes) }

// summarise writes a record's totals and warnings, in the notation that testdata/readings/README.md explains.
func summarise(readings []Reading, withEstimate bool) string {
	totals, flags := map[string]*apd.Decimal{}, map[string]bool{}
	add := func(name string, amount *apd.Decimal) { totals[name] = sum(firstDecimal(totals[name], zero), amount) }
	for _, m := range measuresIn(readings) {
		flags[omissionNames[m.Omission]] = true
		flags["disagrees"] = flags["disagrees"] || m.Disagrees
		if withEstimate && m.EstimatedMetres != nil {
			add("estimate", m.EstimatedMetres)
		}
		switch {
		case m.Omission != NotOmitted || m.Restated:
		case m.Family == ontology.Count:
			add(typeName(m.Type), m.Quantity)
		default:
			add(familyNames[m.Family], m.Normalised)
		}
	}
	var parts []string
	for name, total := range totals {
		parts = append(parts, name+"="+trimmed(total).Text('f'))
	}
	for _, reading := range readings {
		for _, doubt := range reading.Doubts {
			parts = append(parts, "or="+trimmed(firstDecimal(doubt.OtherMetres, zero)).Text('f'))
		}
	}
	maps.DeleteFunc(flags, func(name string, set bool) bool { return name == "" || !set })
	parts = slices.AppendSeq(parts, maps.Keys(flags))
	slices.Sort(parts)
	return strings.Join(parts, " ")
}

// recordOf reads statements that are parted by " ‖ ", each after any flags in braces.
func recordOf(text string) []loader.Statement {
	var statements []loader.Statement
	for part := range strings.SplitSeq(strings.ReplaceAll(text, `\n`, "\n"), " ‖ ") {
		var s loader.Statement
		flag := func(name string) bool {
			found := strings.Contains(part, name)
			part = strings.Replace(part, name, "", 1)
			return found
		}
		if flag("{whole}") {
			s.Coverage = loader.Whole
		}
		if flag("{part}") {
			s.Coverage = loader.Part
		}
		s.Restates, s.Dimensions, s.DecimalPoint = flag("{restates}"), flag("{dimensions}"), flag("{machine}")
		s.Adds = flag("{adds}")
		value := func(name string) string {
			before, rest, _ := strings.Cut(part, "{"+name+" ")
			found, after, _ := strings.Cut(rest, "}")
			part = before + after
			return found
		}
		s.Label, s.Beside = value("label"), value("beside")
		s.Sizes = value("sizes")
		s.Group, _ = strconv.Atoi(value("group"))
		s.Text = part
		statements = append(statements, s)
	}
	return statements
}

func readingRows(tb testing.TB) []tableRow {
	tb.Helper()
	paths, err := filepath.Glob("testdata/readings/*.tsv")
	if err != nil || len(paths) == 0 {
		tb.Fatalf("no tables of readings: %v", err)
	}
	var rows []tableRow
	for _, path := range paths {
		rows = append(rows, readTable(tb, path, 3)...)
	}
	return rows
}

func contextOf(cell string) (context Context) {
	for word := range strings.FieldsSeq(cell) {
		switch word {
		case "item":
			context.Item = true
		case "file":
			context.File = true
		case "unsure":
			context.Unsure = true
		case "top":
			context.Top = true
		case "points":
			context.Marks.Points = 2
		case "commas":
			context.Marks.Commas = 2
		default:
			context.Language = word
		}
	}
	return context
}

func TestReadings(t *testing.T) {
	for _, row := range readingRows(t) {
		statements := recordOf(row.cells[0])
		readings := defaultParser.Read(statements, contextOf(row.cells[2]))
		want := strings.Join(slices.Sorted(strings.FieldsSeq(row.cells[1])), " ")
		if got := summarise(readings, strings.Contains(want, "estimate")); got != strings.Join(strings.Fields(strings.Replace(want, "no-estimate", "", 1)), " ") {
			t.Errorf("%s: %s\n\t got %s\n\twant %s", row.place, row.cells[0], got, want)
		}
		checkInvariants(t, statements, readings)
	}
}

func TestOverlongStatementsAreKeptUnread(t *testing.T) {
	for _, text := range []string{strings.Repeat("1 box, ", mostPhrases+1), "1 box" + strings.Repeat(" ", longestStatement)} {
		if got := measuresIn(readOne(text, Context{})); !slices.Equal(got, []Measure{{Text: text, Omission: Unread}}) {
			t.Errorf("%d bytes gave %d measures, the first with omission %d", len(text), len(got), got[0].Omission)
		}
	}
}
