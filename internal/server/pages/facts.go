package pages

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/report"
)

const (
	untitled = "Untitled"
	// icaVocabularies starts the IRIs of terms that no store here labels.
	icaVocabularies = "https://www.ica.org/standards/RiC/vocabularies/"
	// thingsPerQuery keeps a VALUES list within what remote stores take.
	thingsPerQuery = 200
)

func (r reading) rows(name string, values report.Terms) ([][]rdf.Term, error) {
	return report.PageRows(r.ctx, r.store, name, values)
}

func about(thing rdf.Term) report.Terms { return report.Terms{"Thing": {thing}} }

// facts are the values of one thing's properties, each list in a fixed order.
type facts map[rdf.Term][]rdf.Term

func (f facts) add(property, value rdf.Term) {
	at, known := slices.BinarySearchFunc(f[property], value, compareTerms)
	if !known {
		f[property] = slices.Insert(f[property], at, value)
	}
}

func compareTerms(a, b rdf.Term) int {
	return cmp.Or(cmp.Compare(a.Language, b.Language), cmp.Compare(a.Value, b.Value), cmp.Compare(a.Datatype, b.Datatype))
}

// first returns a value of the first of the properties that has any, or the zero Term.
func (f facts) first(properties ...rdf.Term) rdf.Term {
	for _, property := range properties {
		if values := f[property]; len(values) > 0 {
			return values[0]
		}
	}
	return rdf.Term{}
}

func (f facts) has(property rdf.Term) bool { return len(f[property]) > 0 }

func (f facts) joined(property rdf.Term) string {
	var texts []string
	for _, value := range f[property] {
		if !slices.Contains(texts, value.Value) {
			texts = append(texts, value.Value)
		}
	}
	return strings.Join(texts, "; ")
}

func (f facts) parents() []rdf.Term {
	return slices.Concat(f[terms.IsDirectlyIncludedIn], f[terms.IsDirectConstituentOf])
}

// recordClass names the thing's class in words, or is empty if it is no record.
func (f facts) recordClass() string {
	for _, class := range []string{"RecordSet", "Record", "RecordPart", "RecordResource"} {
		if slices.Contains(f[terms.Type], rdf.IRI(rdf.RiCO+class)) {
			return wordsOf(class)
		}
	}
	return ""
}

// wordsOf turns an IRI or a name such as hasOrHadHolder into words.
func wordsOf(iri string) string {
	return report.Column{Name: iri[strings.LastIndexAny(iri, "#/")+1:]}.Heading()
}

// directory holds what names each of some things.
type directory struct {
	known map[rdf.Term]facts
	links links
}

func (r reading) newDirectory() directory {
	return directory{known: map[rdf.Term]facts{}, links: r.links}
}

// askAbout runs a query over the IRIs among things. A query cannot name a blank node.
func (r reading) askAbout(name string, things []rdf.Term, each func(row []rdf.Term)) error {
	things = slices.DeleteFunc(slices.Clone(things), func(thing rdf.Term) bool { return thing.Kind != rdf.KindIRI })
	for some := range slices.Chunk(things, thingsPerQuery) {
		rows, err := r.rows(name, report.Terms{"Things": some})
		if err != nil {
			return err
		}
		for _, row := range rows {
			each(row)
		}
	}
	return nil
}

// lookUp adds things to a directory.
func (r reading) lookUp(d directory, things ...rdf.Term) error {
	var unknown []rdf.Term
	for _, thing := range things {
		if d.known[thing] == nil && thing.Kind == rdf.KindIRI {
			d.known[thing], unknown = facts{}, append(unknown, thing)
		}
	}
	return r.askAbout("summaries", unknown, func(row []rdf.Term) {
		if found := d.known[row[0]]; found != nil {
			found.add(row[1], row[2])
		}
	})
}

// label prefers English for vocabulary, as the pages are in English. A title is never chosen so.
func (d directory) label(thing rdf.Term) rdf.Term {
	known := d.known[thing]
	for _, label := range slices.Concat(known[terms.Label], known[terms.PrefLabel]) {
		if label.Language == "en" && !known.has(terms.Title) {
			return label
		}
	}
	label := known.first(terms.OriginalTitle, terms.Title, terms.Name, terms.Label, terms.PrefLabel, terms.TextualValue, terms.FileName, terms.LinkText)
	switch {
	case !label.IsZero():
		return label
	case thing.Kind == rdf.KindLiteral:
		return thing
	case known.recordClass() != "":
		return cmp.Or(known.first(terms.Date), rdf.String(untitled))
	case strings.HasPrefix(thing.Value, icaVocabularies):
		return rdf.String(wordsOf(thing.Value))
	case known.has(terms.Identifier):
		return known.first(terms.Identifier)
	case thing.Kind == rdf.KindBlank:
		return rdf.String("Unnamed")
	}
	return rdf.String(shortened(thing.Value))
}

// cell shows any term, with a link if it has a page.
func (d directory) cell(thing rdf.Term) cell {
	label := d.label(thing)
	made := cell{Text: label.Value, Language: label.Language}
	if thing.Kind == rdf.KindIRI && !isVocabulary(thing.Value) {
		made.Address = d.links.to(thing.Value)
	}
	return made
}

// reference shows a thing that a description points to. If all that the store has of it is its address, the link leads there.
func (d directory) reference(thing rdf.Term) cell {
	made, known := d.cell(thing), d.known[thing]
	isMere := len(known) == 0 || slices.Equal(known[terms.Type], []rdf.Term{terms.RelatedResource})
	if thing.Kind == rdf.KindIRI && isMere && !strings.HasPrefix(thing.Value, d.links.base) {
		made.Address, made.Outside = "", onTheWeb(thing.Value)
	}
	return made
}
