package extent

import (
	"slices"

	"github.com/ricograph/ricograph/ontology"
)

// Classifying joins words into the vocabulary's phrases, works out the
// statement's language from them, and gives each its meaning in that language.

var symbolRoles = map[string]roles{
	"~": roleApproximately, "<": roleApproximately, ">": roleApproximately, "≤": roleApproximately, "≥": roleApproximately,
	"+": roleAnd, "&": roleAnd, "=": roleEquals, "#": roleReference, "§": roleReference, "%": roleTechnical, "@": roleEach,
	"$": roleReference, "£": roleReference, "€": roleReference | roleTechnical,
}

// borrowedRoles hold even for a word from another language than the statement's.
const borrowedRoles = roleDimension | roleLinear | roleTechnical | roleIncluding | roleTotal | roleApproximately

func (l *lexicon) classify(scanned tokens, claimed languages) (tokens, languages) {
	words := l.joinCodes(scanned)
	phrases := words[:0]
	senses := make([][]sense, 0, len(words))
	ballot := ballot{claimed: claimed}
	for i := 0; i < len(words); {
		phrase, next := l.longestPhrase(words, i, phrases.at(len(phrases)-1))
		var found []sense
		if phrase.kind == wordToken {
			found = sensesAsAccented(l.senses(phrase.text), phrase.accented)
			ballot.add(&phrase, found)
		}
		if phrase.kind == numeralToken && hasDecimalComma(phrase.text) {
			ballot.breakTie(l.habits.decimalComma)
		}
		phrases, senses, i = append(phrases, phrase), append(senses, found), next
	}
	written := ballot.result(&l.habits)
	for i := range phrases {
		switch phrase := &phrases[i]; {
		case phrase.kind == markToken:
			phrase.roles = symbolRoles[phrase.text]
		case len(senses[i]) > 0:
			phrase.meaning = meaningIn(senses[i], written, phrase)
			if claimed == 0 && !ballot.cast {
				guessShelfUnit(phrase, senses[i])
			}
		case phrase.kind == wordToken && written.meets(l.habits.compounds):
			phrase.meaning = l.compound(phrase.text, written&l.habits.compounds)
		}
	}
	return phrases, written
}

// guessShelfUnit gives "mb", in no known language, its Polish meaning beside that of megabytes.
func guessShelfUnit(word *token, senses []sense) {
	for _, s := range senses {
		if s.unit != nil && s.has(roleLinear) && word.unit != nil && !word.has(roleLinear) && !word.capital {
			word.meaning, word.usualUnit = s.meaning, word.unit
		}
	}
}

// joinCodes makes one word of "MP3", "A4" and "file(s)", but leaves apart
// what only lacks a space, such as "boxes3 maps".
func (l *lexicon) joinCodes(scanned tokens) tokens {
	joined := scanned[:0]
	inCode := false
	for i := 0; i < len(scanned); i++ {
		current, last := scanned[i], joined.at(len(joined)-1)
		attached := current.glued && last.kind == wordToken
		switch {
		case attached && current.is("(") && l.pluralMarks[scanned.at(i+1).text] && scanned.at(i+2).is(")"):
			i += 2
			last.end = scanned[i].end
		case attached && !last.dotted && current.kind == numeralToken && l.isCode(joined, current.text):
			last.text, last.accented, last.end = last.text+current.text, "", current.end
			inCode = true
		case attached && inCode && current.text == "s":
			last.text, last.end, last.dotted = last.text+"s", current.end, current.dotted
			inCode = false
		default:
			joined = append(joined, current)
			inCode = false
		}
	}
	return joined
}

// longestCode is the most letters that an unknown code, such as "Hi8", begins with.
const longestCode = 4

func (l *lexicon) isCode(before tokens, digits string) bool {
	letters := before.at(len(before) - 1).text
	afterNumber := before.at(len(before)-2).kind == numeralToken
	switch {
	case len(letters) > longestCode || letters == "x":
		return l.senses(letters+digits) != nil
	case afterNumber && slices.ContainsFunc(l.senses(letters), func(s sense) bool { return s.unit != nil && s.languages == 0 }):
		return false
	case letters == "c" && !afterNumber && !before.at(len(before)-1).capital:
		// "c200" is circa 200, and "C90" a cassette.
		return false
	case len(letters) == 1 || l.senses(letters+digits) != nil:
		return true
	}
	return !slices.ContainsFunc(l.senses(letters), func(s sense) bool {
		return s.noun != nil || s.unit != nil || s.has(roleApproximately)
	})
}

// longestPhrase returns the longest phrase of the vocabulary that starts at an index, and the index after it.
func (l *lexicon) longestPhrase(words tokens, first int, previous *token) (token, int) {
	phrase, next := words[first], first+1
	if phrase.kind != wordToken {
		return phrase, next
	}
	key, accented := phrase.text, phrase.accented
	for i, e := first, l.entries[key]; e != nil && e.continues; {
		if i++; joinsWords(words, i) {
			i++
		}
		word := words.at(i)
		if word.kind != wordToken && word.kind != numeralToken {
			break
		}
		if accented != "" || word.accented != "" {
			accented = firstOf(accented, key) + " " + firstOf(word.accented, word.text)
		}
		key += " " + word.text
		if e = l.entries[key]; e != nil && len(e.senses) > 0 && !l.splitsFraction(previous, &words[first], e.senses[0]) {
			phrase.text, phrase.accented, phrase.end, phrase.dotted = key, accented, word.end, word.dotted
			next = i + 1
		}
	}
	return phrase, next
}

func firstOf(text, fallback string) string {
	if text == "" {
		return fallback
	}
	return text
}

func joinsWords(words tokens, i int) bool {
	mark := words.at(i)
	return mark.is("&") || mark.glued && words.at(i+1).glued && mark.isAnyOf("-/':")
}

// splitsFraction is true of the "half boxes" in "two and a half boxes".
func (l *lexicon) splitsFraction(previous, first *token, phrase sense) bool {
	return phrase.plural && slices.ContainsFunc(l.senses(first.text), func(s sense) bool { return s.has(roleFraction) }) &&
		previous.kind == wordToken && slices.ContainsFunc(l.senses(previous.text), func(s sense) bool { return s.value == "1" })
}

// sensesAsAccented keeps the senses with the writer's accents, if there are any: "pièces" is not "pieces".
func sensesAsAccented(senses []sense, accented string) []sense {
	differs := func(s sense) bool { return s.spelling != accented && !s.local }
	if accented == "" || !slices.ContainsFunc(senses, func(s sense) bool { return !differs(s) }) {
		return senses
	}
	return slices.DeleteFunc(slices.Clone(senses), differs)
}

// meaningIn merges the senses that hold in a statement's languages. Failing any, it borrows from the others.
func meaningIn(senses []sense, written languages, word *token) meaning {
	var native, foreign meaning
	for _, s := range senses {
		if s.local {
			return s.meaning
		}
	}
	// Of two nouns the first is kept: English, then the other languages, then what all share.
	for _, turn := range [...]languages{english, ^english, 0} {
		for _, s := range senses {
			switch {
			case s.languages != turn && !s.languages.within(turn):
			case s.shy && !s.languages.meets(written):
			case s.languages == 0 && s.unit != nil && native.has(roleLinear) && word.capital:
				// In Polish, "mb" is running metres and "MB" still megabytes.
				native = s.meaning
			case s.languages == 0 && (s.noun != nil && written.meets(english)):
				native.noun = nil
				native.merge(s.meaning)
			case s.languages == 0 || s.languages.meets(written):
				native.merge(s.meaning)
			default:
				s.roles &= borrowedRoles
				foreign.merge(s.meaning)
			}
		}
	}
	switch {
	case native == meaning{} && (len(word.text) > shortWord || word.dotted || foreign.has(roleLinear)):
		foreign.borrowed = true
		return foreign
	case native.unit == nil && word.capital && foreign.unit != nil && foreign.unit.Family == ontology.Bytes:
		// A French "20 Mo" is often in a record that claims to be English.
		native.unit = foreign.unit
	case native.unit == nil && (word.dotted && len(word.text) <= shortWord || native.has(roleMultiplier)):
		native.merge(meaning{noun: foreign.noun, plural: foreign.plural, singular: foreign.singular})
	}
	return native
}

func (m *meaning) merge(other meaning) {
	m.roles |= other.roles
	m.value = firstOf(m.value, other.value)
	if m.noun == nil && (other.noun != nil || m.unit == nil && other.unit != nil) {
		m.noun, m.plural, m.singular = other.noun, other.plural, other.singular
	}
	if m.unit == nil {
		m.unit = other.unit
	}
}

// The parts of a compound noun, such as "Archivkartons", are long enough not to match by chance.
const (
	shortestStem = 3
	shortestHead = 4
	longestHead  = 24
)

func (l *lexicon) compound(word string, written languages) meaning {
	for i := max(shortestStem, len(word)-longestHead); i <= len(word)-shortestHead; i++ {
		for _, s := range l.senses(word[i:]) {
			if s.noun != nil && s.languages.meets(written) {
				return s.meaning
			}
		}
	}
	return meaning{}
}

// isKindOf reports whether a type is another, or lies beneath it.
func isKindOf(narrow, broad *ontology.ExtentType) bool {
	for ; narrow != nil; narrow = narrow.Broader {
		if narrow.IRI == broad.IRI {
			return true
		}
	}
	return false
}
