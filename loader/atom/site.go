package atom

import (
	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/sheet"
)

const (
	// rootID is the hidden description above all others in every AtoM database.
	rootID = "1"
	// slugMark keeps a slug such as "1914" apart from the legacyId 1914.
	slugMark = "slug:"
)

// sites holds what the first reading learns of all the files.
type sites struct {
	byScope map[string]*site
	// parentSlugs are the slugs that rows name as their parent.
	parentSlugs spill.Map[struct{}]
	area        *spill.Area
}

// site is one table or split export, within which a legacyId means one description.
type site struct {
	all   *sites
	tree  *sheet.Tree
	slugs spill.Map[struct{}]
}

func newSites() *sites {
	s := &sites{byScope: map[string]*site{}}
	s.area = spill.AreaOf(s)
	s.parentSlugs = spill.NewMap[struct{}](s.area)
	return s
}

func (s *sites) named(scope string) *site {
	if s.byScope[scope] == nil {
		s.byScope[scope] = &site{all: s, tree: sheet.NewTree(), slugs: spill.NewMap[struct{}](s.area)}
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
		if other.slugs.Has(slug) {
			return true
		}
	}
	return false
}

func (s *site) survey(slug, parentSlug string) {
	if slug != "" {
		s.slugs.Set(slug, struct{}{})
	}
	if parentSlug != "" {
		s.all.parentSlugs.Set(parentSlug, struct{}{})
	}
}

// link settles a record's slug and parent. An export, unlike an import sheet, has a column of slugs.
func (s *site) link(record *loader.Record, slug, parentSlug string, isExport bool) {
	if slug == "" && s.all.parentSlugs.Len() > 0 {
		// An import sheet has no slugs yet, but its children can name the one that AtoM will make.
		if likely := slugify(record.Title); s.all.parentSlugs.Has(likely) && likely != parentSlug && !s.all.anyHasSlug(likely) {
			slug = likely
		}
	}
	if s.all.parentSlugs.Has(slug) {
		record.Aliases = append(record.Aliases, slugMark+slug)
	}
	record.Parent = s.parent(record.Parent, parentSlug, isExport)
}

// parent prefers the slug, as AtoM does, but never to a parentId that alone leads somewhere.
func (s *site) parent(id, slug string, isExport bool) string {
	switch {
	case s.slugs.Has(slug):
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
