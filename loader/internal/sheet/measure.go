package sheet

import (
	"regexp"

	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/units"
)

// These match keys.
var (
	// looseExtent and looseSize are common outside catalogues too.
	looseExtent = regexp.MustCompile(`^(?:(?:format)?duration|runningtime|runtime|playingtime|duree|duracion|dauer|filesize|digitalsize|` +
		`size|quantity|qty|quantite|cantidad|menge|shelflength|shelfspace|shelving)(?:in)?`)
	sizeOfObject = regexp.MustCompile(`^(?:dimensions|physicalsize|originalsize|itemsize)(?:in)?`)
)

// recogniseMeasure reads names made of a unit and words such as "total" or "number of".
func recogniseMeasure(name string) meaning {
	key := text.Key(name)
	if key == "artifactnumber" { // IMI's name for a count of objects.
		key = "artifactcount"
	}
	for field, pattern := range map[Field]*regexp.Regexp{Extent: looseExtent, Dimensions: sizeOfObject} {
		if lead := pattern.FindString(key); lead != "" {
			if unit, found := units.Named(key[len(lead):]); found || lead == key {
				return meaning{field: field, confidence: confidenceIn(unit), unit: unit.Shelved(key)}
			}
		}
	}
	if unit := units.Measured(key); unit != (units.Unit{}) {
		return meaning{field: Extent, confidence: confidenceIn(unit), unit: unit}
	}
	return meaning{}
}

// confidenceIn is high for the units that few but archives use.
func confidenceIn(measure units.Unit) confidence {
	if measure.Kind == units.ShelfLength || measure.Kind == units.CubicVolume || measure.Kind == units.Length || measure.Text == "boxes" {
		return exact
	}
	return qualified
}
