package extent

import "slices"

// Parsing walks the tokens once. This file follows the punctuation and the
// connectives that relate phrases; quantity.go reads each phrase.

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
	// pending is a connective that waits for a phrase to link.
	pending roles
}

// sentence is what has been seen since the last break.
type sentence struct {
	// first is the index of the sentence's first phrase.
	first     int
	previous  *phrase
	topic     *token
	described bool
	notes     roles
}

type grammar struct {
	tokens
	lexicon *lexicon
	written languages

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
		if afterPhrase && g.at(i-1).kind != markToken {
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
		g.clause.noun, g.sentence.topic = t, t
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

func (g *grammar) openGroup(how link) {
	opened := &group{link: how, outer: g.group, parent: g.sentence.previous}
	if g.group != nil {
		opened.depth = g.group.depth + 1
	}
	if opened.depth > deepestGroup {
		opened.outer = g.group.outer
	}
	from := slices.Index(g.phrases, opened.parent)
	if how == includingLink && g.group == nil {
		from = g.sentence.first
	}
	if from >= 0 {
		opened.elaborated = g.phrases[from:len(g.phrases):len(g.phrases)]
	}
	g.group = opened
}

// closeGroups ends the innermost groups while they are of a kind that the separator ends.
func (g *grammar) closeGroups(ends func(*group) bool) {
	for g.group != nil && !g.group.bracket && !g.group.list && ends(g.group) {
		if g.group.link == equalsLink {
			g.sentence.previous = g.group.parent
		}
		g.group = g.group.outer
	}
}

func (g *grammar) openBracket(t *token) {
	before := g.clause
	if g.hasMovedOn() {
		g.sentence.previous = nil
	}
	g.endClause(groupSeparator)
	g.openGroup(bracketLink)
	g.group.bracket = true
	g.clause.start = t.start
	if before.separator != noSeparator {
		g.clause.start, g.clause.noun, g.clause.notes = before.start, before.noun, before.notes
	}
}

// hasMovedOn is true at the last bracket of "12 p., violin part (23 p.)" and of
// "Score (31 p.) and part (11 p.)", which is not about the phrase before it.
func (g *grammar) hasMovedOn() bool {
	previous := g.sentence.previous
	if previous == nil || !g.clause.described {
		return false
	}
	closed := previous.group != nil && previous.group != g.group && previous.group.bracket
	paged := previous.noun != nil && previous.noun.Form == pageForm
	return closed || g.clause.noun != nil && (paged || g.clause.separator != noSeparator && previous.noun != nil)
}

func (g *grammar) closeBracket() {
	g.endClause(noSeparator)
	for open := g.group; open != nil; open = open.outer {
		if open.bracket {
			g.group = open.outer
			if open.parent != nil && len(open.members) > 0 {
				open.parent.glossed = true
			}
			if open.parent != nil || len(open.members) == 0 {
				g.sentence.previous = open.parent
			}
			return
		}
	}
}

// add places a phrase that runs from the token at first to the one before next, and returns where to go on.
func (g *grammar) add(p *phrase, first, next int) int {
	p.start, p.separator = g.clause.start, g.clause.separator
	if p.separator == noSeparator && g.clause.pending == 0 && !g.at(first-1).has(notedRoles) && !g.clause.labelled {
		p.start = g.at(first).start
	} else if p.separator == noSeparator && g.clause.pending == 0 && !g.clause.labelled {
		p.start = g.at(first - 1).start
	}
	if previous := g.sentence.previous; previous != nil && p.separator == noSeparator && g.clause.described {
		previous.qualified = true
	}
	p.notes |= g.clause.notes | g.sentence.notes&roleHolding
	if g.sizesOnly || g.inSizeTag {
		p.notes |= roleDimension
		p.inSizeField = true
	}
	p.qualified = p.qualified || g.clause.described && p.separator != noSeparator && g.clause.noun == nil
	p.previous, p.topic, p.described = g.sentence.previous, g.sentence.topic, g.sentence.described
	p.inProse = g.clause.described && !g.clause.labelled && g.clause.pending == 0 && g.clause.noun != g.at(first-1)
	g.link(p)
	g.phrases = append(g.phrases, p)
	g.sentence.previous, g.sentence.topic = p, nil
	next = g.trailingNotes(p, g.trailingHalf(p, next))
	separator := noSeparator
	if g.startsLabel(next) {
		separator = semicolonSeparator
	}
	g.clause = clause{start: -1, separator: separator}
	return next
}

// longestLabel, in tokens, bounds the look-ahead for a label's colon.
const longestLabel = 6

// startsLabel finds the second label of "Papers: 2 m. Photographs: 0.5 m", which no mark parts from the first quantity.
func (g *grammar) startsLabel(first int) bool {
	if !g.at(first).capital || g.at(first).aside || !g.clause.labelled && !g.at(first-1).dotted {
		return false
	}
	for i := first + 1; i <= first+longestLabel; i++ {
		if t := g.at(i); t.kind != wordToken && (t.kind != numberToken || !g.at(i+1).is(":")) {
			return t.is(":") && g.startsQuantity(i+1)
		}
	}
	return false
}

// link hangs a phrase from the one before it, if a connective stands between them.
func (g *grammar) link(p *phrase) {
	switch pending := g.clause.pending; {
	case pending == 0 || p.previous == nil:
	case pending.has(roleAnd) && (!pending.has(roleIn) || p.noun == p.previous.noun):
		p.separator = andSeparator
	case pending.has(roleEquals):
		g.openGroup(equalsLink)
	case pending.has(roleNamely):
		g.openGroup(breakdownLink)
	case pending.has(roleIn):
		g.openGroup(inLink)
	default:
		g.openGroup(ofLink)
	}
	if p.group = g.group; p.group != nil {
		p.group.members = append(p.group.members, p)
	}
}

// trailingHalf takes in the end of "an hour and a half", "una caja y media" or "2 boîtes ½".
func (g *grammar) trailingHalf(p *phrase, next int) int {
	if p.number.value == nil || !isWhole(p.number.value) {
		return next
	}
	at := next
	if g.at(at).has(roleAnd) {
		if at++; g.at(at).number.article {
			at++
		}
	}
	last, after := g.at(at), g.at(at+1)
	part := last.number.value
	if at > next && last.has(roleFraction) {
		part = decimalOf(last.value)
	}
	if part == nil || part.Cmp(half) != 0 || after.kind == wordToken && !after.has(roleOf) || after.glued && !after.closes() && !separates(after) || after.kind == numberToken {
		return next
	}
	p.number.value = sum(p.number.value, half)
	return at + 1
}

// trailingNotes takes in the words of "30 cm in diameter" or "60 min. each".
func (g *grammar) trailingNotes(p *phrase, next int) int {
	for {
		at := next
		if g.at(at).has(roleOf | roleIn) {
			at++
		}
		note := g.at(at)
		leads := g.at(at+1).is(":") || g.startsQuantity(at+1) && (p.unit == nil || !note.has(roleDimension))
		// In "12 pages lacking cover" it is the cover that is absent.
		leads = leads || note.has(roleAbsent) && g.at(at+1).kind == wordToken && !g.at(at+1).aside && !g.at(at+1).has(roleStop|roleIn|roleOf)
		if note.kind != wordToken || !note.has(notedRoles&^roleExtent) || leads {
			return next
		}
		p.notes |= note.roles & notedRoles
		next = at + 1
	}
}
