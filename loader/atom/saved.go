package atom

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/jsonstream"
	"github.com/ricograph/ricograph/loader/internal/sheet"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// savedDescriptions works out the hierarchy of descriptions saved from the API. Each names
// its parent by slug and omits its own, so a slug must be matched by how AtoM makes them.
type savedDescriptions struct {
	entries []*entry
	// bySlug holds the slugs that were saved, and byLikelySlug those that titles and codes would give.
	bySlug       map[string]*entry
	byLikelySlug map[string][]*entry
	byCode       map[string][]*entry
}

// entry is what the hierarchy needs of one description.
type entry struct {
	// id is unique among the entries.
	id                     string
	slug, parentSlug, code string
	titleSlug              string
	// savedAs is the key or the file's name that the description was saved under.
	savedAs string
	// summary tells a second copy of a description from another with the same slug or code.
	summary string
	isCopy  bool
	// statuses are its own and those of its copies.
	statuses []string
	// container is the description that this one was saved inside.
	container *entry
}

// likeness is all that a description shares with a second copy of it.
type likeness struct {
	slug, parentSlug, code, titleSlug, summary string
	container                                  *entry
}

func (s *savedDescriptions) add(file loader.File, found jsonstream.Object, one *description) {
	fileName, _, _ := strings.Cut(filepath.Base(file.Name), ".")
	added := &entry{
		slug: string(cmp.Or(one.Slug, one.AtomID)), parentSlug: string(one.Parent), code: string(one.ReferenceCode),
		titleSlug: slugify(string(one.Title)), savedAs: cmp.Or(found.Key, fileName),
		summary: fmt.Sprint(one.Level, one.Dates, one.Extent), statuses: []string{text.Tidy(string(one.Status))},
	}
	for _, inside := range s.entries[len(s.entries)-found.Contains:] {
		inside.container = cmp.Or(inside.container, added)
	}
	s.entries = append(s.entries, added)
}

func (s *savedDescriptions) index() {
	s.bySlug, s.byLikelySlug, s.byCode = map[string]*entry{}, map[string][]*entry{}, map[string][]*entry{}
	savedAs, ids, seen := map[string][]*entry{}, map[string]int{}, map[likeness]*entry{}
	for ordinal, current := range s.entries {
		content := likeness{current.slug, current.parentSlug, current.code, current.titleSlug, current.summary, current.container}
		// Children without an identifier of their own can be alike in every other way.
		if current.isCopy = seen[content] != nil && (current.slug != "" || current.code != "" && current.parentSlug == ""); current.isCopy {
			field.Add(&seen[content].statuses, current.statuses...)
			continue
		}
		seen[content] = current

		current.id = cmp.Or(current.slug, current.code, sheet.PlaceID(ordinal+1))
		if ids[current.id]++; ids[current.id] > 1 {
			current.id += "#" + strconv.Itoa(ids[current.id])
		}
		if current.code != "" {
			s.byCode[current.code] = append(s.byCode[current.code], current)
		}
		if current.slug != "" {
			s.bySlug[current.slug] = current
			continue
		}
		savedAs[current.savedAs] = append(savedAs[current.savedAs], current)
		for _, likely := range slices.Compact([]string{current.titleSlug, slugify(current.code)}) {
			s.byLikelySlug[likely] = append(s.byLikelySlug[likely], current)
		}
	}
	for name, saved := range savedAs {
		if len(saved) == 1 && s.bySlug[name] == nil {
			s.bySlug[name] = saved[0]
		}
	}
}

// repeatNumber is what AtoM adds to a slug that is taken.
var repeatNumber = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`-\d+$`) })

// parentOf returns the id of the child's parent or, failing that, of an ancestor, so that
// a total does not count both. If there is neither, it returns the slug for the warning.
func (s *savedDescriptions) parentOf(child *entry) string {
	if child.container != nil && !child.container.isCopy {
		return child.container.id
	}
	if child.parentSlug == "" {
		return ""
	}
	if parent := s.bySlug[child.parentSlug]; parent != nil && parent != child {
		return parent.id
	}
	slug := strings.ToLower(child.parentSlug)
	unnumbered := repeatNumber().ReplaceAllString(slug, "")
	ancestors := s.ancestorsByCode(child)
	for _, ancestor := range ancestors {
		if ancestor.titleSlug == slug || ancestor.titleSlug == unnumbered || slugify(ancestor.code) == slug {
			return ancestor.id
		}
	}
	for _, likely := range []string{slug, unnumbered} {
		if parent := onlyOther(s.byLikelySlug[likely], child); parent != nil && (len(ancestors) == 0 || parent.code == "") {
			return parent.id
		}
	}
	if len(ancestors) > 0 {
		return ancestors[0].id
	}
	return slugMark + child.parentSlug
}

// onlyOther returns nil unless there is exactly one candidate besides the child.
func onlyOther(candidates []*entry, child *entry) *entry {
	switch {
	case len(candidates) == 1 && candidates[0] != child:
		return candidates[0]
	case len(candidates) == 2 && slices.Contains(candidates, child):
		return candidates[1-slices.Index(candidates, child)]
	}
	return nil
}

// ancestorsByCode lists the descriptions whose reference code begins the child's, nearest first.
func (s *savedDescriptions) ancestorsByCode(child *entry) []*entry {
	const separators = "-/._: "
	var ancestors []*entry
	for end := strings.LastIndexAny(child.code, separators); end > 0; end = strings.LastIndexAny(child.code[:end], separators) {
		ancestors = append(ancestors, s.byCode[child.code[:end]]...)
	}
	return ancestors
}
