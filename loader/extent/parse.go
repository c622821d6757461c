package extent

// Parsing walks the tokens once. This file follows the punctuation and the
// connectives that relate phrases; quantity.go reads each phrase, and place.go places it.

const (
	// mostPhrases bounds the comparisons within a statement. One with more is left unread.
	mostPhrases = 200
	// deepestGroup is the depth beyond which groups no longer nest.
	deepestGroup = 12
)

// clause is what has been seen since the last separator or phrase.
type clause struct {
	// start is the offset of the clause's first token, or -1 before there is one.
	start     int
	separator separator
	notes     roles
	// noun and unit are the last ones named: "Linear feet: 24".
	noun, unit *token
	// described is true after words that the grammar has no use for, and labelled after their colon.
	described, labelled bool
	// joined is true after an "and" that no number follows at once.
	joined bool
	// pending is a connective that waits for a phrase to link.
	pending roles
}

// sentence is what has been seen since the last break.
type sentence struct {
	// first is the index of the sentence's first phrase.
	first     int
	previous  *phrase
	topic     meaning
	described bool
	notes     roles
}

type grammar struct {
	tokens
	lexicon *lexicon
	// written are the languages of the words, and claimed that of the record.
	written, claimed languages

	phrases  []*phrase
	group    *group
	clause   clause
	sentence sentence
	// sizesOnly is true in a field or tag that holds dimensions.
	sizesOnly, inSizeTag bool
}

// notedRoles say something about the quantity beside them, and describe nothing.
const notedRoles = roleApproximately | roleEach | roleTotal | roleExtent | roleLinear | roleDimension | roleScale | roleAbsent

const connectives = roleIncluding | roleNamely | roleEquals | roleIn | roleOf

func (g *grammar) parse() []*phrase {
	g.clause = clause{start: -1, separator: sentenceSeparator}
	for i := 0; i < len(g.tokens) && len(g.phrases) <= mostPhrases; {
		t := g.at(i)
		if g.clause.start < 0 {
			g.clause.start = t.start
		}
		next := g.pagination(i)
		switch {
		case next > i:
		case t.kind == numberToken || t.kind == clockToken:
			next = g.quantity(i)
		case t.kind == breakToken:
			g.endSentence(t, i)
		case t.kind == wordToken || t.roles != 0:
			g.word(t, i)
		default:
			g.mark(t, i)
		}
		i = max(next, i+1)
	}
	g.endClause(sentenceSeparator)
	return g.phrases
}

func (g *grammar) word(t *token, i int) {
	afterPhrase := g.sentence.previous != nil
	g.sentence.notes |= t.roles & roleHolding
	switch {
	case t.has(roleDimension) && g.at(i+1).is(":") && t.noun == nil:
		g.clause.notes |= roleDimension
	case t.has(roleAnd) && g.group != nil && g.at(i-1).opens():
		g.group.link = additionLink
		g.clause.separator = andSeparator
	case t.has(roleAnd) && !t.has(roleIn) && (g.startsQuantity(i+1) || t.is("+")):
		g.endClause(andSeparator)
		g.closeGroups(func(open *group) bool { return open.link >= inLink || t.is("+") && open.link == breakdownLink })
		g.clause.start = t.start
	case t.has(roleIncluding) && g.group != nil && g.at(i-1).opens():
		g.group.link = includingLink
	case t.has(roleIncluding) && afterPhrase:
		g.endClause(groupSeparator)
		g.openGroup(includingLink)
		g.clause.start = t.start
	case t.has(connectives) && g.startsQuantity(i+1):
		if before := g.at(i - 1); afterPhrase && !separates(before) && !before.opens() {
			g.clause.start = t.start
		}
		g.clause.pending = t.roles
	case t.has(notedRoles) && t.noun == nil && t.unit == nil:
		g.clause.notes |= t.roles & notedRoles
		g.sentence.notes |= t.roles & roleScale
	case t.has(roleOf|roleIn) && !g.clause.described:
		// "12 cm (1 box) of textual records" names its material late.
		if p := g.sentence.previous; p != nil && p.unit != nil && p.noun == nil && g.at(i-1).closes() {
			g.material(p, i)
		}
	default:
		g.describe(t)
	}
}

// startsQuantity looks past an approximation, or a colon, for a number.
func (g *grammar) startsQuantity(i int) bool {
	if g.at(i).is(":") {
		i++
	}
	if g.at(i).kind == wordToken && g.at(i).has(roleApproximately|roleTotal) || g.at(i).is("~") {
		i++
	}
	return g.at(i).kind == numberToken || g.at(i).kind == clockToken
}

func (g *grammar) describe(t *token) {
	if t.unit != nil && t.noun == nil {
		g.clause.unit = t
		// The H of "H: 12 cm" is not an hour.
		g.clause.notes |= t.roles & (roleLinear | roleDimension)
		return
	}
	if t.noun != nil {
		g.clause.noun, g.sentence.topic = t, t.meaning
	}
	g.clause.joined = g.clause.joined || t.has(roleAnd)
	if p := g.sentence.previous; p != nil && p.isLength() && p.noun == nil && !p.partitive && g.clause.separator == noSeparator && !g.clause.described {
		// A capital may be that of a German noun.
		p.unexplained = t.noun == nil && !t.capital && !t.has(roleAnd|roleQualifier|roleHolding)
	}
	if !g.clause.notes.has(roleExtent) {
		g.clause.notes &^= roleEach | roleApproximately
	}
	g.clause.described, g.sentence.described = true, true
}

func (g *grammar) mark(t *token, i int) {
	spacedDash := t.is("-") && (!t.glued || !g.at(i+1).glued)
	switch {
	case t.opens():
		g.openBracket(t)
	case t.closes():
		g.closeBracket()
	case (t.is(":") || spacedDash) && (g.isLabel() || g.clause.pending != 0 || g.clause.separator == groupSeparator && !g.clause.described):
		g.clause.labelled = true
	case t.is(":") && g.sentence.previous != nil && (g.startsQuantity(i+1) || g.at(i+1).kind == breakToken):
		g.endClause(groupSeparator)
		g.openGroup(breakdownLink)
		g.group.list = g.at(i+1).kind == breakToken
	case t.is(","):
		g.endClause(commaSeparator)
		g.closeGroups(func(open *group) bool { return open.link >= inLink || open.link == equalsLink })
	case t.is(";") || t.is(":") || t.is(".") || spacedDash:
		if previous := g.sentence.previous; previous != nil && t.is(":") && !g.clause.described {
			previous.beforeColon = true
		}
		g.endClause(semicolonSeparator)
		g.closeGroups(func(open *group) bool { return open.link != breakdownLink })
	case t.is("/") && g.startsQuantity(i+1):
		g.endClause(slashSeparator)
	}
}

// isLabel reports whether the clause so far is words that stand before a quantity, not after one.
func (g *grammar) isLabel() bool {
	c := g.clause
	return c.unit != nil || c.notes.has(roleExtent|roleTotal) || c.separator != noSeparator && (c.described || c.notes != 0) ||
		c.noun != nil && c.noun.start == c.start && c.noun.plural
}

// endClause gives words that no number followed to the phrase before them.
func (g *grammar) endClause(next separator) {
	if previous := g.sentence.previous; previous != nil {
		if g.clause.described {
			previous.qualified = true
		} else {
			previous.notes |= g.clause.notes &^ roleExtent
		}
	}
	empty := !g.clause.described && g.clause.notes == 0
	if empty && g.clause.separator == sentenceSeparator {
		next = sentenceSeparator
	}
	g.clause = clause{start: -1, separator: next}
}

func (g *grammar) endSentence(t *token, i int) {
	switch t.text {
	case "dimensions", "physfacet":
		g.inSizeTag = true
	case "/dimensions", "/physfacet", "extent":
		g.inSizeTag = false
	}
	// A label may have a line, or a tag, to itself.
	if g.isLabel() && (g.clause.labelled || !g.clause.described) && g.sentence.previous == nil {
		g.clause.labelled = true
		return
	}
	if g.group != nil && g.group.link == includingLink && len(g.group.members) == 0 {
		g.group.list = true
	}
	g.endClause(sentenceSeparator)
	for g.group != nil && !g.group.list {
		g.group = g.group.outer
	}
	g.sentence = sentence{first: len(g.phrases)}
	if g.at(i+1).has(roleIncluding) && len(g.phrases) > 0 {
		g.sentence.first, g.sentence.previous = 0, g.phrases[len(g.phrases)-1]
	}
}
