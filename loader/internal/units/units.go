// Package units finds the unit that a column's name or an element's label gives to a bare number.
package units

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/ontology/words"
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

var kinds = map[string]Kind{"count": Counted, "storage": Storage, "time": PlayingTime, "length": Length, "volume": CubicVolume, "shelf": ShelfLength}

type unitSpelling struct {
	Unit
	// needsContext marks a spelling that could as well name a location or a link.
	needsContext bool
}

var knownUnits = sync.OnceValue(func() map[string]unitSpelling {
	known := map[string]unitSpelling{}
	for _, row := range words.List("extent-label") {
		kind, written, _ := strings.Cut(row.Meaning, " ")
		for _, spelling := range row.Spellings {
			known[text.Key(spelling)] = unitSpelling{Unit{written, kinds[kind]}, spelling[0] == '?'}
		}
	}
	return known
})

var shelf = Pattern("<shelf>")

// Shelved makes the "m" of "Shelf length (m)" a shelf length.
func (u Unit) Shelved(key string) Unit {
	if u.Kind != Length || !shelf().MatchString(key) {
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
	measureBefore = keyPattern("before-total", "before-unit", "in-unit")
	measureAfter  = keyPattern("after-unit")
)

// keyPattern matches a key made of at most one word of each meaning, in order.
func keyPattern(meanings ...string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp {
		pattern := "^"
		for _, meaning := range meanings {
			keys := Markup(meaning)
			for i := range keys {
				keys[i] = text.Key(keys[i])
			}
			pattern += "(?:" + strings.Join(keys, "|") + ")?"
		}
		return regexp.MustCompile(pattern + "$")
	})
}

// Markup returns the words of every language that have a meaning in the list extent-markup, the longest first.
func Markup(meaning string) []string {
	var found []string
	for _, row := range words.List("extent-markup") {
		if row.Meaning == meaning {
			found = append(found, row.Spellings...)
		}
	}
	slices.SortStableFunc(found, func(a, b string) int { return len(b) - len(a) })
	return found
}

// Pattern compiles a regular expression when it is first used. Each <meaning> in it stands for any of its Markup.
func Pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(regexp.MustCompile(`<[a-z-]+>`).ReplaceAllStringFunc(expression, func(name string) string {
			quoted := Markup(strings.Trim(name, "<>"))
			for i := range quoted {
				quoted[i] = regexp.QuoteMeta(quoted[i])
			}
			return "(?:" + strings.Join(quoted, "|") + ")"
		}))
	})
}

// Measured reads a key made of a unit and words such as "total" or "number of".
func Measured(key string) Unit {
	for start := range len(key) {
		if !measureBefore().MatchString(key[:start]) {
			continue
		}
		for end := len(key); end > start; end-- {
			spelling, found := knownUnits()[key[start:end]]
			if found && measureAfter().MatchString(key[end:]) && (!spelling.needsContext || end-start < len(key)) {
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
