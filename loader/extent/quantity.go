package extent

import (
	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/ontology"
)

// Each rule here is tried at a number. It returns the index after what it has
// read, or the index it was given if it does not apply.

func (g *grammar) quantity(i int) int {
	if g.at(i).kind == clockToken {
		return g.runningTime(i)
	}
	if g.at(i).number.article && !g.articleCounts(i) {
		return i + 1
	}
	rules := [...]func(*grammar, int) int{
		(*grammar).multiple, (*grammar).sides, (*grammar).afterItsNoun, (*grammar).name, (*grammar).span,
		(*grammar).measurement, (*grammar).specification, (*grammar).count, (*grammar).labelled,
	}
	for _, rule := range rules {
		if next := rule(g, i); next > i {
			return next
		}
	}
	return g.stray(i)
}

func (g *grammar) articleCounts(i int) bool {
	return !g.clause.pending.has(roleOf) && !g.at(i+1).plural &&
		(g.opensClause() && g.clause.separator != noSeparator || g.clause.pending != 0 && g.sentence.previous != nil)
}

// opensClause reports whether the next number has no describing words before it.
func (g *grammar) opensClause() bool { return !g.clause.described || g.clause.labelled }

// skip passes over numbers that are part of a description.
func (g *grammar) skip(next int) int {
	g.clause.described, g.sentence.described = true, true
	g.clause.labelled, g.clause.pending, g.clause.noun, g.clause.unit = false, 0, nil, nil
	return next
}

func (g *grammar) omit(why Omission, first, next int) int {
	p := &phrase{Measure: Measure{Omission: why}}
	p.embedded = why == Dimension && g.clause.separator == noSeparator
	return g.add(p, first, next)
}

func (g *grammar) runningTime(i int) int {
	previous, clock, after := g.sentence.previous, g.at(i), g.at(i+1)
	isScale := g.sentence.notes.has(roleScale) || after.kind == numberToken && !after.number.article ||
		previous != nil && previous.unit == nil && previous.noun != nil && previous.noun.Form == objectForm && clock.text[:2] == "1:"
	if isScale || after.has(roleTechnical) || g.at(i-1).has(roleReference) {
		return g.skip(i + 1)
	}
	if after.is("-") && g.at(i+2).kind == clockToken {
		return g.omit(Unread, i, i+3)
	}
	p := &phrase{number: clock.number, unit: g.lexicon.second}
	if after.unit == nil || after.unit.Family != ontology.Duration {
		return g.add(p, i, i+1)
	}
	if after.unit == g.lexicon.hour && len(clock.text) <= len("00:00") {
		p.unit = g.lexicon.minute
	}
	return g.add(p, i, i+2)
}

// afterItsNoun reads "Photographs (25)", "Photographs x 25", the Italian "buste 12", and "ml 3,5".
func (g *grammar) afterItsNoun(i int) int {
	before, n := g.at(i-1), g.at(i).number
	times := before.text == "x"
	if (times || before.has(roleReference|roleApproximately|roleLinear)) && before.unit == nil && g.at(i-2).kind == wordToken {
		before = g.at(i - 2)
	}
	if n.bracketed && !n.year && before.start == g.clause.start && g.isUnknownPlural(before) {
		return g.add(&phrase{number: n, noun: derivedType(before.text)}, i, i+1)
	}
	if n.year && before == g.clause.unit && g.endsShelfLength(before, i) {
		return g.add(&phrase{number: n, unit: before.unit, likeYear: true}, i, i+1)
	}
	if before != g.clause.noun && before != g.clause.unit || g.at(i).glued && !before.dotted && !n.bracketed && !times || g.continuesNumber(i+1) || n.year || n.spelled {
		return i
	}
	if _, next := g.unitAt(i + 1); next > i+1 {
		return i
	}
	nounFirst := g.putsNounFirst(before, g.at(i+1))
	doubled := len(before.text) > 1 && before.text[len(before.text)-1] == before.text[len(before.text)-2]
	after := g.at(i + 1)
	switch {
	case before == g.clause.unit && (g.clause.notes.has(roleLinear) || nounFirst) && (after.noun == nil || g.at(i+2).kind == numberToken):
		return g.add(&phrase{number: n, unit: before.unit}, i, i+1)
	case before == g.clause.unit:
		return i
	case after.noun == nil && (times || n.bracketed && (!before.singular || n.isOne())),
		nounFirst && (before.plural || (doubled || !before.dotted && !before.singular) && g.written.within(g.lexicon.habits.nounFirst) || n.isOne() && before.singular):
		return g.add(&phrase{number: n, noun: before.noun}, i, i+1)
	}
	return i
}

// putsNounFirst reports whether the language lets a number follow its noun, given the words on each side of it.
func (g *grammar) putsNounFirst(before, after *token) bool {
	nounFirst := g.lexicon.habits.nounFirst
	return g.written.meets(nounFirst) && !g.written.meets(english) || before.plural && g.claimed.meets(nounFirst) && after.noun == nil
}

// endsShelfLength is true of the figure in "ml 1930", and false of that in the call number "ML 1930".
func (g *grammar) endsShelfLength(unit *token, i int) bool {
	nounFirst, after := g.lexicon.habits.nounFirst, g.at(i+1)
	return g.clause.notes.has(roleLinear) && g.opensClause() && (!unit.capital || g.claimed.meets(nounFirst) || len(unit.text) > longestCode) &&
		!g.at(i).glued && !g.continuesNumber(i+1) && after.noun == nil && after.unit == nil
}

// continuesNumber finds the second half of "1-16", "1950/51" or "1 to 5".
func (g *grammar) continuesNumber(i int) bool {
	joiner := g.at(i)
	return (joiner.is("-") || joiner.is("/") || joiner.has(roleTo) || joiner.number.article) && g.at(i+1).kind == numberToken
}

// name passes over the numbers of "Box 3", "p. 1-4, 9-16" and "no. 14".
func (g *grammar) name(i int) int {
	before := g.at(i - 1)
	if before.is("-") && before.glued || before.is("<") || before.opens() && g.at(i-2).dotted {
		before = g.at(i - 2)
	}
	numbered := before == g.clause.noun && (g.at(i).glued || isNumbered(before.noun.Form))
	if !numbered && !before.has(roleReference|roleMonth|roleScale) || g.at(i).number.bracketed && before.kind == wordToken && g.at(i+1).noun != nil {
		return i
	}
	after := g.at(i + 1)
	// Italian writes "nr. 5 buste" for five boxes.
	counted := after.noun != nil && (after.noun.Form == pageForm || after.plural && g.written.within(g.lexicon.habits.nounFirst))
	if _, next := g.unitAt(i + 1); next > i+1 || counted && g.at(i+2).kind != numberToken {
		return i
	}
	next := i + 1
	for g.continuesNumber(next) || g.listsAnother(next) {
		next += 2
	}
	if next == i+1 && numbered && before.plural && g.at(i).number.several() && !g.at(i).number.year {
		return g.omit(Unread, i, next)
	}
	return g.skip(next)
}

// listsAnother finds the ", 9" of "p. 1-4, 9-16" and the "of 2" of "Box 1 of 2".
func (g *grammar) listsAnother(i int) bool {
	return (g.at(i).is(",") || g.at(i).has(roleAnd|roleOf)) && g.at(i+1).kind == numberToken &&
		(g.at(i+2).kind != wordToken || g.at(i+2).has(roleAnd|roleTo)) && g.at(i+2).kind != numberToken
}

func isNumbered(form ontology.Form) bool {
	return form != objectForm && form != materialForm && form != digitalForm
}

// span reads a range, or a number broken in two: "10-12 boxes", "1 of 2 reels", "2, 5 m". Neither has one value.
func (g *grammar) span(i int) int {
	joiner, first := g.at(i+1), g.at(i).number
	broken := (joiner.is(",") || joiner.is(".")) && g.opensClause() && !first.year && g.sentence.previous == nil && !g.clause.labelled
	partOf := joiner.has(roleOf | roleAnd)
	if !g.continuesNumber(i+1) && (!broken && !partOf && !joiner.is(":") || g.at(i+2).kind != numberToken) || first.article {
		return i
	}
	last := i + 2
	for g.continuesNumber(last + 1) {
		last += 2
	}
	if end := g.sidesEnd(last); end > last {
		return g.omit(Dimension, i, end)
	}
	unit, next := g.unitAt(last + 1)
	switch {
	case first.year && (g.at(last).number.year || !partOf && !joiner.is(":") && g.at(i+1).glued):
		return g.skip(last + 1)
	case first.year || joiner.is(":") && !first.isOne():
		return i
	case broken && unit.unit != nil && (unit.notes.has(roleLinear) || g.at(next).has(roleLinear)) && g.hasSpacedDecimals(i):
		first.value = sum(first.value, product(g.at(last).number.value, apd.New(1, int32(g.at(last).start-g.at(last).end))))
		return g.add(&phrase{number: first, unit: unit.unit, notes: unit.notes}, i, next)
	case unit.unit != nil:
		return g.add(&phrase{unit: unit.unit, notes: unit.notes, upTo: g.at(last).number.value}, i, next)
	case g.at(last+1).has(roleTechnical) || joiner.is(":"):
		return g.skip(last + 1)
	}
	if g.at(last + 1).closes() {
		last++
	}
	if found := g.nounPhrase(last+1, number{}); found.noun != nil {
		return g.omit(Unread, i, found.next)
	}
	return g.skip(last + 1)
}

// hasSpacedDecimals is true of "0, 50" in a language with a decimal comma.
func (g *grammar) hasSpacedDecimals(i int) bool {
	isShort := func(t *token) bool {
		return t.end-t.start <= len("00") && t.number.value != nil && isWhole(t.number.value) && !t.number.spelled
	}
	return g.written.within(g.lexicon.habits.decimalComma) && g.at(i+1).is(",") && isShort(g.at(i)) && isShort(g.at(i+2)) && !g.continuesNumber(i+3)
}

// specification passes over "600 dpi", "2nd", "1950s" and "15 May".
func (g *grammar) specification(i int) int {
	next := g.afterHyphen(i + 1)
	after := g.at(next)
	counted := after.noun != nil && !after.has(roleOrdinal)
	switch {
	case after.has(roleTechnical) && after.noun == nil, after.has(roleMonth) && !counted:
		return g.skip(next + 1)
	case after.glued && after.kind == wordToken && next == i+1 && !counted && !after.has(roleQualifier) && len(after.text) <= longestCode:
		return g.skip(next + 1)
	}
	return i
}

func (ts tokens) afterHyphen(i int) int {
	if ts.at(i).is("-") && ts.at(i).glued && ts.at(i+1).glued {
		return i + 1
	}
	return i
}

// multiple reads "3 x archive boxes" and "2 x 35mm slides".
func (g *grammar) multiple(i int) int {
	n := g.at(i).number
	if g.at(i+1).text != "x" || n.value == nil || !isWhole(n.value) {
		return i
	}
	if size := g.at(i + 2); size.kind == numberToken {
		unit, next := g.unitAt(i + 3)
		if unit.notes.has(roleLinear) && size.number.value != nil {
			// "20 x 0.1 linear metres" has no sides.
			all := size.number
			all.value, all.grouped = product(n.value, all.value), nil
			return g.add(&phrase{number: all, unit: unit.unit, notes: unit.notes}, i, next)
		}
		isSide := unit.unit == nil || unit.unit.Family == ontology.ShelfLength && !n.isOne() &&
			!isGauge(product(firstDecimal(size.number.value, zero), unit.unit.Factor))
		if isSide && !g.at(i+3).has(roleTechnical) {
			return i
		}
	}
	if found := g.nounPhrase(i+2, n); found.noun != nil {
		return g.addCount(found, n, i)
	}
	return i
}

func (g *grammar) count(i int) int {
	n, first := g.at(i).number, i+1
	if g.at(first).is("-") && !n.year {
		first++
	}
	// In "Boxes: 3 Folders: 12", the noun after the number is the next label.
	if g.clause.labelled && g.clause.noun != nil && g.at(first+1).is(":") && g.at(first+2).kind == numberToken {
		return i
	}
	found := g.nounPhrase(first, n)
	if found.noun == nil {
		found = g.sharedNoun(first)
	}
	if found.noun == nil && g.mayDerive(i) {
		found = g.derivedNoun(first, n)
	}
	// The number of "3-ring binder" counts rings.
	if found.noun == nil || g.isDoubtful(n, found) || g.afterHyphen(i+1) > i+1 && !found.adjacent {
		return i
	}
	return g.addCount(found, n, i)
}

// isDoubtful finds a number that does not count its noun: "1944 diary", "two piano score",
// "1 only p. 3", "14 boxes (10 letter, 4 legal)".
func (g *grammar) isDoubtful(n number, found nounPhrase) bool {
	switch {
	case n.year:
		return found.singular || !g.opensClause() || g.clause.pending != 0 && !found.adjacent || found.noun.Derived
	case n.article:
		return found.plural
	case found.singular && n.several():
		return n.spelled || !found.adjacent && !g.opensClause() || g.group != nil && g.at(found.next-1).has(roleQualifier)
	}
	return !found.adjacent && found.noun.Form == pageForm && g.at(found.next).kind == numberToken
}

func (g *grammar) mayDerive(i int) bool {
	n := g.at(i).number
	whole := n.asThousands != nil || n.value != nil && isWhole(n.value)
	return whole && g.opensClause() && !n.article && !n.bracketed && !g.sizesOnly && !g.inSizeTag &&
		(!n.spelled || g.clause.separator != commaSeparator || g.sentence.previous != nil)
}

func (g *grammar) addCount(found nounPhrase, n number, first int) int {
	p := &phrase{number: n, noun: found.noun, qualified: !found.adjacent, ofHoldings: found.noun.Derived && g.at(found.next-1).has(roleHolding)}
	if size := first + 1; !found.adjacent {
		if g.at(size).text == "x" {
			size++
		}
		p.sideBySide = g.sideBySide(n, size)
	}
	return g.add(p, first, found.next)
}

// labelled reads "Number of boxes: 12" and "Linear feet: 24".
func (g *grammar) labelled(i int) int {
	c, n := g.clause, g.at(i).number
	switch {
	case !c.labelled || n.year && !c.notes.has(roleExtent) && c.unit == nil:
		return i
	case c.unit != nil:
		return g.add(&phrase{number: n, unit: c.unit.unit}, i, i+1)
	case c.noun != nil && (!c.noun.singular || c.notes.has(roleExtent)) && !c.notes.has(roleDimension):
		return g.add(&phrase{number: n, noun: c.noun.noun}, i, i+1)
	}
	return i
}

// stray decides whether a number that no rule could read was meant as a quantity.
func (g *grammar) stray(i int) int {
	n, after, previous := g.at(i).number, g.at(i+1), g.sentence.previous
	alone := after.kind != numberToken && g.at(g.afterHyphen(i+1)).kind != wordToken
	// The 2 of "12 boxes (2 oversize)" or "1 reel of 2" only says more about the count before it.
	elliptical := (previous != nil || g.sentence.described && g.at(i-1).opens()) &&
		(g.clause.separator != andSeparator || g.group != nil && g.group.link == breakdownLink) && (!alone || g.clause.pending != 0)
	// The TLS of "2 letters, 1 TLS" is something else, which has not been understood.
	if after.kind == wordToken && after.meaning == (meaning{}) && g.group == nil && g.clause.pending == 0 && !after.aside && (after.capital || after.dotted) {
		elliptical = false
	}
	switch {
	case after.is(".") && after.glued && g.at(i+2).kind == wordToken && g.at(i).end-g.at(i).start <= len("00"):
		// A German ordinal: "2. Auflage".
		return g.skip(i + 2)
	case g.clause.notes.has(roleDimension) || g.sizesOnly || g.inSizeTag:
		return g.omit(Dimension, i, i+1)
	case n.spelled || n.value == nil && n.asThousands == nil && alone || n.year && len(g.tokens) > 1:
		return g.skip(i + 1)
	case g.clause.noun != nil && g.at(i-1) == g.clause.noun && g.clause.noun.plural && alone, n.bracketed && g.clause.described:
		return g.omit(Unread, i, i+1)
	case after.kind == numberToken && !g.clause.described && !n.bracketed && !after.number.spelled && !after.number.bracketed:
		// In "2 .5 feet" the second number is no surer than the first.
		return g.omit(Unread, i, i+2)
	case g.clause.described || elliptical && n.value != nil && isWhole(n.value):
		return g.skip(i + 1)
	case alone:
		return g.omit(MissingUnit, i, i+1)
	}
	return g.omit(Unread, i, i+1)
}
