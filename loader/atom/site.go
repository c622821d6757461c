package atom

import (
	"cmp"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/sheet"
)

const (
	// rootID is the hidden description above all others in every AtoM database.
	rootID = "1"
	// slugMark keeps a slug such as "1914" apart from the legacyId 1914.
	slugMark = "slug:"
	// defaultCulture is what AtoM assumes for a row without one.
	defaultCulture = "en"
)

// sites holds what the first reading learns of all the files.
type sites struct {
	byScope map[string]*site
	// parentSlugs are the slugs that rows name as their parent.
	parentSlugs map[string]bool
}

// site is one table or split export, within which a legacyId means one description.
type site struct {
	all   *sites
	tree  *sheet.Tree
	slugs map[sheet.Fingerprint]bool
	// originals holds, for each legacyId, the row that the others with that id may translate.
	originals      map[sheet.Fingerprint]original
	cultures       map[string]int32
	surveyed, read int
}

type original struct {
	ordinal int
	// culture is the number that the site has for it.
	culture int32
	// placed marks a row with a level or a parent, which a translation may leave out.
	placed bool
}

func newSites() *sites {
	return &sites{byScope: map[string]*site{}, parentSlugs: map[string]bool{}}
}

func (s *sites) named(scope string) *site {
	if s.byScope[scope] == nil {
		s.byScope[scope] = &site{
			all: s, tree: sheet.NewTree(), slugs: map[sheet.Fingerprint]bool{},
			originals: map[sheet.Fingerprint]original{}, cultures: map[string]int32{},
		}
	}
	return s.byScope[scope]
}

func (s *sites) anyHasID(id string) bool {
	for _, other := range s.byScope {
		if other.tree.HasID(id) {
			return true
		}
	}
	return false
}

func (s *sites) anyHasSlug(slug string) bool {
	for _, other := range s.byScope {
		if other.slugs[sheet.FingerprintOf(slug)] {
			return true
		}
	}
	return false
}

func (s *site) survey(table *sheet.Table, own columns, row rows.Row) {
	s.surveyed++
	if slug := row.Cell(own.slug); slug != "" {
		s.slugs[sheet.FingerprintOf(slug)] = true
	}
	parentSlug := row.Cell(own.parentSlug)
	s.tree.Linked = s.tree.Linked || parentSlug != ""
	if parentSlug != "" && !s.all.parentSlugs[parentSlug] {
		s.all.parentSlugs[strings.Clone(parentSlug)] = true
	}
	id := table.OwnID(row)
	if id == "" || !table.Has(sheet.Culture) {
		return
	}
	placed := cmp.Or(table.Value(row, sheet.Level), table.Value(row, sheet.Parent), parentSlug) != ""
	if earlier, seen := s.originals[sheet.FingerprintOf(id)]; !seen || placed && !earlier.placed {
		s.originals[sheet.FingerprintOf(id)] = original{ordinal: s.surveyed, culture: s.cultureOf(table, row), placed: placed}
	}
}

func (s *site) cultureOf(table *sheet.Table, row rows.Row) int32 {
	culture := strings.ToLower(cmp.Or(sheet.LanguageTag(table.Value(row, sheet.Culture)), defaultCulture))
	number, known := s.cultures[culture]
	if !known {
		number = int32(len(s.cultures))
		s.cultures[strings.Clone(culture)] = number
	}
	return number
}

// link settles a record's role, slug and parent.
func (s *site) link(table *sheet.Table, own columns, row rows.Row, record *loader.Record) {
	s.read++
	id := table.OwnID(row)
	if first, seen := s.originals[sheet.FingerprintOf(id)]; seen && first.ordinal != s.read && first.culture != s.cultureOf(table, row) {
		record.Role, record.Parent, record.Aliases = loader.Translation, "", nil
		return
	}
	slug, parentSlug := row.Cell(own.slug), row.Cell(own.parentSlug)
	if slug == "" && len(s.all.parentSlugs) > 0 {
		// An import sheet has no slugs yet, but its children can name the one that AtoM will make.
		if likely := slugify(record.Title); s.all.parentSlugs[likely] && likely != parentSlug && !s.all.anyHasSlug(likely) {
			slug = likely
		}
	}
	if s.all.parentSlugs[slug] {
		record.Aliases = append(record.Aliases, slugMark+slug)
	}
	record.Parent = s.parent(record.Parent, parentSlug, own.slug >= 0)
}

// parent prefers the slug, as AtoM does, but never to a parentId that alone leads somewhere.
func (s *site) parent(id, slug string, isExport bool) string {
	switch {
	case s.slugs[sheet.FingerprintOf(slug)]:
		return slugMark + slug
	case s.tree.HasID(id):
		return id
	case id == rootID && (isExport || slug == ""):
		return ""
	case slug == "", !s.all.anyHasSlug(slug) && s.all.anyHasID(id):
		return id
	}
	return slugMark + slug
}
