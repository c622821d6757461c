package mapping

import (
	"cmp"
	"strings"
	"sync"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology/words"
)

// tagsByName knows each two-letter language by its own name and by its name in the languages that extents are read in.
var tagsByName = sync.OnceValue(func() map[string]string {
	namers := []display.Namer{
		display.Self, display.Swedish.Languages(), display.Italian.Languages(), display.Dutch.Languages(),
		display.German.Languages(), display.Portuguese.Languages(), display.Spanish.Languages(),
		display.French.Languages(), display.English.Languages(),
	}
	tags := map[string]string{}
	for _, namer := range namers {
		for _, base := range language.Supported.BaseLanguages() {
			if code := base.String(); len(code) == 2 {
				tag := language.Make(code)
				tags[strings.Join(words.Fold(namer.Name(tag)), " ")] = tag.String()
			}
		}
	}
	delete(tags, "")
	return tags
})

// LanguageTag returns the BCP 47 tag for a code ("fre", "pt_BR") or a name ("français"), or "".
func LanguageTag(written string) string {
	tag, err := language.All.Parse(written)
	if err != nil {
		return tagsByName()[strings.Join(words.Fold(written), " ")]
	}
	if base, _, _ := tag.Raw(); base.String() == "und" {
		return ""
	}
	return strings.ToLower(tag.String())
}

func (m *Mapper) languageTag(written string) string {
	tag, cached := m.languageTags[written]
	if !cached && written != "" {
		tag = LanguageTag(written)
		m.languageTags[written] = tag
	}
	return tag
}

// languageOf returns a record's language, which is empty when nobody has said.
func (m *Mapper) languageOf(record *loader.Record) string {
	if tag := m.languageTag(record.Language); tag != "" {
		return tag
	}
	return m.languageTag(m.options.Language)
}

func (m *Mapper) text(text, language string) rdf.Term {
	return rdf.Text(text, cmp.Or(language, m.options.AssumedLanguage))
}

func (m *Mapper) materialLanguage(written string) rdf.Term {
	tag := m.languageTag(written)
	if tag == "" {
		thing := m.sharedIRI("language", written)
		if m.firstMention(thing, terms.Language) {
			m.add(thing, terms.Name, rdf.String(written))
		}
		return thing
	}
	thing := rdf.IRI(m.options.Base + "language/" + tag)
	if m.firstMention(thing, terms.Language) {
		m.add(thing, terms.Identifier, rdf.String(tag))
		m.addTexts(thing, terms.Name, "en", display.English.Tags().Name(language.Make(tag)))
	}
	return thing
}
