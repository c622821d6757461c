package sheet

import (
	"regexp"
	"strings"
	"sync"
)

// unit is a unit of extent that a column's name gives, as in "Linear feet" or "pagecount".
type unit struct {
	// text is what goes after the number.
	text string
	kind unitKind
}

type unitKind uint8

// Of two columns that say the same, the one whose kind comes later here counts.
const (
	counted unitKind = iota
	storage
	playingTime
	// length is shelf length or an object's size, according to the record.
	length
	cubicVolume
	shelfLength
)

// unitNames lists each unit's text, then its other spellings. Those after a semicolon could
// as well name a location or a link, so they need a word such as "count" beside them.
var unitNames = map[unitKind][]string{
	shelfLength: {
		"linear feet, linear foot, linear ft, lin ft, lin feet, linear footage, lf, shelf feet, lft",
		"linear metres, linear meters, linear metre, linear meter, linear m, lin m, lm, shelf metres, shelf meters, running metres, running meters",
		"linear inches, linear in, lin in", "linear cm, linear centimetres, linear centimeters",
		"mètres linéaires, métrage linéaire, métrage; ml", "metros lineales", "metros lineares", "metri lineari",
		"lfm, laufende Meter, lfd m, Laufmeter, Regalmeter", "strekkende meter, strekkende meters", "hyllmeter, hyllemeter",
	},
	cubicVolume: {"cubic feet, cubic foot, cubic ft, cu ft, cubic footage; cf, ft3", "cubic metres, cubic meters, cubic m; m3"},
	length:      {"m, metres, meters; m", "feet; ft", "cm; cm, centimetres, centimeters", "mm; mm", "inches; inches, in"},
	playingTime: {"hours; hours, hrs, h", "minutes; minutes, mins, min", "seconds; seconds, secs, sec, s"},
	storage:     {"bytes", "KB, kilobytes; kb", "MB, megabytes; mb", "GB, gigabytes; gb", "TB, terabytes; tb"},
	counted: {
		"boxes; box", "folders; folder", "volumes; vols", "pages; page", "items; item", "leaves", "folios; folio", "cartons; carton",
		"reels; reel", "sheets; sheet", "files; files, file", "images; images, image", "photographs; photographs, photos",
		"containers; containers, container", "artifacts; artifacts, artifact, artefacts",
		"boîtes", "cajas", "caixas", "Kartons", "páginas", "Seiten", "imágenes; imágenes",
	},
}

type unitSpelling struct {
	unit
	needsContext bool
}

var knownUnits = sync.OnceValue(func() map[string]unitSpelling {
	known := map[string]unitSpelling{}
	for kind, entries := range unitNames {
		for _, entry := range entries {
			free, bound, _ := strings.Cut(entry, ";")
			text, _, _ := strings.Cut(free, ",")
			for spelling := range strings.SplitSeq(free, ",") {
				known[Key(spelling)] = unitSpelling{unit{text, kind}, false}
			}
			for spelling := range strings.FieldsFuncSeq(bound, func(character rune) bool { return character == ',' }) {
				known[Key(spelling)] = unitSpelling{unit{text, kind}, true}
			}
		}
	}
	return known
})

// These match keys. "Box number" is a location, so "number" counts only before its unit.
var (
	measureBefore = regexp.MustCompile(`^(?:total|approx(?:imate)?|estimated)?` +
		`(?:extent|size|quantity|(?:number|num|no|count)of|num|nombrede|nbde|nbre?|numerode|anzahl|aantal|umfang|omvang)?(?:in|en)?$`)
	measureAfter = regexp.MustCompile(`^(?:count|total|extent|qty|quantity)?$`)
	// looseExtent and looseSize are common outside catalogues too.
	looseExtent = regexp.MustCompile(`^(?:(?:format)?duration|runningtime|runtime|playingtime|duree|duracion|dauer|filesize|digitalsize|` +
		`size|quantity|qty|quantite|cantidad|menge|shelflength|shelfspace|shelving)(?:in)?`)
	sizeOfObject = regexp.MustCompile(`^(?:dimensions|physicalsize|originalsize|itemsize)(?:in)?`)
)

// recogniseMeasure reads names made of a unit and words such as "total" or "number of".
func recogniseMeasure(name string) meaning {
	key, units := Key(name), knownUnits()
	if key == "artifactnumber" { // IMI's name for a count of objects.
		key = "artifactcount"
	}
	for field, pattern := range map[Field]*regexp.Regexp{Extent: looseExtent, Dimensions: sizeOfObject} {
		if lead := pattern.FindString(key); lead != "" {
			if spelling, found := units[key[len(lead):]]; found || lead == key {
				return meaning{field: field, confidence: confidenceIn(spelling.unit), unit: shelved(key, spelling.unit)}
			}
		}
	}
	for start := range len(key) {
		if !measureBefore.MatchString(key[:start]) {
			continue
		}
		for end := len(key); end > start; end-- {
			spelling, found := units[key[start:end]]
			if found && measureAfter.MatchString(key[end:]) && (!spelling.needsContext || end-start < len(key)) {
				return meaning{field: Extent, confidence: confidenceIn(spelling.unit), unit: spelling.unit}
			}
		}
	}
	return meaning{}
}

// confidenceIn is high for the units that few but archives use.
func confidenceIn(measure unit) confidence {
	if measure.kind == shelfLength || measure.kind == cubicVolume || measure.kind == length || measure.text == "boxes" {
		return exact
	}
	return qualified
}

// shelved makes the "m" of "Shelf length (m)" a shelf length.
func shelved(key string, measure unit) unit {
	if measure.kind != length || !strings.Contains(key, "shel") {
		return measure
	}
	if linear, found := knownUnits()["linear"+Key(measure.text)]; found {
		return linear.unit
	}
	return measure
}

// unitWithin finds the longest unit named anywhere in a name. One that needs context must come last.
func unitWithin(name string) unit {
	all := words(name)
	for size := len(all); size > 0; size-- {
		for start := len(all) - size; start >= 0; start-- {
			spelling, found := knownUnits()[strings.Join(all[start:start+size], "")]
			if found && (!spelling.needsContext || start+size == len(all)) {
				return shelved(Key(name), spelling.unit)
			}
		}
	}
	return unit{}
}
