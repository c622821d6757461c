package extent

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/ontology"
)

// languages is a set of the languages in languageCodes. In a sense, the empty set means all of them.
type languages uint8

var languageCodes = [...]string{"en", "fr", "es", "pt", "de", "nl", "it", "sv"}

const (
	english      languages = 1
	allLanguages languages = 1<<len(languageCodes) - 1
)

func languageNamed(code string) languages {
	if i := slices.Index(languageCodes[:], code); i >= 0 {
		return 1 << i
	}
	return 0
}

func (l languages) meets(others languages) bool  { return l&others != 0 }
func (l languages) within(others languages) bool { return l != 0 && l&^others == 0 }

// habits is what the vocabulary says about each language beyond its words.
type habits struct {
	headFirst, nounFirst, compounds languages
	decimalComma, doubtfulPoint     languages
	plurals                         []pluralRule
	adjectiveEndings                []string
}

func (h *habits) add(spelling ontology.Spelling) {
	language := languageNamed(spelling.Language)
	switch spelling.Role {
	case "plural":
		singular, plural, _ := strings.Cut(spelling.Value, ">")
		h.plurals = append(h.plurals, pluralRule{language, fold(strings.Trim(spelling.Text, "*")), singular, plural})
	case "adjective-ending":
		h.adjectiveEndings = append(h.adjectiveEndings, spelling.Text)
	case "habit":
		sets := map[string]*languages{
			"head-first": &h.headFirst, "noun-first": &h.nounFirst, "compounds": &h.compounds,
			"decimal-comma": &h.decimalComma, "doubtful-point": &h.doubtfulPoint,
		}
		*sets[spelling.Value] |= language
	}
}

// locale is the language that a record claims to be written in.
type locale struct {
	language languages
	region   string
}

func parseLocale(tag string) locale {
	code, region, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(tag), "_", "-"), "-")
	return locale{languageNamed(code), region}
}

// pointRegions write a decimal point although their language mostly does not.
var pointRegions = []string{"ch", "li", "mx", "us", "pr", "gt", "hn", "ni", "sv", "pa", "do"}

// swissRegions group thousands with an apostrophe, so that a comma is never a thousand.
var swissRegions = pointRegions[:2]

// ballot gathers the evidence of a statement's words about its language.
type ballot struct {
	// votes ignore missing accents. Exact spellings and decimal commas break their ties.
	votes, tieBreaks [len(languageCodes)]int
}

// shortWord is the length up to which a word is too common across languages to weigh much.
const shortWord = 2

func (b *ballot) add(word *token, senses []sense) {
	var possible, exact languages
	weight := 1
	for _, s := range senses {
		if s.languages == 0 {
			return
		}
		possible |= s.languages
		if s.spelling == word.text || s.spelling == word.accented {
			exact |= s.languages
		}
		if len(word.text) > shortWord && (s.noun != nil || s.unit != nil || s.has(roleLinear)) {
			weight = 3
		}
	}
	for i := range languageCodes {
		if possible.meets(1 << i) {
			b.votes[i] += weight
		}
	}
	b.breakTie(exact)
}

func (b *ballot) breakTie(favoured languages) {
	for i := range languageCodes {
		if favoured.meets(1 << i) {
			b.tieBreaks[i]++
		}
	}
}

// hasDecimalComma is true of "3,5", in which the comma cannot be grouping thousands.
func hasDecimalComma(numeral string) bool {
	comma := strings.LastIndexByte(numeral, ',')
	return comma >= 0 && len(numeral)-comma <= len(",00")
}

// result returns the likeliest languages. The record's own wins any tie that it is part of.
func (b *ballot) result(claimed languages) languages {
	likeliest := leaders(b.votes, allLanguages)
	if likeliest.meets(claimed) {
		return claimed
	}
	return leaders(b.tieBreaks, likeliest)
}

func leaders(scores [len(languageCodes)]int, among languages) languages {
	var set languages
	best := 0
	for i, score := range scores {
		switch {
		case !among.meets(1 << i):
		case score > best:
			set, best = 1<<i, score
		case score == best:
			set |= 1 << i
		}
	}
	return set
}

// markUse is what a lone comma or point before three digits means.
type markUse uint8

const (
	eitherUse markUse = iota
	decimalUse
	thousandsUse
)

// notation is how a statement writes its numbers.
type notation struct {
	comma, point markUse
	// machine is true when a point is always a decimal point.
	machine bool
}

// notationFor lets the words overrule a claim of English, which is many systems' default.
// Where they contradict any other claim, neither is trusted.
func (h *habits) notationFor(written languages, claimed locale) notation {
	n := h.notationOf(written)
	switch {
	case claimed.language == 0 || claimed.language == english:
	case written != claimed.language:
		if other := h.notationOf(claimed.language); other.comma != n.comma {
			return notation{}
		}
	case slices.Contains(swissRegions, claimed.region):
		return notation{comma: decimalUse, point: decimalUse}
	case slices.Contains(pointRegions, claimed.region):
		return h.notationOf(english)
	}
	return n
}

func (h *habits) notationOf(set languages) notation {
	switch {
	case !set.meets(h.decimalComma):
		return notation{comma: thousandsUse, point: decimalUse}
	case !set.within(h.decimalComma):
		return notation{}
	case set.meets(h.doubtfulPoint):
		return notation{comma: decimalUse}
	}
	return notation{comma: decimalUse, point: thousandsUse}
}
