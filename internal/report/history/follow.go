package history

import (
	"cmp"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/ontology/words"
)

// clue is one thing by which a record can be known again.
type clue int

const (
	byIRI clue = iota
	// byOwnID is the end of the IRI, unless that is only a place in a file.
	byOwnID
	byTitle
	byIdentifier
	byHolder
	bySource
	byLength
	clues
)

// absent stands for a clue that a record lacks.
const absent = "0"

// sighting has a digest of each clue.
type sighting [clues]string

func (s sighting) String() string { return strings.Join(s[:], ".") }

func parseSighting(text string) (read sighting, ok bool) {
	fields := strings.Split(text, ".")
	return read, copy(read[:], fields) == len(read)
}

var placeInFile = regexp.MustCompile(`(^|-)(record|aid)-\d+(~\d+)?$`)

func sight(holding *report.Holding) (seen sighting) {
	id, length := path.Base(holding.Record.Value), ""
	if placeInFile.MatchString(id) {
		id = ""
	}
	if holding.Catalogue != nil {
		length = holding.Catalogue.Text('f')
	}
	fold := func(text string) string { return strings.Join(words.Fold(text), " ") }
	for i, text := range [clues]string{holding.Record.Value, id, fold(holding.Title), fold(holding.Identifier), holding.Holder, holding.Source, length} {
		if seen[i] = absent; text != "" {
			seen[i] = report.Digest(text)
		}
	}
	return seen
}

// rule takes a record for one seen before if they agree in some clues, of which they must have the first.
type rule struct {
	agree []clue
	// lone is set where the clues are too weak to choose between several records.
	lone bool
}

// rules go from the surest to the weakest.
var rules = []rule{
	{agree: []clue{byIRI, byTitle, byIdentifier, byLength}},
	{agree: []clue{byTitle, byIdentifier, bySource, byLength}},
	{agree: []clue{byIRI, byTitle, byIdentifier}},
	{agree: []clue{byTitle, byIdentifier, bySource}},
	// Moved to another source.
	{agree: []clue{byTitle, byIdentifier, byLength}},
	{agree: []clue{byTitle, byIdentifier}},
	// Renamed, and perhaps moved.
	{agree: []clue{byIdentifier, bySource}, lone: true},
	{agree: []clue{byIdentifier, byHolder}, lone: true},
	// Renumbered.
	{agree: []clue{byTitle, byOwnID}, lone: true},
	{agree: []clue{byTitle, byLength}, lone: true},
	// Renamed, and with no identifier.
	{agree: []clue{byOwnID, bySource, byIdentifier}, lone: true},
	{agree: []clue{byOwnID, byLength, byIdentifier}, lone: true},
	{agree: []clue{byIRI, byLength, byIdentifier}, lone: true},
}

// copies takes a record for another source's copy of a collection that is still in the store.
var copies = rule{agree: []clue{byTitle, byIdentifier, byHolder}}

func (r rule) key(seen sighting) (key sighting, applies bool) {
	for _, agreed := range r.agree {
		key[agreed] = seen[agreed]
	}
	return key, seen[r.agree[0]] != absent
}

// candidate is a record in the store, or a sighting in the history, and the collection it belongs to once that is known.
type candidate struct {
	seen    sighting
	holding *report.Holding
	in      *collection
	matched bool
}

func (r rule) group(candidates []*candidate) map[sighting][]*candidate {
	groups := map[sighting][]*candidate{}
	for _, one := range candidates {
		if key, applies := r.key(one.seen); applies {
			groups[key] = append(groups[key], one)
		}
	}
	return groups
}

// follow gives each holding to the collection that it was before, or to a new one.
func (l *ledger) follow(holdings []report.Holding) {
	slices.SortFunc(holdings, func(a, b report.Holding) int { return cmp.Compare(a.Record.Value, b.Record.Value) })
	var present, past []*candidate
	for i := range holdings {
		present = append(present, &candidate{seen: sight(&holdings[i]), holding: &holdings[i]})
	}
	for _, iri := range slices.Sorted(maps.Keys(l.collections)) {
		known := l.collections[iri]
		if known.sightings == nil {
			known.sightings = known.firstSighting()
		}
		for _, seen := range known.sightings {
			past = append(past, &candidate{seen: seen, in: known})
		}
	}
	unmatched := slices.Clone(present)
	for _, by := range rules {
		unmatched, past = by.match(unmatched, past)
	}
	originals := copies.group(slices.DeleteFunc(slices.Clone(present), func(one *candidate) bool { return !one.matched }))
	for _, one := range unmatched {
		key, _ := copies.key(one.seen)
		if known := originals[key]; len(known) > 0 && !slices.ContainsFunc(known, func(original *candidate) bool {
			return original.in != known[0].in || original.seen[bySource] == one.seen[bySource]
		}) {
			one.in = known[0].in
		} else {
			one.in = l.newCollection(one.seen)
		}
	}
	for _, one := range present {
		if len(one.in.holdings) == 0 {
			one.in.sightings = nil
		}
		one.in.holdings, one.in.sightings = append(one.in.holdings, one.holding), append(one.in.sightings, one.seen)
	}
}

// match returns those that are left on each side.
func (r rule) match(present, past []*candidate) (_, _ []*candidate) {
	if len(present) == 0 || len(past) == 0 {
		return present, past
	}
	before := r.group(past)
	for key, now := range r.group(present) {
		then := before[key]
		if r.lone && len(now)*len(then) != 1 {
			continue
		}
		for i := range min(len(now), len(then)) {
			now[i].in, now[i].matched, then[i].matched = then[i].in, true, true
		}
	}
	isMatched := func(one *candidate) bool { return one.matched }
	return slices.DeleteFunc(present, isMatched), slices.DeleteFunc(past, isMatched)
}

// newCollection is named by its first sighting, which then needs no triple until the record changes.
func (l *ledger) newCollection(seen sighting) *collection {
	iri := l.graph + "/" + seen.String()
	for l.collections[iri] != nil {
		iri += ".again"
	}
	return l.collection(iri)
}

func (c *collection) firstSighting() []sighting {
	if seen, ok := parseSighting(path.Base(c.iri)); ok {
		return []sighting{seen}
	}
	return nil
}

// renameNewcomers lets a file that is mended and loaded again on its first day give the history that one load would.
func (l *ledger) renameNewcomers() {
	for _, iri := range slices.Sorted(maps.Keys(l.collections)) {
		one := l.collections[iri]
		hasPast := slices.ContainsFunc(one.entries, func(made entry) bool { return made.day != one.entries[0].day })
		if len(one.holdings) == 0 || hasPast {
			continue
		}
		if name := l.graph + "/" + one.sightings[0].String(); l.collections[name] == nil {
			delete(l.collections, iri)
			one.iri, l.collections[name] = name, one
		}
	}
}
