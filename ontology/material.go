package ontology

import (
	"cmp"
	_ "embed" // for the data file
	"strings"
	"sync"

	"github.com/ricograph/ricograph/ontology/words"
)

//go:embed vocabulary/materials.tsv
var materialsTable string

// materialLabels finds a kind of material by its name in the table, or by the slug of its label.
var materialLabels = sync.OnceValue(func() map[string]string {
	labels := map[string]string{}
	for _, row := range tableRows(materialsTable) {
		labels[row[0]], labels[slug(row[1])] = row[1], row[1]
	}
	return labels
})

func assignMaterials(typeNamed func(string) *ExtentType) {
	for _, row := range tableRows(materialsTable) {
		for name := range strings.FieldsSeq(row[2]) {
			typeNamed(name).material = row[1]
		}
	}
}

// setMaterial takes a name that is not built in for a kind of the user's own.
func (e *extension) setMaterial(term localTerm) error {
	if term.material != "" {
		name := strings.TrimSuffix(slug(term.material), "-material")
		e.typesByName[slug(term.label)].material = cmp.Or(materialLabels()[name], term.material)
	}
	return nil
}

func (t *ExtentType) kindOfMaterial() string {
	for ; t != nil; t = t.Broader {
		if t.material != "" {
			return t.material
		}
	}
	return ""
}

// longestMaterialName is in words.
const longestMaterialName = 5

// materialNames gives the material of each folded spelling. Of two meanings the user's wins, and then the English.
func (v *Vocabulary) materialNames() map[string]string {
	names, claims := map[string]string{}, map[string]int{}
	add := func(spelling Spelling, material string) {
		claim := 1
		if spelling.Local {
			claim = 3
		} else if spelling.Language == "en" {
			claim = 2
		}
		if key := strings.Join(words.Fold(spelling.Text), " "); claim > claims[key] {
			names[key], claims[key] = material, claim
		}
	}
	for _, row := range words.List("material") {
		for _, pattern := range row.Spellings {
			for _, form := range words.Forms(pattern) {
				add(Spelling{Text: form, Language: row.Language}, materialLabels()[row.Meaning])
			}
		}
	}
	for _, spelling := range v.spellings {
		// A short word of another language is too often an English one.
		if spelling.Type != nil && (spelling.Local || spelling.Language == "en" || len(spelling.Text) > 4) {
			add(spelling, spelling.Type.kindOfMaterial())
		}
	}
	return names
}

// Materials returns the kind of material of each thing that a text names. Of names
// side by side the last holds, so "film negatives" are negatives.
func (v *Vocabulary) Materials(text string) (found []string) {
	v.namingMaterials.Do(func() { v.materials = v.materialNames() })
	for clause := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",;:.()/|&+\n", r) }) {
		folded, previousEnd := words.Fold(clause), -1
		for at := 0; at < len(folded); at++ {
			for end := min(at+longestMaterialName, len(folded)); end > at; end-- {
				material := v.materials[strings.Join(folded[at:end], " ")]
				if material == "" {
					continue
				}
				if at == previousEnd {
					found = found[:len(found)-1]
				}
				found, previousEnd, at = append(found, material), end, end-1
				break
			}
		}
	}
	return found
}

// MainMaterial sums up a list of materials as the kind of three in four of them, or else as a mixture.
// Printed matter among papers is no mixture. It is empty for an empty list.
func MainMaterial(materials []string) string {
	labels, counts := materialLabels(), map[string]int{}
	prevails := func(count int) bool { return 4*count >= 3*len(materials) }
	for _, material := range materials {
		if counts[material]++; prevails(counts[material]) {
			return material
		}
	}
	switch archival := counts[labels["archival"]]; {
	case len(materials) == 0:
		return ""
	case archival == 0:
		return labels["mixed"]
	case prevails(archival + counts[labels["published"]]):
		return labels["archival"]
	}
	return labels["archival-mixed"]
}
