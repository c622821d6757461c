package extent

import (
	"flag"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology"
)

var shuffles = flag.Int("shuffles", 20_000, "how many spliced statements to read")

func FuzzRead(f *testing.F) {
	for i, row := range readingRows(f) {
		if i%4 == 0 {
			f.Add(row.cells[0], uint8(i/4))
		}
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		statements := recordOf(text)
		tags := append(slices.Sorted(maps.Keys(defaultParser.lexicon.habits.codes)), "de-CH")
		context := Context{Item: choice%2 == 1, Language: tags[int(choice/2)%len(tags)], Explain: true}
		checkInvariants(t, statements, defaultParser.Read(statements, context))
	})
}

// checkInvariants holds any reading to the contract in measure.go.
func checkInvariants(t *testing.T, statements []loader.Statement, readings []Reading) {
	t.Helper()
	if len(readings) != len(statements) {
		t.Fatalf("%d readings of %d statements", len(readings), len(statements))
	}
	all := measuresIn(readings)
	for i, s := range statements {
		checkTexts(t, s.Text, readings[i].Measures)
		for _, doubt := range readings[i].Doubts {
			other := firstDecimal(doubt.OtherMetres, zero)
			if other.Negative || other.Cmp(firstDecimal(Metres(readings), zero)) == 0 || !strings.Contains(doubt.Question, "? ") {
				t.Errorf("%q: %q leads to %s m", s.Text, doubt.Question, other)
			}
		}
		for _, m := range readings[i].Measures {
			if fault := faultIn(m, all); fault != "" {
				t.Errorf("%q: measure %q %s", s.Text, m.Text, fault)
			}
		}
	}
}

func checkTexts(t *testing.T, text string, measures []Measure) {
	t.Helper()
	if blank := strings.TrimSpace(text) == ""; blank != (len(measures) == 0) {
		t.Errorf("%q has %d measures", text, len(measures))
	}
	if len(measures) == 1 && measures[0].Text != text {
		t.Errorf("the lone measure of %q has only %q", text, measures[0].Text)
	}
	rest, left := text, ""
	for _, m := range measures {
		before, after, found := strings.Cut(rest, m.Text)
		if !found || m.Text == "" {
			t.Fatalf("%q is not the next part of %q", m.Text, text)
		}
		left, rest = left+" "+before, after
	}
	// Only markup may hold letters that no measure has.
	isWord := func(r rune) bool { return unicode.IsLetter(r) || isDigit(r) }
	if !strings.ContainsAny(text, "<&") && strings.ContainsFunc(left+rest, isWord) {
		t.Errorf("the measures of %q lose %q", text, left+rest)
	}
}

func faultIn(m Measure, all []Measure) string {
	stands := func(other Measure) bool { return other.Family == m.Family && !other.Restated }
	switch {
	case m.Omission != NotOmitted:
		if m != (Measure{Text: m.Text, Omission: m.Omission}) {
			return "is omitted but has values"
		}
	case m.Type == nil || m.Quantity == nil || m.Quantity.Negative || m.Family == ontology.NoFamily:
		return "lacks a type, family or quantity"
	case (m.Family == ontology.Count) != (m.Unit == nil) || (m.Unit == nil) != (m.Normalised == nil):
		return "has a unit that does not fit its family"
	case m.Restated && !slices.ContainsFunc(all, stands):
		return "restates nothing"
	case m.Disagrees && !m.Restated:
		return "disagrees without restating"
	case m.EstimatedMetres != nil && (m.Restated || slices.ContainsFunc(all, func(other Measure) bool {
		return other.EstimatedMetres != nil && other.Family != m.Family
	})):
		return "is estimated twice over"
	}
	return ""
}

// TestShuffledStatements splices the words of real readings, which reaches more of the grammar than random bytes do.
func TestShuffledStatements(t *testing.T) {
	var statements [][]string
	for _, row := range readingRows(t) {
		statements = append(statements, strings.Fields(row.cells[0]))
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range *shuffles {
		var words []string
		for range 1 + random.IntN(5) {
			from := statements[random.IntN(len(statements))]
			first := random.IntN(len(from))
			words = append(words, from[first:first+1+random.IntN(len(from)-first)]...)
		}
		record := recordOf(strings.Join(words, " "))
		checkInvariants(t, record, defaultParser.Read(record, Context{Item: random.IntN(4) == 0}))
		if t.Failed() {
			t.Fatalf("in %q", strings.Join(words, " "))
		}
	}
}
