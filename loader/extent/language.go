package extent

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/ontology"
)

// languages is a set of the vocabulary's languages. In a sense, the empty set means all of them.
type languages uint64

const english languages = 1

const mostLanguages = 64

// each yields the place of each language in the set.
func (l languages) each(yield func(int) bool) {
	for ; l != 0 && yield(bits.TrailingZeros64(uint64(l))); l &= l - 1 {
	}
}

func (l languages) meets(others languages) bool  { return l&others != 0 }
func (l languages) within(others languages) bool { return l != 0 && l&^others == 0 }

// habits is what the vocabulary says about each language beyond its words.
type habits struct {
	// codes gives each language its bit, the best-known first.
	codes                           map[string]languages
	all, rare                       languages
	headFirst, nounFirst, compounds languages
	decimalComma, doubtfulPoint     languages
	// pointRegions write a decimal point whatever their language does. apostropheRegions write 1'250, so that no other mark is a thousand.
	pointRegions, apostropheRegions []string
	plurals                         []pluralRule
	adjectiveEndings                []ending
}

type ending struct {
	language languages
	text     string
}

func newHabits(spellings []ontology.Spelling) habits {
	h := habits{codes: map[string]languages{"": 0, "en": english}, all: english}
	for _, spelling := range spellings {
		if _, known := h.codes[spelling.Language]; !known {
			h.codes[spelling.Language] = h.all + 1
			h.all |= h.all + 1
		}
	}
	for _, spelling := range spellings {
		h.add(spelling)
	}
	return h
}

func (h *habits) named(code string) languages { return h.codes[code] }

// common are the languages that a statement with no telling word may be in.
func (h *habits) common() languages { return h.all &^ h.rare }

func (h *habits) add(spelling ontology.Spelling) {
	switch spelling.Role {
	case "plural":
		singular, plural, _ := strings.Cut(spelling.Value, ">")
		h.plurals = append(h.plurals, pluralRule{h.named(spelling.Language), fold(strings.Trim(spelling.Text, "*")), singular, plural})
	case "adjective-ending":
		h.adjectiveEndings = append(h.adjectiveEndings, ending{h.named(spelling.Language), spelling.Text})
	case "habit":
		h.addHabit(spelling.Value, spelling.Text, h.named(spelling.Language))
	}
}

func (h *habits) addHabit(name, text string, language languages) {
	switch name {
	case "code":
		h.codes[text] = language
	case "point-region":
		h.pointRegions = append(h.pointRegions, text)
	case "apostrophe-region":
		h.apostropheRegions = append(h.apostropheRegions, text)
	default:
		sets := map[string]*languages{
			"head-first": &h.headFirst, "noun-first": &h.nounFirst, "compounds": &h.compounds,
			"decimal-comma": &h.decimalComma, "doubtful-point": &h.doubtfulPoint, "rare": &h.rare,
		}
		*sets[name] |= language
	}
}

// locale is the language that a record claims to be written in.
type locale struct {
	language languages
	region   string
}

func (h *habits) localeOf(tag string) locale {
	code, region, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(tag), "_", "-"), "-")
	return locale{h.named(code), region}
}

// ballot gathers the evidence of a statement's words about its language.
type ballot struct {
	// votes ignore missing accents. Exact spellings and decimal commas break their ties.
	votes, tieBreaks scores
	claimed          languages
	cast             bool
}

type scores [mostLanguages]int32

// shortWord is the length up to which a word is too common across languages to weigh much.
const shortWord = 2

// shortForeignWord is the length up to which a word of an unexpected language may be a chance match.
const shortForeignWord = 5

func (b *ballot) add(word *token, senses []sense) {
	var possible, exact languages
	weight := int32(1)
	for _, s := range senses {
		if s.languages == 0 {
			// A sign of every language tells nothing, unless the record's has a meaning of its own for it: the Polish "mb".
			if !slices.ContainsFunc(senses, func(own sense) bool { return own.has(roleLinear) && own.languages.meets(b.claimed) }) {
				return
			}
			continue
		}
		if s.shy && !s.languages.meets(b.claimed) {
			continue
		}
		possible |= s.languages
		if s.spelling == word.text || s.spelling == word.accented {
			exact |= s.languages
		}
		if len(word.text) > shortWord && (s.noun != nil || s.unit != nil || s.has(roleLinear)) {
			weight = 3
		}
	}
	for i := range possible.each {
		b.votes[i] += weight
		b.cast = true
	}
	b.breakTie(exact)
}

func (b *ballot) breakTie(favoured languages) {
	for i := range favoured.each {
		b.tieBreaks[i]++
	}
}

// hasDecimalComma is true of "3,5", in which the comma cannot be grouping thousands.
func hasDecimalComma(numeral string) bool {
	comma := strings.LastIndexByte(numeral, ',')
	return comma >= 0 && len(numeral)-comma <= len(",00")
}

// result returns the likeliest languages. The record's own wins any tie that it is part of, and a rare one loses any other.
func (b *ballot) result(h *habits) languages {
	likeliest := b.votes.leaders(h.all)
	if likeliest.meets(b.claimed) {
		return b.claimed
	}
	return b.tieBreaks.leaders(cmp.Or(likeliest&^h.rare, likeliest))
}

func (s *scores) leaders(among languages) (set languages) {
	var best int32
	for i := range among.each {
		switch {
		case s[i] > best:
			set, best = 1<<i, s[i]
		case s[i] == best:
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
	case slices.Contains(h.apostropheRegions, claimed.region):
		return notation{comma: decimalUse, point: decimalUse}
	case slices.Contains(h.pointRegions, claimed.region):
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
