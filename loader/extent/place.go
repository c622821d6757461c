package extent

import "slices"

// This file places each phrase: in its group, and with the words around it.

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
	p.unexplained = p.previous != nil && p.previous.unexplained && p.separator == noSeparator && p.noun == nil && !g.clause.joined
	p.labelled = g.clause.labelled
	p.from, p.to = g.at(first).start, g.at(next-1).end
	if named := g.clause.unit; named != nil && named.unit == p.unit && next == first+1 {
		p.from = named.start
	}
	g.link(p)
	g.phrases = append(g.phrases, p)
	g.sentence.previous, g.sentence.topic = p, meaning{}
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
	if !g.at(first).capital && !g.at(first).number.year || g.at(first).aside || !g.clause.labelled && !g.at(first-1).dotted {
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
	case (pending.has(roleOf) || pending.has(roleEquals) && g.clause.joined) && g.clause.described && p.isLength() && p.previous.isLength():
		// The second length of "2 m plus an accrual of 50 cm" is the accrual's.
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
