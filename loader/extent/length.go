package extent

import (
	"cmp"
	"slices"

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
	woundForm:     {thickest: centimetres(5), lowest: zero},
	discForm:      {thickest: centimetres(2), lowest: zero},
	digitalForm:   {thickest: zero, lowest: zero},
}

var (
	// tallest is the greatest height that a book, folder or box is likely to have.
	tallest = centimetres(60)
	// shortestFootage is the least that a reel of film or tape holds.
	shortestFootage = centimetres(700)
	// largeUnit divides feet and metres from the units that objects are usually measured in.
	largeUnit = centimetres(30)
	// usualFolder is the thickness beyond which a length that could be a folder's height is in doubt.
	usualFolder = centimetres(5)
	// many is more loose items than would be described by one height.
	many = apd.New(10, 0)
)

// length is a phrase with a unit of length.
type length struct {
	*phrase
	metres *apd.Decimal
	small  bool
}

func (in *interpreter) judgeLength(p *phrase, later []*phrase) Omission {
	value := cmp.Or(p.number.value, p.upTo, p.number.asThousands, one)
	l := length{p, product(value, p.unit.Factor), p.unit.Factor.Cmp(largeUnit) < 0}
	things := countBefore(p)
	switch {
	case p.inSizeField || p.notes.has(roleTechnical):
		return Dimension
	case p.notes.has(roleLinear):
		if things != nil && things == p.parent() && things.Type.Form == woundForm && l.exceeds(things, shortestFootage) {
			return Dimension
		}
		return NotOmitted
	case p.noun != nil && (p.noun.Form == materialForm && !l.isSizeOfNoun() || p.partitive):
		return l.ofMaterial()
	case in.item && (things == nil || things.Type.Form != containerForm || !things.number.several()):
		return Dimension
	case p.notes.has(roleDimension) || l.isScale(later) || p.notes.has(rolePrime) && !l.besideContainers(later):
		return Dimension
	case p.noun != nil:
		return l.beforeNoun()
	case p.partitive && !p.inProse && !p.topic.singular:
		return NotOmitted
	case !l.small && (p.inProse && !p.notes.has(roleExtent|roleTotal|roleHolding) && things == nil || things != nil && things.Type.Form == pageForm && p.separator == andSeparator):
		return Unread
	case p.previous != nil && p.previous.unit != nil && p.previous.Family == ontology.ShelfLength && !l.isMillimetres():
		// In "2 linear feet ; 28 cm" the semicolon is ISBD's, before a height.
		if p.separator == semicolonSeparator && !p.qualified && l.couldBeHeight(pageForm) {
			return Dimension
		}
		return NotOmitted
	case p.previous != nil && p.previous.Omission == Dimension && (l.small || things == nil || things.Type.Form != containerForm):
		return Dimension
	case things != nil && (p.separator != andSeparator || p.previous != things):
		return l.afterCount(things)
	}
	return in.alone(l, later)
}

// isScale is true of the first length in "Scale 1 cm to 5 m" and in "1 inch = 200 feet".
func (l length) isScale(later []*phrase) bool {
	if l.notes.has(roleScale) {
		return true
	}
	next := l.follower(later)
	return l.small && next != nil && next.group != nil && next.group.link == equalsLink && next.unit != nil &&
		next.unit.Family == ontology.ShelfLength && product(cmp.Or(next.number.value, one), product(next.unit.Factor, tenth)).Cmp(l.metres) > 0
}

// follower returns the next phrase of the length's sentence, or nil.
func (l length) follower(later []*phrase) *phrase {
	if len(later) == 0 || later[0].previous != l.phrase {
		return nil
	}
	return later[0]
}

// besideContainers is true of "12 boxes (6')" and "6' (12 boxes)".
func (l length) besideContainers(later []*phrase) bool {
	return slices.ContainsFunc([]*phrase{l.previous, l.follower(later)}, func(p *phrase) bool {
		return p != nil && p.unit == nil && p.noun != nil && p.noun.Form == containerForm
	})
}

// goesWith reports whether the length reads as a size beside another phrase:
// "400 ft., 16 mm", "800 ft. (2 reels)", "29 cm, 434 pages".
func (l length) goesWith(other *phrase) bool {
	if other == nil || other.number.value == nil || other.separator == andSeparator {
		return false
	}
	n := other.number.value
	switch {
	case other.unit != nil:
		return l.metres.Cmp(shortestFootage) >= 0 && (other.unit.Family == ontology.Duration || isGauge(product(n, other.unit.Factor)))
	case other.noun == nil:
		return false
	case other.noun.Form == woundForm:
		return l.metres.Cmp(product(n, shortestFootage)) > 0
	}
	return other.noun.Form == pageForm && l.couldBeHeight(pageForm)
}

// isSizeOfNoun is true of "12-inch records" and "16 mm material", and false of "30 cm textual records".
func (l length) isSizeOfNoun() bool {
	return l.notes.has(roleDimension|rolePrime) || l.small && (!l.pluralNoun || l.isMillimetres())
}

// exceeds reports whether the length is more than so much for each of the things.
func (l length) exceeds(things *phrase, each *apd.Decimal) bool {
	if l.notes.has(roleEach) {
		return l.metres.Cmp(each) > 0
	}
	return l.metres.Cmp(product(things.Quantity, each)) > 0
}

func (l length) couldBeHeight(form ontology.Form) bool {
	return l.small && l.metres.Cmp(firstDecimal(builds[form].lowest, zero)) >= 0 && (form == objectForm || plays(form) || l.metres.Cmp(tallest) <= 0)
}

func (l length) isMillimetres() bool {
	return l.unit.Factor.Cmp(centimetres(1)) < 0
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
func (l length) afterCount(things *phrase) Omission {
	form := things.Type.Form
	thickest := builds[form].thickest
	switch {
	case l.isMillimetres():
		return Dimension
	case l.exceeds(things, thickest):
		return l.tooLongFor(things)
	case !l.couldBeHeight(form):
		return NotOmitted
	case l.separator == semicolonSeparator || l.group != nil && l.group.link != bracketLink && l.group.link != equalsLink && l.group.parent == things:
		return Dimension
	case form == folderForm && l.exceeds(things, usualFolder):
		return Unread
	case form == containerForm || form == folderForm:
		return NotOmitted
	case l.separator == groupSeparator && form == materialForm && things.Quantity.Cmp(many) >= 0:
		return NotOmitted
	case l.separator == groupSeparator && (form == boundForm || form == materialForm) && things.number.several():
		return Unread
	case l.separator == groupSeparator && form == objectForm && endsShelvedList(things):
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
	case several && (form == materialForm && !l.exceeds(things, tallest) || l.separator != semicolonSeparator && endsShelvedList(things)):
		return NotOmitted
	case endsShelvedList(things) || l.separator != semicolonSeparator && several && (form == materialForm || plays(form)):
		return Unread
	}
	return Dimension
}

// endsShelvedList is true of the plans in "3 boxes, 2 volumes and 12 plans", after which a length may be that of all.
func endsShelvedList(p *phrase) bool {
	for p = p.previous; p != nil && p.Family == ontology.Count; p = p.previous {
		if form := p.Type.Form; form == containerForm || (form == folderForm || form == boundForm) && p.number.several() {
			return true
		}
	}
	return false
}

// alone judges a length that has no count before it in its sentence.
func (in *interpreter) alone(l length, later []*phrase) Omission {
	if l.topic.noun != nil {
		switch form := l.topic.noun.Form; {
		case form == materialForm && !l.topic.singular && (!l.small || l.separator != semicolonSeparator) && !l.isMillimetres():
			return NotOmitted
		case l.small || form == woundForm || form == discForm || form == pageForm || l.topic.singular && form != containerForm:
			return Dimension
		case l.qualified && !l.notes.has(roleHolding):
			return Unread
		}
		return NotOmitted
	}
	labelled := l.notes.has(roleExtent|roleTotal) || !l.small && l.notes.has(roleHolding)
	switch {
	case !l.small && l.goesWith(l.follower(later)):
		return Dimension
	case labelled:
		return NotOmitted
	case l.small && (l.described || l.qualified) || l.isMillimetres() && isGauge(l.metres):
		return Dimension
	case l.described && (l.qualified || l.separator == semicolonSeparator):
		return Unread
	case l.goesWith(l.follower(later)):
		return Dimension
	case l.separator == andSeparator:
		return NotOmitted
	case in.lastCount != nil && l.isSizeOf(in.lastCount):
		return Dimension
	case in.lastCount != nil && l.couldBeSizeOf(in.lastCount), !l.small && in.last != nil && in.last.unit != nil && l.goesWith(in.last),
		len(later) > 0 && later[0].previous == nil && l.goesWith(later[0]):
		// Another sentence or statement may be about other things.
		return Unread
	}
	return NotOmitted
}

// couldBeSizeOf is true of "30 cm" in a field of its own after "12 volumes".
func (l length) couldBeSizeOf(things *phrase) bool {
	form := things.Type.Form
	return (form == boundForm || form == objectForm && things.Quantity.Cmp(many) < 0) && l.couldBeHeight(form)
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
