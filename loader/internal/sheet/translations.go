package sheet

import (
	"cmp"
	"strings"

	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader/internal/rows"
)

// defaultCulture is what AtoM assumes for a row without one.
const defaultCulture = "en"

// translations finds the rows that say in another language what one row says.
type translations struct {
	originals spill.Map[original]
	cultures  map[string]int32
}

// original is the row that the others with its key may translate.
type original struct {
	ordinal int
	// culture is the number that translations has for it.
	culture int32
	// placed marks a row with a level or a parent, which a translation may leave out.
	placed bool
	// stated says that this row or a translation has a status.
	stated bool
}

// translationKey is a database's id. An identifier may repeat, so it takes the same parent and the same figures too.
func (t *Table) translationKey(row rows.Row) (key string, found bool) {
	if !t.Has(Culture) {
		return key, false
	}
	if id := t.OwnID(row); id != "" && t.Has(ID) {
		return id, true
	}
	identifier := t.Value(row, Identifier)
	digits := strings.Map(func(character rune) rune {
		if character < '0' || character > '9' {
			return -1
		}
		return character
	}, t.Value(row, Extent))
	return strings.Join([]string{identifier, t.Value(row, Parent), t.Value(row, ParentSlug), digits}, "\x00"), identifier != ""
}

func (s *translations) survey(t *Table, row rows.Row, ordinal int, stated bool) {
	key, found := t.translationKey(row)
	if !found {
		return
	}
	placed := cmp.Or(t.Value(row, Level), t.Value(row, Parent), t.Value(row, ParentSlug)) != ""
	culture := s.cultureOf(t, row)
	first, seen := s.originals.Find(key)
	switch {
	case !seen || placed && !first.placed:
		first = original{ordinal: ordinal, culture: culture, placed: placed, stated: stated || first.stated && first.culture != culture}
	case first.culture != culture:
		first.stated = first.stated || stated
	}
	s.originals.Set(key, first)
}

func (s *translations) cultureOf(t *Table, row rows.Row) int32 {
	culture := strings.ToLower(cmp.Or(LanguageTag(t.Value(row, Culture)), defaultCulture))
	number, known := s.cultures[culture]
	if !known {
		number = int32(len(s.cultures))
		s.cultures[strings.Clone(culture)] = number
	}
	return number
}

// originalOf returns the row that this one translates, or else this one.
func (s *translations) originalOf(t *Table, row rows.Row, ordinal int) original {
	if key, found := t.translationKey(row); found {
		if first, seen := s.originals.Find(key); seen && (first.ordinal == ordinal || first.culture != s.cultureOf(t, row)) {
			return first
		}
	}
	return original{ordinal: ordinal}
}

// LanguageTag turns a locale such as pt_BR or ca@valencia into a language tag.
func LanguageTag(culture string) string {
	culture, _, _ = strings.Cut(culture, "@")
	culture, _, _ = strings.Cut(culture, "|")
	return strings.ReplaceAll(strings.TrimSpace(culture), "_", "-")
}
