package sheet

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/units"
	"github.com/ricograph/ricograph/ontology/words"
)

// sizeNames begin the names of columns that are common outside catalogues too, such as "Size in MB".
var sizeNames = sync.OnceValue(func() map[string]Field {
	names := map[string]Field{}
	for _, row := range words.List("column size") {
		for _, name := range row.Spellings {
			names[text.Key(name)] = Field(row.Meaning)
		}
	}
	return names
})

// recogniseMeasure reads names made of a unit and words such as "total" or "number of".
func recogniseMeasure(name string) meaning {
	key := text.Key(name)
	if key == "artifactnumber" { // IMI's name for a count of objects.
		key = "artifactcount"
	}
	for end := len(key); end > 0; end-- {
		if field := sizeNames()[key[:end]]; field != "" {
			rest := strings.TrimPrefix(key[end:], "in")
			unit, found := units.Named(rest)
			if !found && rest != "" {
				unit, found = units.Named(key[end:])
			}
			if found || rest == "" {
				return meaning{field: field, confidence: confidenceIn(unit), unit: unit.Shelved(key)}
			}
		}
	}
	if unit := units.Measured(key); unit != (units.Unit{}) {
		return meaning{field: Extent, confidence: confidenceIn(unit), unit: unit}
	}
	return meaning{}
}

// cutPart reads a measure of some of the material, such as "Unprocessed linear feet".
func cutPart(name string) (label string, found meaning) {
	all := wordsOf(name)
	for cut := 1; cut < len(all); cut++ {
		before, after := strings.Join(all[:cut], " "), strings.Join(all[cut:], " ")
		for _, pair := range [][2]string{{before, after}, {after, before}} {
			if meaning := wordMeaning(pair[0]); meaning != "part" && meaning != "entry" && hintMeaning(pair[0]) != "remaining" {
				continue
			}
			if found = cmp.Or(knownNames().names[text.Key(pair[1])], recogniseMeasure(pair[1])); found.field == Extent {
				return pair[0], found
			}
		}
	}
	return "", meaning{}
}

// joinedUnit finds a shelf unit in a name such as "mlEntree" or "umfang_lfm".
func joinedUnit(name string) units.Unit {
	all := wordsOf(name)
	if len(all) == 0 {
		return units.Unit{}
	}
	candidates := slices.Clone(all)
	for end := min(len(all[0]), len("lfm")); end > 1; end-- {
		candidates = append(candidates, all[0][:end])
	}
	for _, word := range candidates {
		if unit, _ := units.Named(word); unit.Kind == units.ShelfLength || unit.Kind == units.CubicVolume {
			return unit
		}
	}
	return units.Unit{}
}

// confidenceIn is high for the units that few but archives use.
func confidenceIn(measure units.Unit) confidence {
	if slices.Contains([]units.Kind{units.ShelfLength, units.CubicVolume, units.Length}, measure.Kind) || measure.Text == "boxes" {
		return exact
	}
	return qualified
}
