package extent

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/ontology"
)

// roles is a set of the parts that a word can play. The comments in ontology/words explain each.
type roles uint32

const (
	roleNumber roles = 1 << iota
	roleMultiplier
	roleFraction
	roleArticle
	roleApproximately
	roleAnd
	roleIncluding
	roleNamely
	roleEquals
	roleIn
	roleOf
	roleEach
	roleTotal
	roleExtent
	roleLinear
	roleInch
	roleSecond
	roleDimension
	roleBy
	roleTo
	roleTechnical
	roleScale
	roleReference
	roleOrdinal
	roleMonth
	roleAbsent
	roleQualifier
	roleStop
	roleDigital
	roleHolding
	// rolePrime belongs to no word. It marks feet and inches that are written as ' and ".
	rolePrime
)

var rolesByName = map[ontology.Role]roles{
	"number": roleNumber, "multiplier": roleMultiplier, "fraction": roleFraction, "article": roleArticle,
	"approximately": roleApproximately, "and": roleAnd, "including": roleIncluding, "namely": roleNamely,
	"equals": roleEquals, "in": roleIn, "of": roleOf, "each": roleEach, "total": roleTotal, "extent": roleExtent,
	"linear": roleLinear, "linear-unit": roleLinear, "inch": roleInch, "second": roleSecond, "dimension": roleDimension,
	"by": roleBy, "to": roleTo, "technical": roleTechnical, "scale": roleScale, "reference": roleReference,
	"ordinal": roleOrdinal, "month": roleMonth, "absent": roleAbsent, "qualifier": roleQualifier, "stop": roleStop,
	"digital": roleDigital, "holding": roleHolding,
}

// has reports whether the sets have any role in common.
func (r roles) has(others roles) bool { return r&others != 0 }

// The forms of ontology/vocabulary/types.tsv.
const (
	objectForm    ontology.Form = ""
	containerForm ontology.Form = "container"
	folderForm    ontology.Form = "folder"
	boundForm     ontology.Form = "bound"
	pageForm      ontology.Form = "page"
	woundForm     ontology.Form = "wound"
	discForm      ontology.Form = "disc"
	digitalForm   ontology.Form = "digital"
	materialForm  ontology.Form = "material"
)

// meaning is all that a word or phrase may stand for. The grammar picks by its place.
type meaning struct {
	roles
	noun *ontology.ExtentType
	unit *ontology.Unit
	// value is the number that a number word stands for.
	value            string
	plural, singular bool
	// local is from the user's file, and borrowed from another language than the statement's.
	local, borrowed bool
}

// sense is the meaning of a spelling in one language, or in all.
type sense struct {
	meaning
	languages languages
	// spelling is in lower case, with its accents.
	spelling string
	// shy marks a short word of a rare language, which holds only where that language is expected.
	shy bool
}

// entry is what the lexicon holds for a sequence of folded words.
type entry struct {
	senses []sense
	// continues is true if a longer phrase begins with these words.
	continues bool
}

// lexicon is a vocabulary arranged for look-up.
type lexicon struct {
	entries     map[string]*entry
	hints       map[string]hintEntry
	pluralMarks map[string]bool
	habits      habits
	// work and spare save allocations while the lexicon is built.
	work  workspace
	spare []entry
	// The grammar names a few units and types itself.
	metre, foot, inch, centimetre, cubicMetre, second, minute, hour *ontology.Unit
	items, files, digitalFiles, records, audioDiscs                 *ontology.ExtentType
}

func newLexicon(vocabulary *ontology.Vocabulary) *lexicon {
	units := map[string]*ontology.Unit{}
	for _, unit := range vocabulary.Units() {
		units[strings.TrimPrefix(unit.IRI, rdf.Units)] = unit
	}
	types := map[string]*ontology.ExtentType{}
	for _, extentType := range vocabulary.Types() {
		types[strings.TrimPrefix(extentType.IRI, rdf.ExtentTypes)] = extentType
	}
	l := &lexicon{
		entries: make(map[string]*entry, len(vocabulary.Spellings())), pluralMarks: map[string]bool{},
		hints: map[string]hintEntry{}, habits: newHabits(vocabulary.Spellings()),
		metre: units["metre"], foot: units["foot"], inch: units["inch"], centimetre: units["centimetre"],
		cubicMetre: units["cubic-metre"], second: units["second"], minute: units["minute"], hour: units["hour"],
		items: types["items"], files: types["files"], digitalFiles: types["digital-files"],
		records: types["records"], audioDiscs: types["audio-discs"],
	}
	for _, spelling := range vocabulary.Spellings() {
		role, isWord := rolesByName[spelling.Role]
		switch {
		case spelling.Role == "plural-mark":
			l.pluralMarks[spelling.Text] = true
		case spelling.Role == "linear-unit":
			l.add(spelling, meaning{roles: role, unit: units[spelling.Value]})
		case isWord || spelling.Role == "":
			l.add(spelling, meaning{
				roles: role, noun: spelling.Type, unit: spelling.Unit, value: spelling.Value,
				plural: spelling.Plural, singular: spelling.Singular, local: spelling.Local,
			})
		case spelling.Role == "hint":
			l.addHint(spelling)
		}
	}
	return l
}

var umlautsSpelledOut = strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue")

func (l *lexicon) add(spelling ontology.Spelling, m meaning) {
	if m.local && m.unit != nil && m.unit.Family == ontology.ShelfLength {
		m.roles |= roleLinear
	}
	lower := strings.ToLower(spelling.Text)
	s := sense{meaning: m, languages: l.habits.named(spelling.Language), spelling: lower}
	s.shy = s.languages.meets(l.habits.rare) && len(lower) <= shortForeignWord && isPlain(lower) && !strings.Contains(lower, " ") && !m.has(roleLinear)
	l.insert(lower, s)
	if spelling.Language == "de" && strings.ContainsAny(lower, "äöü") {
		l.insert(umlautsSpelledOut.Replace(lower), s)
	}
}

// insert files a sense under its words, joined by spaces. A numeral stays on the word it is glued to, as in "MP3".
func (l *lexicon) insert(spelling string, s sense) {
	var key string
	if !strings.ContainsFunc(spelling, func(r rune) bool { return r != ' ' && !unicode.IsLetter(r) }) {
		key = fold(spelling)
		for i := range len(key) {
			if key[i] == ' ' {
				l.entry(key[:i]).continues = true
			}
		}
	} else {
		parts := l.work.scan(spelling)
		for i, part := range parts {
			switch {
			case part.kind == markToken || part.kind == breakToken:
			case key == "" || part.glued && parts[i-1].kind != markToken && !parts[i-1].dotted:
				key += part.text
			default:
				l.entry(key).continues = true
				key += " " + part.text
			}
		}
	}
	e := l.entry(key)
	e.senses = append(e.senses, s)
}

func (l *lexicon) entry(key string) *entry {
	e := l.entries[key]
	if e == nil {
		if len(l.spare) == 0 {
			l.spare = make([]entry, 512)
		}
		e, l.spare = &l.spare[0], l.spare[1:]
		l.entries[key] = e
	}
	return e
}

func (l *lexicon) senses(key string) []sense {
	if e := l.entries[key]; e != nil {
		return e.senses
	}
	return nil
}

var ligatures = strings.NewReplacer("ß", "ss", "œ", "oe", "æ", "ae", "°", "o", "⁄", "/", "'", "", "’", "")

// fold takes the accents, ligatures and apostrophes out of lower-case text.
func fold(lower string) string {
	if isPlain(lower) {
		return lower
	}
	bare := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(lower))
	if isPlain(bare) {
		return bare
	}
	return ligatures.Replace(bare)
}

func isPlain(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf || r == '\'' })
}
