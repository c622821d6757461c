package mapping

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology/words"
)

// authorityFile says how the ids of a well-known file become its IRIs.
type authorityFile struct {
	// schemes are the file's names in catalogues, and its MARC organisation codes.
	schemes []string
	// id's first group follows the prefix.
	id     *regexp.Regexp
	prefix string
}

var authorityFiles = sync.OnceValue(func() (files []authorityFile) {
	const congress = "lcnaf naf lccn dlc lc lcsh lcgft lctgm gmgpc"
	for _, row := range [][3]string{
		{congress, `(n[bors]?\d+)`, "http://id.loc.gov/authorities/names/"},
		{congress, `(sh\d+)`, "http://id.loc.gov/authorities/subjects/"},
		{congress, `(gf\d+)`, "http://id.loc.gov/authorities/genreForms/"},
		{congress, `(tgm\d+)`, "http://id.loc.gov/vocabulary/graphicMaterials/"},
		{"fast ocolc", `fst0*(\d+)`, "http://id.worldcat.org/fast/"},
		{"viaf", `(\d+)`, "http://viaf.org/viaf/"},
		{"gnd de588", `([\dX-]+)`, "https://d-nb.info/gnd/"},
		{"aat", `(300\d{6})`, "http://vocab.getty.edu/aat/"},
		{"ulan", `(500\d{6})`, "http://vocab.getty.edu/ulan/"},
		{"tgn", `(\d{7})`, "http://vocab.getty.edu/tgn/"},
		{"wikidata", `(Q\d+)`, "http://www.wikidata.org/entity/"},
		{"isni", `(\d{15}[\dX])`, "https://isni.org/isni/"},
		{"orcid", `((?:\d{4}-){3}\d{3}[\dX])`, "https://orcid.org/"},
		{"geonames", `(\d+)`, "https://sws.geonames.org/"},
		{"idref", `(\d{8}[\dX])`, "http://www.idref.fr/"},
	} {
		files = append(files, authorityFile{strings.Fields(row[0]), regexp.MustCompile("^" + row[1] + "$"), row[2]})
	}
	return files
})

// placeholders are what a cataloguer types where there is no id.
var placeholders = []string{"", "0", "na", "none", "null", "unknown", "local", "http", "https"}

// identity is an authority id, read.
type identity struct {
	// key is the same for every spelling of the id. It is empty if there is none.
	key string
	// written is the id as written, unless that is its address.
	written string
	address rdf.Term
	// universal says that no other catalogue is likely to use the key for something else.
	universal bool
}

// minUniversalID is the length from which an id of letters and digits, such as FRAN_NP_050962, is trusted alone.
const minUniversalID = 8

func identify(authority loader.Authority) identity {
	id, scheme := strings.TrimSpace(authority.ID), authority.Scheme
	if id == "" || slices.Contains(placeholders, strings.Join(words.Fold(id), "")) {
		return identity{}
	}
	found := identity{written: id}
	if code, rest, prefixed := strings.Cut(id, ")"); prefixed && id[0] == '(' {
		id, scheme = strings.TrimSpace(rest), code[1:]
	}
	if address, isIRI := addressIRI(id); isIRI && strings.ContainsRune(id, '/') {
		return identity{key: addressKey(address.Value), address: address, universal: true}
	}
	scheme = strings.Join(words.Fold(scheme), "")
	for _, file := range authorityFiles() {
		if !slices.Contains(file.schemes, scheme) {
			continue
		}
		if match := file.id.FindStringSubmatch(strings.ReplaceAll(id, " ", "")); match != nil {
			found.address = rdf.IRI(file.prefix + match[1])
			found.key, found.universal = addressKey(found.address.Value), true
			return found
		}
	}
	found.key = found.written
	found.universal = len(found.key) >= minUniversalID && strings.ContainsAny(found.key, "0123456789") &&
		strings.Trim(found.key, "0123456789-./ ") != "" && !strings.HasPrefix(found.key, "/")
	return found
}

// addressKey drops what differs between the addresses that people copy for one authority record.
func addressKey(address string) string {
	if _, rest, web := strings.Cut(address, "://"); web {
		address = strings.TrimPrefix(rest, "www.")
	}
	address = strings.Replace(address, "wikidata.org/wiki/", "wikidata.org/entity/", 1)
	return strings.TrimSuffix(strings.TrimSuffix(address, "/"), ".html")
}

// identifiedIRI names a thing by its id. Every catalogue has an authority record 1,
// so a local id goes with the first name that it had in this source, as far as its comma.
func (m *Mapper) identifiedIRI(kind, name string, authority loader.Authority, id identity) rdf.Term {
	if id.universal {
		return m.keyedIRI(kind, id.key[strings.LastIndexAny(id.key, "/#")+1:], "id "+id.key)
	}
	local := kind + "\x00" + authority.Scheme + "\x00" + id.key
	if thing, known := m.localIDs.Find(local); known {
		return thing.Term()
	}
	surname, _, _ := strings.Cut(name, ",")
	surname = strings.Join(words.Fold(surname), " ")
	thing := m.keyedIRI(kind, surname+" "+id.key, "local id "+id.key+" of "+surname)
	m.localIDs.Set(local, m.texts.KeepTerm(thing))
	return thing
}

// named returns a shared thing, which its authority id identifies if it has one, and otherwise its name.
// A name has no language tag, since records in many languages, and in none, share it.
func (m *Mapper) named(kind string, class rdf.Term, name string, authority loader.Authority) rdf.Term {
	thing, id := m.sharedIRI(kind, name), identify(authority)
	switch {
	case id.key == "":
	case strings.Contains(name, "--"):
		// A subdivided heading often carries the id of its first part.
		if !id.address.IsZero() {
			m.once(thing, terms.SeeAlso, id.address)
		}
	default:
		byName := thing
		thing = m.identifiedIRI(kind, name, authority, id)
		m.addIdentity(thing, id)
		m.redirect(byName, thing, name)
	}
	m.addName(thing, class, name)
	return thing
}

func (m *Mapper) addName(thing, class rdf.Term, name string) {
	m.once(thing, terms.Type, class)
	if name != "" {
		m.once(thing, terms.Name, rdf.String(name))
	}
}

// redirect keeps the IRI of a name resolving. It is not owl:sameAs, as others may bear the name too.
func (m *Mapper) redirect(byName, thing rdf.Term, name string) {
	if name != "" {
		m.once(byName, terms.SeeAlso, thing)
	}
}

func (m *Mapper) addIdentity(thing rdf.Term, id identity) {
	if id.written != "" {
		m.once(thing, terms.Identifier, rdf.String(id.written))
	}
	if !id.address.IsZero() {
		m.once(thing, terms.SameAs, id.address)
	}
}
