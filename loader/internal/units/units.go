// Package units finds the unit that a column's name or an element's label gives to a bare number.
package units

import (
	"regexp"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/loader/internal/text"
)

// Unit is a unit of extent that a label gives, as in "Linear feet" or "pagecount".
type Unit struct {
	// Text is what goes after the number.
	Text string
	Kind Kind
}

// Kind is what a unit measures.
type Kind uint8

// Of two columns that say the same, the one whose kind comes later here counts.
const (
	Counted Kind = iota
	Storage
	PlayingTime
	// Length is shelf length or an object's size, according to the record.
	Length
	CubicVolume
	ShelfLength
)

// unitNames lists each unit's text, then its other spellings. Those after a semicolon could
// as well name a location or a link, so they need a word such as "count" beside them.
var unitNames = map[Kind][]string{
	ShelfLength: {
		"linear feet, linear foot, linear ft, lin ft, lin feet, linear footage, lf, shelf feet, lft",
		"linear metres, linear meters, linear metre, linear meter, linear m, lin m, lm, shelf metres, shelf meters, running metres, running meters",
		"linear inches, linear in, lin in", "linear cm, linear centimetres, linear centimeters",
		"mètres linéaires, mètre linéaire, métrage linéaire, métrage; ml", "metros lineales", "metros lineares", "metri lineari",
		"lfm, laufende Meter, lfd m, Laufmeter, Regalmeter", "strekkende meter, strekkende meters", "hyllmeter, hyllemeter",
	},
	CubicVolume: {"cubic feet, cubic foot, cubic ft, cu ft, cubic footage; cf, ft3", "cubic metres, cubic meters, cubic m; m3"},
	Length:      {"m, metres, meters; m", "feet; ft", "cm; cm, centimetres, centimeters", "mm; mm", "inches; inches, in"},
	PlayingTime: {"hours; hours, hrs, h", "minutes; minutes, mins, min", "seconds; seconds, secs, sec, s"},
	Storage:     {"bytes", "KB, kilobytes; kb", "MB, megabytes; mb", "GB, gigabytes; gb", "TB, terabytes; tb"},
	Counted: {
		"boxes; box", "folders; folder", "volumes; vols", "pages; page", "items; item", "leaves", "folios; folio", "cartons; carton",
		"reels; reel", "sheets; sheet", "files; files, file", "images; images, image", "photographs; photographs, photos",
		"containers; containers, container", "artifacts; artifacts, artifact, artefacts",
		"boîtes", "buste", "cajas", "caixas", "Kartons", "páginas", "Seiten", "imágenes; imágenes",
	},
}

type unitSpelling struct {
	Unit
	needsContext bool
}

var knownUnits = sync.OnceValue(func() map[string]unitSpelling {
	known := map[string]unitSpelling{}
	for kind, entries := range unitNames {
		for _, entry := range entries {
			free, bound, _ := strings.Cut(entry, ";")
			written, _, _ := strings.Cut(free, ",")
			for spelling := range strings.SplitSeq(free, ",") {
				known[text.Key(spelling)] = unitSpelling{Unit{written, kind}, false}
			}
			for spelling := range strings.FieldsFuncSeq(bound, func(character rune) bool { return character == ',' }) {
				known[text.Key(spelling)] = unitSpelling{Unit{written, kind}, true}
			}
		}
	}
	return known
})

// Shelved makes the "m" of "Shelf length (m)" a shelf length.
func (u Unit) Shelved(key string) Unit {
	if u.Kind != Length || !strings.Contains(key, "shel") {
		return u
	}
	if linear, found := knownUnits()["linear"+text.Key(u.Text)]; found {
		return linear.Unit
	}
	return u
}

// Within finds the longest unit named anywhere in a name. One that needs context must come last.
func Within(name string) Unit {
	all := text.Words(name)
	for size := len(all); size > 0; size-- {
		for start := len(all) - size; start >= 0; start-- {
			spelling, found := knownUnits()[strings.Join(all[start:start+size], "")]
			if found && (!spelling.needsContext || start+size == len(all)) {
				return spelling.Shelved(text.Key(name))
			}
		}
	}
	return Unit{}
}

// Named returns the unit that a name is, with nothing added.
func Named(name string) (unit Unit, found bool) {
	spelling, found := knownUnits()[text.Key(name)]
	return spelling.Unit, found
}

// IsLength reports whether the unit measures shelves or might.
func (u Unit) IsLength() bool { return u.Kind == Length || u.Kind == ShelfLength }

// These match keys. "Box number" is a location, so "number" counts only before its unit.
var (
	measureBefore = regexp.MustCompile(`^(?:total|approx(?:imate)?|estimated)?` +
		`(?:extent|size|quantity|(?:number|num|no|count)of|num|nombrede|nbde|nbre?|numerode|anzahl|aantal|umfang|omvang)?(?:in|en)?$`)
	measureAfter = regexp.MustCompile(`^(?:count|total|extent|qty|quantity)?$`)
)

// Measured reads a key made of a unit and words such as "total" or "number of".
func Measured(key string) Unit {
	for start := range len(key) {
		if !measureBefore.MatchString(key[:start]) {
			continue
		}
		for end := len(key); end > start; end-- {
			spelling, found := knownUnits()[key[start:end]]
			if found && measureAfter.MatchString(key[end:]) && (!spelling.needsContext || end-start < len(key)) {
				return spelling.Unit
			}
		}
	}
	return Unit{}
}

// InLabel returns the text of the unit that a label gives, or "". Lengths and volumes are found
// anywhere in it, as in "Métrage conservé"; things counted only in a label such as "Number of boxes".
func InLabel(label string) string {
	const longestLabel = 200
	if label == "" || len(label) > longestLabel {
		return ""
	}
	if unit := Measured(text.Key(label)); unit != (Unit{}) {
		return unit.Text
	}
	if unit := Within(label); unit.Kind == ShelfLength || unit.Kind == CubicVolume {
		return unit.Text
	}
	return ""
}
