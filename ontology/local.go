package ontology

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"unicode"

	"github.com/cockroachdb/apd/v3"
	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"

	"github.com/ricograph/ricograph/internal/rdf"
)

// containerForm is the form of a new term that has metres and no broader type.
const containerForm Form = "container"

const localPrefix = rdf.ExtentTypes + "local-"

// WithFile returns the built-in vocabulary with the terms of a CSV or TSV file added.
func WithFile(path string) (*Vocabulary, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("vocabulary: %w", err)
	}
	terms, err := readLocalTerms(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	v := builtIn()
	v.digest = digestOf(v.digest, string(content))
	if err := newExtension(v).apply(terms); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return v, nil
}

// extension adds a user's terms to a vocabulary.
type extension struct {
	vocabulary *Vocabulary
	// typesByName finds a type by the slug of its label, in the singular or plural.
	typesByName map[string]*ExtentType
	// claimed finds the type that the user's file has given a spelling to.
	claimed map[string]*ExtentType
	// metresLine finds the line that has given a type its metres.
	metresLine map[*ExtentType]int
}

func newExtension(v *Vocabulary) *extension {
	e := &extension{vocabulary: v, typesByName: map[string]*ExtentType{}, claimed: map[string]*ExtentType{}, metresLine: map[*ExtentType]int{}}
	// Later names replace earlier ones, so English has the last word.
	for i := range v.types {
		extentType := v.types[len(v.types)-1-i]
		for _, label := range extentType.Translations {
			e.typesByName[slug(label.Text)] = extentType
		}
	}
	for _, extentType := range v.types {
		e.name(extentType)
	}
	for _, unit := range v.units {
		if unit.Family == Volume {
			e.typesByName[strings.TrimPrefix(unit.IRI, rdf.Units)] = unit.Type
		}
	}
	return e
}

func (e *extension) name(extentType *ExtentType) {
	for _, form := range numberForms(extentType.Label.Text) {
		e.typesByName[slug(form)] = extentType
	}
}

// apply declares every term before it links any, so that rows may come in any order.
func (e *extension) apply(terms []localTerm) error {
	for _, step := range []func(localTerm) error{e.declare, e.link, e.setMetres, e.setMaterial, e.inheritForm} {
		for _, term := range terms {
			if err := step(term); err != nil {
				return fmt.Errorf("line %d: %w", term.line, err)
			}
		}
	}
	return nil
}

func (e *extension) declare(term localTerm) error {
	name := slug(term.label)
	if !strings.ContainsFunc(name, unicode.IsLetter) {
		return errors.New("the term column needs a name, such as Hollinger boxes")
	}
	tag := "en"
	if term.language != "" {
		parsed, err := language.Parse(term.language)
		if err != nil {
			return fmt.Errorf("language %q is not a code such as en or fr", term.language)
		}
		tag = parsed.String()
	}
	extentType, spellings := e.typesByName[name], term.spellings
	if extentType == nil {
		extentType = &ExtentType{IRI: localPrefix + name, Label: Label{term.label, tag}}
		e.vocabulary.types = append(e.vocabulary.types, extentType)
		e.name(extentType)
		spellings = append(spellings, term.label)
	}
	for _, spelling := range spellings {
		if err := e.spell(extentType, spelling); err != nil {
			return err
		}
	}
	return nil
}

func (e *extension) spell(extentType *ExtentType, text string) error {
	key := slug(text)
	if key == "" || !unicode.IsLetter([]rune(key)[0]) {
		return fmt.Errorf("spelling %q must begin with a letter", text)
	}
	meaning := Spelling{Type: extentType, Local: true}
	if extentType.Form == unitForm {
		meaning = Spelling{Unit: e.unitOf(extentType), Local: true}
	}
	for _, form := range numberForms(text) {
		if other := e.claimed[slug(form)]; other != nil && other != extentType {
			return fmt.Errorf("%q is already a spelling of %s", text, other.Label.Text)
		}
		e.claimed[slug(form)] = extentType
		meaning.Text, meaning.Plural = form, strings.HasSuffix(form, "s")
		e.vocabulary.spellings = append(e.vocabulary.spellings, meaning)
	}
	return nil
}

// unitOf returns the unit that a type such as Linear feet is named after, which is the first to use it.
func (e *extension) unitOf(extentType *ExtentType) *Unit {
	for _, unit := range e.vocabulary.units {
		if unit.Type == extentType {
			return unit
		}
	}
	return nil
}

func (e *extension) link(term localTerm) error {
	if term.broader == "" {
		return nil
	}
	extentType, broader := e.typesByName[slug(term.label)], e.typesByName[slug(term.broader)]
	switch {
	case broader == nil:
		return fmt.Errorf("broader term %q is neither built in nor in this file", term.broader)
	case broader.Form == unitForm || extentType.Form == unitForm:
		return errors.New("a unit of measurement cannot have or be a broader term")
	}
	for above := broader; above != nil; above = above.Broader {
		if above == extentType {
			return fmt.Errorf("%q cannot be broader than %q, which includes it", term.broader, term.label)
		}
	}
	extentType.Broader = broader
	return nil
}

func (e *extension) inheritForm(term localTerm) error {
	extentType := e.typesByName[slug(term.label)]
	if !strings.HasPrefix(extentType.IRI, localPrefix) {
		return nil
	}
	shelved := false
	for above := extentType; above != nil && extentType.Form == ""; above = above.Broader {
		extentType.Form, shelved = above.Form, shelved || above.MetresEach != nil
	}
	if extentType.Form == "" && shelved {
		extentType.Form = containerForm
	}
	return nil
}

func (e *extension) setMetres(term localTerm) error {
	if term.metres == "" {
		return nil
	}
	extentType := e.typesByName[slug(term.label)]
	if unit := e.unitOf(extentType); unit != nil && unit.Family != Volume {
		return fmt.Errorf("%s cannot have an estimate in metres", extentType.Label.Text)
	}
	text := strings.Replace(term.metres, ",", ".", 1)
	metres, _, err := apd.NewFromString(text)
	if err != nil || strings.Trim(text, "0123456789.") != "" {
		return fmt.Errorf("metres %q is not a number such as 0.127", term.metres)
	}
	if line, given := e.metresLine[extentType]; given && metres.Cmp(extentType.MetresEach) != 0 {
		return fmt.Errorf("line %d already gives %s other metres", line, extentType.Label.Text)
	}
	extentType.MetresEach, e.metresLine[extentType] = metres, term.line
	return nil
}

// numberForms returns text with its likely singular or plural, so that users need not list both.
func numberForms(text string) []string {
	lower := strings.ToLower(text)
	for _, ending := range [][2]string{{"ies", "y"}, {"xes", "x"}, {"ches", "ch"}, {"shes", "sh"}, {"sses", "ss"}, {"s", ""}} {
		plural, singular := ending[0], ending[1]
		if stem, found := strings.CutSuffix(lower, plural); found {
			return []string{lower, stem + singular}
		}
		if stem, found := strings.CutSuffix(lower, singular); found {
			return []string{lower, stem + plural, lower + "s"}
		}
	}
	return []string{lower}
}

// slug returns text in lower case, without accents, and with hyphens between its words.
func slug(text string) string {
	bare := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(text))
	return strings.Join(strings.FieldsFunc(bare, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "-")
}
