package extent

import (
	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/ontology"
)

// This file decides whether a length is shelf length. Each verdict is NotOmitted
// for shelf length, Dimension, or Unread where it could as well be either.

func centimetres(n int64) *apd.Decimal { return apd.New(n, -2) }

// build is what is physically likely for one thing of a form, in metres.
type build struct {
	// thickest is the most shelf that one fills, and lowest the least that its height can be.
	thickest, lowest *apd.Decimal
}

var builds = map[ontology.Form]build{
	containerForm: {thickest: centimetres(100_000), lowest: centimetres(10)},
	folderForm:    {thickest: centimetres(15), lowest: centimetres(15)},
	boundForm:     {thickest: centimetres(20), lowest: centimetres(7)},
	materialForm:  {thickest: centimetres(10), lowest: centimetres(7)},
	pageForm:      {thickest: apd.New(2, -3), lowest: centimetres(7)},
	objectForm:    {thickest: centimetres(2), lowest: zero},
	digitalForm:   {thickest: zero, lowest: zero},
}

var (
	// tallest is the greatest height that a book, folder or box is likely to have.
	tallest = centimetres(60)
	// shortestFootage is the least that a reel of film or tape holds.
	shortestFootage = centimetres(700)
	// largeUnit divides feet and metres from the units that objects are usually measured in.
	largeUnit = centimetres(30)
)

// length is a phrase with a unit of length.
type length struct {
	*phrase
	metres *apd.Decimal
	small  bool
}

func (in *interpreter) judgeLength(p *phrase, later []*phrase) Omission {
	value := firstDecimal(p.number.value, one)
	l := length{p, product(value, p.unit.Factor), p.unit.Factor.Cmp(largeUnit) < 0}
	things := countBefore(p)
	switch {
	case p.inSizeField:
		return Dimension
	case p.notes.has(roleLinear):
		if things != nil && things == p.parent() && things.Type.Form == woundForm && l.exceeds(things, shortestFootage) {
			return Dimension
		}
		return NotOmitted
	case p.noun != nil && (p.noun.Form == materialForm && !l.isSizeOfNoun() || p.partitive):
		return l.ofMaterial()
	case p.notes.has(roleDimension) || in.item:
		return Dimension
	case p.noun != nil:
		return l.beforeNoun()
	case p.partitive && !p.inProse:
		return NotOmitted
	case !l.small && (p.inProse && !p.notes.has(roleExtent|roleTotal) && things == nil || things != nil && things.Type.Form == pageForm && p.separator == andSeparator):
		return Unread
	case p.previous != nil && p.previous.unit != nil && p.previous.Family == ontology.ShelfLength && !in.isMillimetres(l):
		return NotOmitted
	case p.previous != nil && p.previous.Omission == Dimension && (l.small || things == nil || things.Type.Form != containerForm):
		return Dimension
	case things != nil && (p.separator != andSeparator || p.previous != things):
		return in.afterCount(l, things)
	}
	return in.alone(l, later)
}

// isSizeOfNoun is true of "12-inch records" and "16 mm material", and false of "30 cm textual records".
func (l length) isSizeOfNoun() bool {
	return l.notes.has(roleDimension) || l.small && (!l.pluralNoun || l.unit.Factor.Cmp(centimetres(1)) != 0)
}

// exceeds reports whether the length is more than so much for each of the things.
func (l length) exceeds(things *phrase, each *apd.Decimal) bool {
	if l.notes.has(roleEach) {
		return l.metres.Cmp(each) > 0
	}
	return l.metres.Cmp(product(things.Quantity, each)) > 0
}

func (l length) couldBeHeight(form ontology.Form) bool {
	return l.small && l.metres.Cmp(firstDecimal(builds[form].lowest, zero)) >= 0 && (form == objectForm || l.metres.Cmp(tallest) <= 0)
}

func (in *interpreter) isMillimetres(l length) bool {
	return l.unit.Factor.Cmp(in.lexicon.centimetre.Factor) < 0
}

// ofMaterial judges "30 cm of photographs" and "400 ft. of film".
func (l length) ofMaterial() Omission {
	switch {
	case l.noun.Form != woundForm:
		return NotOmitted
	case l.metres.Cmp(shortestFootage) >= 0:
		return Dimension
	case l.pluralNoun:
		return NotOmitted
	}
	return Unread
}

// beforeNoun judges "35 mm slides", "400 ft. reel" and "2 m Akten".
func (l length) beforeNoun() Omission {
	form := l.noun.Form
	switch {
	case form == woundForm || form == discForm || !l.pluralNoun:
		return Dimension
	case !l.small:
		return NotOmitted
	case l.unit.Factor.Cmp(centimetres(1)) != 0:
		return Dimension
	case form == folderForm:
		return NotOmitted
	}
	return Unread
}

// afterCount judges "3 boxes (1.5 m)", "434 pages ; 29 cm" and "1 film reel (400 ft.)".
func (in *interpreter) afterCount(l length, things *phrase) Omission {
	form := things.Type.Form
	thickest := builds[form].thickest
	switch {
	case in.isMillimetres(l):
		return Dimension
	case thickest == nil || l.exceeds(things, thickest):
		return l.tooLongFor(things)
	case !l.couldBeHeight(form):
		return NotOmitted
	case l.separator == semicolonSeparator || l.group != nil && l.group.link != bracketLink && l.group.link != equalsLink && l.group.parent == things:
		return Dimension
	case form == containerForm || form == folderForm:
		return NotOmitted
	case l.separator == groupSeparator && (form == boundForm || form == materialForm) && things.number.several():
		return Unread
	}
	return Dimension
}

// tooLongFor judges a length that is more shelf than the things before it would fill.
func (l length) tooLongFor(things *phrase) Omission {
	form, several := things.Type.Form, things.number.several()
	switch {
	case l.small || plays(form) && l.exceeds(things, shortestFootage):
		return Dimension
	case form == folderForm || form == boundForm && (several || l.metres.Cmp(one) > 0):
		// Nobody gives the height of these in feet or metres.
		return NotOmitted
	case l.separator != semicolonSeparator && (followsContainers(things) || several && (form == materialForm || plays(form))):
		return Unread
	}
	return Dimension
}

func followsContainers(p *phrase) bool {
	for ; p != nil; p = p.previous {
		if p.Family == ontology.Count && p.Type.Form == containerForm {
			return true
		}
	}
	return false
}

// alone judges a length that has no count before it in its sentence.
func (in *interpreter) alone(l length, later []*phrase) Omission {
	if l.topic != nil {
		switch form := l.topic.noun.Form; {
		case form == materialForm && !l.topic.singular && (!l.small || l.separator != semicolonSeparator) && !in.isMillimetres(l):
			return NotOmitted
		case l.small || form == woundForm || form == discForm || form == pageForm || l.topic.singular && form != containerForm:
			return Dimension
		case l.qualified:
			return Unread
		}
		return NotOmitted
	}
	labelled := l.notes.has(roleExtent | roleTotal)
	switch {
	case labelled:
		return NotOmitted
	case l.small && (l.described || l.qualified) || in.isMillimetres(l) && isGauge(l.metres):
		return Dimension
	case l.described && (l.qualified || l.separator == semicolonSeparator):
		return Unread
	case in.lastCount != nil && l.separator != andSeparator && l.isSizeOf(in.lastCount):
		return Dimension
	case len(later) > 0 && later[0].previous == l.phrase && later[0].unit == nil && later[0].noun != nil &&
		later[0].noun.Form == pageForm && l.couldBeHeight(pageForm):
		return Dimension
	}
	return NotOmitted
}

// isSizeOf is true of "29 cm" in a field of its own after "434 pages", and of "400 ft." after "1 film reel".
func (l length) isSizeOf(things *phrase) bool {
	switch form := things.Type.Form; form {
	case containerForm, folderForm, materialForm:
		return false
	case woundForm:
		return l.small && !things.number.several() || l.exceeds(things, shortestFootage)
	default:
		return l.couldBeHeight(form) && (form == pageForm || !things.number.several())
	}
}
