package ontology

import (
	"crypto/sha256"
	_ "embed" // for the data files
	"encoding/hex"
	"fmt"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/rdf"
)

var (
	//go:embed vocabulary/types.tsv
	typesTable string
	//go:embed vocabulary/units.tsv
	unitsTable string
	//go:embed vocabulary/words.tsv
	wordsTable string
)

// spellingColumns are the languages of the last columns of each table. The first is for all languages.
var spellingColumns = []string{"", "en", "fr", "es", "pt", "de", "nl", "it", "sv"}

var familiesByName = map[string]Family{"length": ShelfLength, "volume": Volume, "duration": Duration, "bytes": Bytes}

var defaultVocabulary = sync.OnceValue(builtIn)

// Default returns the built-in vocabulary.
func Default() *Vocabulary { return defaultVocabulary() }

// builtIn makes a fresh vocabulary from the embedded tables. A fault in them is
// a fault in the program, so it panics.
func builtIn() *Vocabulary {
	v := &Vocabulary{digest: digestOf(typesTable, unitsTable, wordsTable)}
	// The tables have about one spelling for each eight bytes.
	v.spellings = make([]Spelling, 0, (len(typesTable)+len(unitsTable)+len(wordsTable))/8)
	typesByName := map[string]*ExtentType{}
	typeNamed := func(name string) *ExtentType {
		if name != "" && typesByName[name] == nil {
			panic("ontology: type " + name + " is used before its row")
		}
		return typesByName[name]
	}
	for _, row := range tableRows(typesTable, 4) {
		extentType := &ExtentType{
			IRI: rdf.ExtentTypes + row[0], Broader: typeNamed(row[1]), Form: Form(row[2]), MetresEach: tableDecimal(row[3]),
		}
		labels := labelsOf(row[4:])
		extentType.Label, extentType.Translations = labels[0], labels[1:]
		typesByName[row[0]] = extentType
		v.types = append(v.types, extentType)
		if extentType.Form != unitForm {
			v.addSpellings(row[4:], Spelling{Type: extentType})
		}
	}
	for _, row := range tableRows(unitsTable, 4) {
		unit := &Unit{
			IRI: rdf.Units + row[0], Label: strings.ToLower(labelsOf(row[4:])[0].Text),
			Family: familiesByName[row[1]], Factor: tableDecimal(row[2]), Type: typeNamed(row[3]),
		}
		v.units = append(v.units, unit)
		v.addSpellings(row[4:], Spelling{Unit: unit})
	}
	for _, row := range tableRows(wordsTable, 2) {
		v.addSpellings(row[2:], Spelling{Role: Role(row[0]), Value: row[1]})
	}
	return v
}

// unitForm marks the types that stand for a unit. Statements reach them through the unit's spellings.
const unitForm Form = "unit"

// tableRows returns the rows below a table's comments and header. Each is
// padded to the given number of leading columns and the spelling columns.
func tableRows(table string, leading int) [][]string {
	var rows [][]string
	for line := range strings.Lines(table) {
		line = strings.TrimRight(line, "\r\n")
		if line == "" || line[0] == '#' {
			continue
		}
		row := make([]string, leading+len(spellingColumns))
		if cells := strings.Split(line, "\t"); copy(row, cells) < len(cells) {
			panic("ontology: too many cells in the row of " + row[0])
		}
		rows = append(rows, row)
	}
	return rows[1:]
}

func tableDecimal(text string) *apd.Decimal {
	if text == "" {
		return nil
	}
	number, _, err := apd.NewFromString(text)
	if err != nil {
		panic("ontology: " + err.Error())
	}
	return number
}

// labelsOf returns the plural of the first spelling in each language, English first.
func labelsOf(cells []string) []Label {
	var labels []Label
	for column, cell := range cells {
		if first, _, _ := strings.Cut(cell, ", "); first != "" && spellingColumns[column] != "" {
			labels = append(labels, Label{capitalised(expandEndings(first)[0]), spellingColumns[column]})
		}
	}
	return labels
}

func capitalised(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

// addSpellings adds a copy of meaning for each form in each language's cell.
func (v *Vocabulary) addSpellings(cells []string, meaning Spelling) {
	for column, cell := range cells {
		if cell == "" {
			continue
		}
		meaning.Language = spellingColumns[column]
		for pattern := range strings.SplitSeq(cell, ", ") {
			forms := expandEndings(pattern)
			for i, form := range forms {
				meaning.Text = form
				meaning.Plural, meaning.Singular = i == 0 && len(forms) > 1, i > 0 && i == len(forms)-1
				v.spellings = append(v.spellings, meaning)
			}
		}
	}
}

// expandEndings returns the forms that a pattern stands for, the plural first.
// "box(es)" gives "boxes" and "box"; "lea(f/ves)" gives "leaves" and "leaf".
func expandEndings(pattern string) []string {
	stem, rest, found := strings.Cut(pattern, "(")
	if !found {
		return []string{pattern}
	}
	endings, rest, _ := strings.Cut(rest, ")")
	singular, plural, both := strings.Cut(endings, "/")
	if !both {
		singular, plural = "", endings
	}
	if !strings.Contains(rest, "(") {
		return []string{stem + plural + rest, stem + singular + rest}
	}
	var forms []string
	for _, tail := range expandEndings(rest) {
		forms = append(forms, stem+plural+tail, stem+singular+tail)
	}
	return forms
}

func digestOf(parts ...string) string {
	hash := sha256.New()
	for _, part := range parts {
		fmt.Fprintf(hash, "%d:%s", len(part), part)
	}
	return hex.EncodeToString(hash.Sum(nil))
}
