package extent

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/ontology"
)

// The rules that find what a number counts.

// nounPhrase is the thing that a run of words names. The zero value is none.
type nounPhrase struct {
	noun             *ontology.ExtentType
	plural, singular bool
	// adjacent is true when no other word comes before the noun.
	adjacent bool
	next     int
}

// longestNounPhrase, in tokens, bounds the look-ahead from each number.
const longestNounPhrase = 20

// endsNounPhrase are the roles of the little words that no noun phrase runs across.
const endsNounPhrase = connectives | roleAnd | roleEach | roleStop | roleAbsent | roleBy | roleTo | roleMonth | roleApproximately

func (g *grammar) nounPhrase(first int, n number) nounPhrase {
	var nouns []int
	end := first
	for end < first+longestNounPhrase {
		t := g.at(end)
		// The S of "U.S. Army maps" is an initial.
		initial := end > first && t.capital && t.dotted && len(t.text) == 1 && g.at(end-1).dotted && len(g.at(end-1).text) == 1
		if t.noun != nil && !initial && (!t.aside || len(nouns) == 0 && g.at(first).aside) {
			nouns = append(nouns, end)
			if end++; t.dotted && (t.noun.Form != materialForm || len(t.text) > longestCode) {
				break
			}
			continue
		}
		next := g.modifierEnd(end, first, len(nouns) > 0)
		if next == end {
			break
		}
		end = next
	}
	if len(nouns) == 0 {
		return nounPhrase{}
	}
	if native := slices.DeleteFunc(slices.Clone(nouns), func(i int) bool { return g.at(i).borrowed }); len(native) > 0 {
		nouns = native
	}
	head := g.head(nouns, n)
	t := g.at(head)
	// "3 map sleeves" are not maps.
	if after := g.at(head + 1); t.singular && n.several() && n.value != nil && head+1 < end && g.isUnknownPlural(after) && !g.written.within(g.lexicon.habits.headFirst) {
		return nounPhrase{}
	}
	found := nounPhrase{noun: t.noun, plural: t.plural, singular: t.singular, adjacent: head == first, next: head + 1}
	for _, i := range nouns {
		if other := g.at(i); (i < head || i == head+1) && g.refines(other, t) {
			found.noun, found.next = other.noun, max(i+1, found.next)
		}
	}
	found.noun = g.medium(found)
	return found
}

// medium tells "files (PDF)" from paper files, and "78 rpm records" from archival ones.
func (g *grammar) medium(found nounPhrase) *ontology.ExtentType {
	l, before, after := g.lexicon, g.at(found.next-2), g.at(found.next)
	if after.is(":") || after.is(",") {
		after = g.at(found.next + 1)
	}
	switch {
	case found.noun == l.files && (before.has(roleDigital) || after.has(roleDigital) || isKindOf(after.noun, l.digitalFiles)):
		return l.digitalFiles
	case found.noun == l.records && (before.has(roleTechnical) || before.has(roleInch) || before.unit == l.inch || before.is(`"`)):
		return l.audioDiscs
	}
	return found.noun
}

// sharedNoun reads the first half of "1 colour and 18 black and white photographs".
func (g *grammar) sharedNoun(first int) nounPhrase {
	if !g.at(first).has(roleQualifier) || !g.at(first+1).has(roleAnd) && !g.at(first+1).is(",") || g.at(first+2).kind != numberToken || !g.at(first+3).has(roleQualifier) {
		return nounPhrase{}
	}
	return nounPhrase{noun: g.nounPhrase(first+3, g.at(first+2).number).noun, next: first + 1}
}

// refines is true of the first words of "Hollinger boxes" and "PDF files".
func (g *grammar) refines(other, head *token) bool {
	return isKindOf(other.noun, head.noun) || other.local && !head.local && other.noun.Form == head.noun.Form ||
		head.noun == g.lexicon.files && isKindOf(other.noun, g.lexicon.digitalFiles)
}

// modifierEnd passes over an adjective, a size, or what joins two of them.
func (g *grammar) modifierEnd(i, first int, afterNoun bool) int {
	t, before := g.at(i), g.at(i-1)
	betweenAdjectives := !afterNoun && i > first && g.at(i+1).kind != endToken && !g.isUnknownPlural(before)
	switch {
	case t.aside && afterNoun:
	case t.number.article && i == first && g.at(i+1).plural:
		// "3 A boxes".
		return i + 1
	case t.kind == numberToken && !afterNoun:
		return g.sizeEnd(i)
	case t.is("-") || t.is("/"):
		if t.glued && i > first && (g.at(i+1).glued || g.at(i+1).has(roleAnd)) {
			return i + 1
		}
	case t.is(","):
		if betweenAdjectives && before.has(roleQualifier) && g.at(i+1).has(roleQualifier) {
			return i + 1
		}
	case t.has(roleAnd) && !t.has(roleIn):
		if betweenAdjectives && g.at(i+1).kind == wordToken && !g.written.within(g.lexicon.habits.headFirst) {
			return i + 1
		}
	case t.is(`"`) || t.is("'"):
		return i + 1
	case t.kind == wordToken && (!t.has(endsNounPhrase) || t.has(roleQualifier) || before.is("-") && before.glued && i > first):
		if !t.dotted || len(t.text) <= longestAbbreviation || t.has(roleQualifier) {
			return i + 1
		}
	}
	return i
}

// longestAbbreviation tells "3 orig. maps" from a full stop that ends a sentence.
const longestAbbreviation = 6

// sizeEnd passes over a number that is part of a name: "12-inch", "8 x 10", "78 rpm", "type 1", "3D".
func (g *grammar) sizeEnd(i int) int {
	if end := g.sidesEnd(i); end > i {
		return end
	}
	if unit, next := g.unitAt(i + 1); unit.unit != nil && !unit.notes.has(roleLinear) {
		return next
	}
	next := g.afterHyphen(i + 1)
	after := g.at(next)
	switch {
	case after.noun != nil && after.noun.Form != pageForm && g.at(i-1).is("-"):
		return next
	case after.kind == wordToken && (next > i+1 || after.has(roleTechnical) || after.glued && after.noun == nil):
		return next + 1
	case g.at(i-1).has(roleReference) || g.at(i-1).is("-") && g.at(i).glued:
		return i + 1
	}
	return i
}

// head picks the noun that is counted. Only English puts other nouns before it: "3 photograph boxes".
func (g *grammar) head(nouns []int, n number) int {
	head := nouns[0]
	if !g.written.meets(english) {
		// "12 Stück Fotos" are photographs.
		if len(nouns) > 1 && g.at(head).noun == g.lexicon.items && nouns[1] == head+1 {
			return nouns[1]
		}
		return head
	}
	for _, i := range nouns[1:] {
		this, next := g.at(head), g.at(i)
		holds := this.noun.Form == containerForm || this.noun.Form == folderForm || this.noun.Form == boundForm
		switch {
		case this.plural && (this.noun.Form != materialForm || next.noun.Form != containerForm) && this.noun.Form != digitalForm,
			holds && next.plural && n.isOne(),
			this.noun.Form == pageForm && !next.plural && (n.several() || g.at(head-1).is("-")),
			next.noun.Form == materialForm && !next.plural && this.noun.Form != materialForm,
			g.written != english && this.noun.Form != materialForm && !this.singular:
			return head
		}
		head = i
	}
	return head
}

// derivedNoun makes a type from a word that the vocabulary lacks: "7 dirigibles".
func (g *grammar) derivedNoun(first int, n number) nounPhrase {
	h := &g.lexicon.habits
	chosen := -1
	for i := first; i < first+longestNounPhrase && !g.at(i).aside && !g.at(i).has(roleLinear); {
		t := g.at(i)
		next := g.modifierEnd(i, first, chosen >= 0)
		if t.noun != nil {
			next = i + 1
		}
		if g.couldBeNoun(t) && (!n.several() || !g.written.meets(english) || g.isUnknownPlural(t) || g.written == h.common() && i == first) {
			chosen = i
			if g.written.within(h.headFirst) || n.several() && g.isUnknownPlural(t) {
				break
			}
		}
		if next == i {
			break
		}
		i = next
	}
	if chosen < 0 {
		return nounPhrase{}
	}
	word := g.at(chosen).text
	if !n.several() {
		word = h.pluralOf(word, g.written)
	}
	return nounPhrase{noun: derivedType(word), adjacent: chosen == first, next: chosen + 1}
}

// shortestNoun and longestNoun, in letters, keep abbreviations and rubbish from becoming types.
const shortestNoun, longestNoun = 3, 40

func (g *grammar) couldBeNoun(t *token) bool {
	letters := utf8.RuneCountInString(t.text)
	if t.kind != wordToken || t.roles&^(roleReference|roleHolding) != 0 || t.noun != nil || t.unit != nil || letters < shortestNoun || letters > longestNoun {
		return false
	}
	for _, ending := range g.lexicon.habits.adjectiveEndings {
		if g.written.meets(ending.language) && strings.HasSuffix(t.text, ending.text) {
			return false
		}
	}
	if g.written.meets(english) && strings.ContainsAny(t.accented, "'’") {
		return false
	}
	abbreviated := t.text[0] < utf8.RuneSelf && !strings.ContainsAny(t.text, "aeiouy") || t.dotted && letters == shortestNoun
	return !abbreviated && !strings.ContainsFunc(t.text, func(r rune) bool { return !unicode.IsLetter(r) })
}

func (g *grammar) isUnknownPlural(t *token) bool {
	return g.couldBeNoun(t) && (g.lexicon.habits.pluralOf(t.text, english) == t.text || strings.HasSuffix(t.text, "men"))
}

// derivedType makes the label from the IRI's last word alone, so that every load agrees on it.
func derivedType(plural string) *ontology.ExtentType {
	first, size := utf8.DecodeRuneInString(plural)
	return &ontology.ExtentType{
		IRI:     rdf.ExtentTypes + "derived-" + plural,
		Label:   ontology.Label{Text: string(unicode.ToUpper(first)) + plural[size:]},
		Derived: true,
	}
}

// pluralRule replaces the end of a word that has a given ending.
type pluralRule struct {
	language                 languages
	ending, singular, plural string
}

// pluralOf follows the rules of the first of the languages.
func (h *habits) pluralOf(word string, written languages) string {
	if word[0] >= utf8.RuneSelf {
		return word
	}
	language := written & -written
	for _, rule := range h.plurals {
		if rule.language == language && strings.HasSuffix(word, rule.ending) {
			return strings.TrimSuffix(word, rule.singular) + rule.plural
		}
	}
	return word
}
