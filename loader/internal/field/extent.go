package field

import (
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/extent"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/units"
	"github.com/ricograph/ricograph/ontology"
)

var (
	// quantity matches a leading number, range or size that no unit follows, such as "ca. 2,5",
	// "12 x 40" or the start of "12 in 24 boxes". A playing time such as 01:20 is none.
	quantity = units.Pattern(`(?i)^((?:<about>\.?\s*)?` +
		`(?:[~<>\[]?\.?\d(?:[\d\pZ.,'/x×½¼¾–-]*[\d½¼¾])?\]?|[½¼¾]|<number>))(\.?|\s*[(;].*|\s*:(?:\D.*)?| in \d+ \pL{3}.*)$`)
	numberWord = units.Pattern(`(?i)^<number>\s`)
)

// LacksUnit reports whether a statement starts with a number that no unit follows.
func LacksUnit(statement string) bool {
	return !countsWord(statement) && quantity().MatchString(statement)
}

// countsWord finds "3 boxes", which is most statements, without the cost of a pattern.
func countsWord(statement string) bool {
	rest := strings.TrimLeft(statement, "0123456789.,")
	return len(rest) < len(statement) && len(rest) > 2 && rest[0] == ' ' && rest[1] != 'x' && 'a' <= rest[1] && rest[1] <= 'z' &&
		!strings.HasPrefix(rest, " in ")
}

// StartsWithNumberWord finds a quantity that has no digits, as in "Two boxes".
func StartsWithNumberWord(statement string) bool { return numberWord().MatchString(statement) }

// WithUnit puts a unit that a format keeps apart after a statement's number, unless a word is there already.
func WithUnit(statement, unit string) string {
	if unit == "" {
		return statement
	}
	match := quantity().FindStringSubmatch(statement)
	if match == nil {
		return statement
	}
	return match[1] + " " + strings.ReplaceAll(unit, "_", " ") + match[2]
}

// Dimensions is the statement for a field that holds an object's size.
func Dimensions(written string) loader.Statement {
	return loader.Statement{Text: written, Dimensions: true}
}

var parser = sync.OnceValue(func() *extent.Parser { return extent.NewParser(ontology.Default()) })

// StatesShelving reports whether a statement has a measure in which no single object is given.
func StatesShelving(statement loader.Statement) bool {
	reading := parser().Read([]loader.Statement{statement}, extent.Context{Item: true})[0]
	return slices.ContainsFunc(reading.Measures, func(measure extent.Measure) bool {
		return measure.Family == ontology.ShelfLength || measure.Family == ontology.Volume
	})
}

// RoughMetres returns the shelf length that a statement gives a set of records. It is for comparing, never for a total.
func RoughMetres(statement string) (metres float64, found bool) {
	exact := extent.Metres(parser().Read([]loader.Statement{{Text: statement}}, extent.Context{Top: true}))
	if exact == nil {
		return 0, false
	}
	metres, err := exact.Float64()
	return metres, err == nil
}

var setTypes = sync.OnceValue(func() []string {
	keys := units.Markup("set")
	for i := range keys {
		keys[i] = text.Key(keys[i])
	}
	return keys
})

// NamesSet reports whether a type or genre is a level of description above the item.
func NamesSet(kind string) bool { return slices.Contains(setTypes(), text.Key(kind)) }

// LongestExtentNote, in bytes, tells a statement in a note from prose about the extent.
const LongestExtentNote = 200

var extentLabel = units.Pattern(`(?i)^<extent>\s*(?:$|[:(,]|<in-unit> )`)

// NamesExtent is true of the labels "Extent" and "Omvang in meters", and not of "Extent of digitisation".
func NamesExtent(label string) bool {
	const longestLabel = 60
	return label != "" && len(label) <= longestLabel && (extentLabel().MatchString(label) || units.Measured(text.Key(label)).IsLength())
}
