package ontology

import (
	"cmp"
	"crypto/sha256"
	_ "embed" // for the data files
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/ontology/words"
)

var (
	//go:embed vocabulary/types.tsv
	typesTable string
	//go:embed vocabulary/units.tsv
	unitsTable string
)

var familiesByName = map[string]Family{"length": ShelfLength, "volume": Volume, "duration": Duration, "bytes": Bytes}

var defaultVocabulary = sync.OnceValue(builtIn)

// Default returns the built-in vocabulary.
func Default() *Vocabulary { return defaultVocabulary() }

// builtIn makes a fresh vocabulary from the embedded tables. A fault in them is
// a fault in the program, so it panics.
func builtIn() *Vocabulary {
	typeWords, unitWords, grammar, hints := rowsOf("extent-type"), rowsOf("extent-unit"), rowsOf("extent-word"), rowsOf("extent-hint")
	v := &Vocabulary{digest: digestOf(typesTable, unitsTable, materialsTable, textOf(typeWords, unitWords, grammar, hints, words.List("material")))}
	// A row has about five spellings, counting singular and plural.
	v.spellings = make([]Spelling, 0, 5*(len(typeWords)+len(unitWords)+len(grammar)+len(hints)))
	typeRows, unitRows := byMeaning(typeWords), byMeaning(unitWords)
	typesByName := map[string]*ExtentType{}
	typeNamed := func(name string) *ExtentType {
		if name != "" && typesByName[name] == nil {
			panic("ontology: type " + name + " is used before its row")
		}
		return typesByName[name]
	}
	for _, row := range tableRows(typesTable) {
		extentType := &ExtentType{
			IRI: rdf.ExtentTypes + row[0], Broader: typeNamed(row[1]), Form: Form(row[2]), MetresEach: tableDecimal(row[3]),
		}
		labels := labelsOf(typeRows[row[0]])
		extentType.Label, extentType.Translations = labels[0], labels[1:]
		typesByName[row[0]] = extentType
		v.types = append(v.types, extentType)
		if extentType.Form != unitForm {
			v.addSpellings(typeRows[row[0]], Spelling{Type: extentType})
		}
	}
	assignMaterials(typeNamed)
	for _, row := range tableRows(unitsTable) {
		unit := &Unit{
			IRI: rdf.Units + row[0], Label: strings.ToLower(labelsOf(unitRows[row[0]])[0].Text),
			Family: familiesByName[row[1]], Factor: tableDecimal(row[2]), Type: typeNamed(row[3]),
		}
		v.units = append(v.units, unit)
		v.addSpellings(unitRows[row[0]], Spelling{Unit: unit})
	}
	for i, row := range grammar {
		role, value, _ := strings.Cut(row.Meaning, " ")
		v.addSpellings(grammar[i:i+1], Spelling{Role: Role(role), Value: value})
	}
	for i, row := range hints {
		v.addSpellings(hints[i:i+1], Spelling{Role: "hint", Value: row.Meaning})
	}
	return v
}

// unitForm marks the types that stand for a unit. Statements reach them through the unit's spellings.
const unitForm Form = "unit"

// rowsOf returns a list's rows by language: those of none, and then the best-known languages first.
func rowsOf(list string) []words.Row {
	known := map[string]int{"": 1 << 20}
	for _, row := range words.List("extent-type") {
		known[row.Language] += len(row.Spellings)
	}
	rows := slices.Clone(words.List(list))
	slices.SortStableFunc(rows, func(a, b words.Row) int {
		if a.Language == b.Language {
			return 0
		}
		return cmp.Or(cmp.Compare(known[b.Language], known[a.Language]), cmp.Compare(a.Language, b.Language))
	})
	return rows
}

func byMeaning(rows []words.Row) map[string][]words.Row {
	grouped := map[string][]words.Row{}
	for _, row := range rows {
		grouped[row.Meaning] = append(grouped[row.Meaning], row)
	}
	return grouped
}

func textOf(lists ...[]words.Row) string {
	var text strings.Builder
	for _, rows := range lists {
		for _, row := range rows {
			text.WriteString("\n" + row.Language + "\t" + row.Meaning + "\t" + strings.Join(row.Spellings, "|"))
		}
	}
	return text.String()
}

// tableRows returns the rows below a table's comments and header.
func tableRows(table string) [][4]string {
	var rows [][4]string
	for line := range strings.Lines(table) {
		line = strings.TrimRight(line, "\r\n")
		if line == "" || line[0] == '#' {
			continue
		}
		var row [4]string
		if cells := strings.Split(line, "\t"); copy(row[:], cells) < len(cells) {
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
func labelsOf(rows []words.Row) []Label {
	var labels []Label
	for _, row := range rows {
		label := Label{capitalised(words.Forms(row.Spellings[0])[0]), row.Language}
		switch {
		case row.Language == "" || slices.ContainsFunc(labels, func(other Label) bool { return other.Language == row.Language }):
		case row.Language == "en":
			labels = slices.Insert(labels, 0, label)
		default:
			labels = append(labels, label)
		}
	}
	return labels
}

func capitalised(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

// addSpellings adds a copy of meaning for each form in each row.
func (v *Vocabulary) addSpellings(rows []words.Row, meaning Spelling) {
	for _, row := range rows {
		meaning.Language = row.Language
		for _, pattern := range row.Spellings {
			forms := words.Forms(pattern)
			for i, form := range forms {
				meaning.Text = form
				meaning.Plural, meaning.Singular = i == 0 && len(forms) > 1, i > 0 && i == len(forms)-1
				v.spellings = append(v.spellings, meaning)
			}
		}
	}
}

func digestOf(parts ...string) string {
	hash := sha256.New()
	for _, part := range parts {
		fmt.Fprintf(hash, "%d:%s", len(part), part)
	}
	return hex.EncodeToString(hash.Sum(nil))
}
