package extent

import (
	"slices"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/ontology"
)

// The rules for numbers with units of measurement.

// writtenUnit is a unit with what its way of writing says: linear, or a dimension.
type writtenUnit struct {
	unit  *ontology.Unit
	notes roles
}

// unitAt reads the unit after a number, and returns the index after it.
func (g *grammar) unitAt(first int) (writtenUnit, int) {
	var found writtenUnit
	i := g.afterHyphen(first)
	hyphenated := i > first
	if g.at(i).has(roleLinear) && g.at(i).unit == nil && g.at(i+1).has(roleLinear) {
		i++
	}
	if g.at(i).has(roleLinear) && g.at(i).unit == nil || g.at(i).has(roleLinear) && g.at(i+1).unit != nil {
		found.notes = roleLinear
		i = g.afterHyphen(i + 1)
	}
	t, next := g.at(i), i+1
	switch {
	case t.is("'") && t.glued:
		found = writtenUnit{g.lexicon.foot, found.notes | rolePrime}
	case t.is(`"`) && t.glued:
		found = writtenUnit{g.lexicon.inch, found.notes | rolePrime}
	case t.has(roleInch) && (hyphenated || t.glued || found.notes != 0 || g.endsAsInch(i)):
		found.unit = g.lexicon.inch
	case t.unit == nil || g.isOtherWord(i):
		return writtenUnit{}, first
	default:
		found.unit, found.notes = t.unit, found.notes|t.roles&roleLinear
		found, next = g.withPower(found, next)
	}
	if found.unit == nil {
		return writtenUnit{}, first
	}
	// Only as an adjective is it "12-inch" or "12 inch".
	if found.notes == 0 && (hyphenated || found.unit == g.lexicon.inch && t.singular && g.at(first-1).number.several()) {
		found.notes = roleDimension
	}
	return found, next
}

// endsAsInch tells "10 in." and "10 in high" from "3 in 1" and "26 in colour".
func (g *grammar) endsAsInch(i int) bool {
	after := g.at(i + 1)
	return g.at(i).dotted || after.kind != wordToken && after.kind != numberToken || after.aside ||
		after.has(roleBy|roleOf|roleDimension|roleIn) || after.noun != nil && (after.noun.Form == woundForm || after.noun.Form == discForm)
}

// isOtherWord finds the units that are something else here: "1 second violin part", "3 to end", "12mo", the Spanish "120 h.".
func (g *grammar) isOtherWord(i int) bool {
	t, after := g.at(i), g.at(i+1)
	switch t.unit.Family {
	case ontology.Duration:
		adjective := t.singular && after.kind == wordToken && after.roles&^(roleReference|roleQualifier|roleHolding) == 0 && !after.aside &&
			(after.noun == nil || !plays(after.noun.Form))
		previous := g.sentence.previous
		played := previous != nil && previous.noun != nil && plays(previous.noun.Form)
		leaves := t.noun != nil && (t.dotted || !g.written.meets(english)) && !played && (after.kind != numberToken || after.number.article)
		return leaves || adjective && t.unit == g.lexicon.second
	case ontology.Bytes:
		return t.has(roleTo|roleOrdinal) && !t.capital
	}
	return false
}

func plays(form ontology.Form) bool {
	return form == woundForm || form == discForm || form == digitalForm
}

// withPower reads the digit of "m3", "m2" and the Dutch "m1". Before a plural noun
// it is a count instead, from which a space has been lost: "2 m3 boxes".
func (g *grammar) withPower(found writtenUnit, next int) (writtenUnit, int) {
	power, after := g.at(next), g.at(next+1)
	if power.kind != numberToken || !power.glued || g.at(next-1).dotted || power.end-power.start != 1 || found.unit.Family != ontology.ShelfLength {
		return found, next
	}
	if after.noun != nil && after.noun.Form != materialForm && (after.plural != power.number.isOne()) && !g.written.within(g.lexicon.habits.compounds) {
		return found, next
	}
	cubic := g.lexicon.senses(g.at(next-1).text + "3")
	switch digit := power.number.value.String(); {
	case digit == "3" && len(cubic) > 0:
		return writtenUnit{unit: cubic[0].unit}, next + 1
	case digit == "1":
		return writtenUnit{found.unit, roleLinear}, next + 1
	}
	return writtenUnit{found.unit, roleTechnical}, next + 1
}

// sides reads "20 x 25 cm", "4' x 6"" and "hauteur 32,5 x largeur 22 cm".
func (g *grammar) sides(i int) int {
	end := g.sidesEnd(i)
	if end == i {
		return i
	}
	next := g.omit(Dimension, i, end)
	if g.at(i+1).text == "x" {
		g.sentence.previous.sideBySide = g.sideBySide(g.at(i).number, i+2)
	}
	return next
}

// mostSides bounds the look-ahead: three sides, and as many again for the mount.
const mostSides = 6

func (g *grammar) sidesEnd(first int) int {
	end := first
	for i, side := first, 0; side < mostSides && g.at(i).kind == numberToken; side++ {
		unit, next := g.sideEnd(i)
		if unit.notes.has(roleLinear) || unit.unit != nil && unit.unit.Family != ontology.ShelfLength && !g.at(next-1).has(roleDimension) {
			break
		}
		if side > 0 {
			end = next
		}
		if !g.at(next).has(roleBy) && !g.at(next).is("*") {
			break
		}
		if i = next + 1; g.at(i).has(roleDimension | roleApproximately) {
			i++
		}
	}
	return end
}

// sideEnd passes over one side: a number or a range, its unit, any inches after feet, and a word such as "high".
func (g *grammar) sideEnd(i int) (writtenUnit, int) {
	// The last side may have a space in its decimals: "31 x 20, 5 cm".
	if g.continuesNumber(i+1) || g.at(i+1).is(",") && g.at(i+2).end-g.at(i+2).start == 1 && g.at(i+2).kind == numberToken && g.at(i+3).unit == g.lexicon.centimetre {
		i += 2
	}
	unit, next := g.unitAt(i + 1)
	if unit.unit == nil && g.at(next).has(roleInch) {
		next++
	}
	if inches, after := g.unitAt(next + 1); unit.unit == g.lexicon.foot && g.at(next).kind == numberToken && inches.unit == g.lexicon.inch {
		next = after
	}
	if g.at(next).has(roleDimension) && g.at(next+1).has(roleBy) {
		next++
	}
	return unit, next
}

func (g *grammar) measurement(i int) int {
	unit, next := g.unitAt(i + 1)
	if unit.unit == nil || g.at(i).number.article && len(g.at(i+1).text) <= shortWord {
		return i
	}
	p := &phrase{number: g.at(i).number, unit: unit.unit, notes: unit.notes}
	if word := g.at(next - 1); next == i+2 && word.has(roleLinear) && len(word.text) <= longestCode {
		p.abbreviated, p.usualUnit = true, word.usualUnit
	}
	next = g.smallerUnits(p, next)
	if g.at(next).has(roleLinear) && g.at(next).unit == nil {
		p.notes |= roleLinear
		next++
	}
	if g.at(next).is("/") && g.at(next+1).kind == wordToken && g.at(next+1).glued && g.at(next+1).unit != nil {
		// "19 cm/s" is a speed, and "foot/feet" one unit.
		if next += 2; g.at(next-1).unit != p.unit {
			return g.skip(next)
		}
	}
	if previous := g.sentence.previous; g.at(i-1).text == "x" && previous != nil && previous.unit == nil {
		p.notes |= roleEach
	}
	p.embedded = g.clause.separator == noSeparator
	if p.unit.Family == ontology.ShelfLength && p.unit.Factor.Cmp(largeUnit) < 0 && g.namesSide(i, next) {
		p.notes |= roleDimension
		return g.add(p, i, next)
	}
	return g.add(p, i, g.material(p, next))
}

// namesSide finds the initial of "H: 12 cm" or "12 cm L", which is a side's in any language.
func (g *grammar) namesSide(first, next int) bool {
	isInitial := func(t *token) bool { return t.kind == wordToken && len(t.text) == 1 && !t.has(roleApproximately) }
	before, beyond := g.at(first-1), g.at(next+1)
	if before.is(":") {
		before = g.at(first - 2)
	}
	return isInitial(before) && before.capital && before.start >= g.clause.start ||
		isInitial(g.at(next)) && (beyond.has(roleBy) || beyond.kind != wordToken && beyond.kind != numberToken && !beyond.glued)
}

// material reads what is measured: "of textual records".
func (g *grammar) material(p *phrase, next int) int {
	first := next
	if g.at(first).has(roleOf) && (g.at(first+1).kind == wordToken || g.isSizedNoun(first+1)) {
		first++
	}
	if g.at(first).has(roleLinear|roleDimension) && g.at(first).noun == nil || g.at(next).kind == numberToken || g.startsLabel(next) {
		return next
	}
	p.partitive = first > next
	found := g.nounPhrase(first, number{})
	leads := g.at(found.next).is(":") && g.at(found.next+1).kind == numberToken && g.at(found.next+2).kind != wordToken ||
		!p.partitive && g.at(found.next).kind == numberToken && g.written.within(g.lexicon.habits.nounFirst)
	if found.noun == nil || leads || g.at(first).aside && found.noun.Form != materialForm {
		p.qualified = p.partitive
		return next
	}
	// "Textual material" is as much a mass as "textual records".
	mass := found.noun.Form == materialForm && strings.Contains(g.at(found.next-1).text, " ")
	p.noun, p.pluralNoun, p.qualified = found.noun, mass || !found.singular, true
	return found.next
}

// isSizedNoun finds the "16 mm film" of "400 ft. of 16 mm film".
func (g *grammar) isSizedNoun(i int) bool {
	return g.at(i).kind == numberToken && g.sizeEnd(i) > i
}

// smallerUnits takes in the rest of "1 hour 25 minutes", "1h30" or "3 ft. 4 in.". The sum is in the smallest unit.
func (g *grammar) smallerUnits(p *phrase, next int) int {
	for p.number.value != nil && isWhole(p.number.value) {
		i := next
		if p.unit.Family == ontology.Duration && (g.at(i).is(",") || g.at(i).has(roleAnd)) {
			i++
		}
		n := g.at(i).number
		if g.at(i).kind != numberToken || n.value == nil || n.bracketed {
			break
		}
		unit, after := g.subunitAt(p, i)
		if unit == nil || product(n.value, unit.Factor).Cmp(p.unit.Factor) >= 0 {
			break
		}
		p.number.value = sum(product(p.number.value, quotient(p.unit.Factor, unit.Factor)), n.value)
		p.number.recurring, p.number.grouped = n.recurring, nil
		p.inFeet, p.unit, next = p.unit == g.lexicon.foot, unit, after
	}
	return next
}

// subunitAt reads the unit of the number at an index, if it is a subdivision of the phrase's own.
func (g *grammar) subunitAt(p *phrase, i int) (*ontology.Unit, int) {
	l := g.lexicon
	written, next := g.unitAt(i + 1)
	unit, bare := written.unit, written.unit == nil && g.at(i+1).noun == nil && g.at(i).end-g.at(i).start == 2
	switch {
	case p.unit == l.metre && g.at(i+1).has(roleSecond) && !p.notes.has(roleLinear) && (g.at(i+1).glued || !g.at(i+1).dotted):
		p.unit = l.minute
		return l.second, i + 2
	case (p.unit == l.minute || p.unit == l.hour) && g.at(i+1).has(roleSecond) && (g.at(i+1).glued || !g.at(i+1).dotted || g.at(i+1).noun == nil):
		return l.second, i + 2
	case p.unit == l.hour && (unit == l.metre || unit == l.minute || bare):
		return l.minute, next
	case p.unit == l.minute && bare && g.at(i+1).kind != wordToken, (p.unit == l.hour || p.unit == l.minute) && unit == l.second:
		return l.second, next
	case p.unit == l.foot && unit == l.inch:
		return unit, next
	case p.unit == l.metre && (unit == l.centimetre || bare && (g.at(i+1).kind == endToken || g.at(i+1).has(roleOf|roleLinear))):
		return l.centimetre, next
	}
	return nil, i
}

// filmGauges are in metres.
var filmGauges = []*apd.Decimal{apd.New(8, -3), apd.New(95, -4), apd.New(16, -3), apd.New(35, -3), apd.New(70, -3)}

func isGauge(metres *apd.Decimal) bool {
	return slices.ContainsFunc(filmGauges, func(gauge *apd.Decimal) bool { return gauge.Cmp(metres) == 0 })
}
