package extent

import (
	"cmp"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology"
)

// isShelfLength tells shelf length from the size of an object. fit.go has the clues about what is physically possible.
var isShelfLength = question[length]{
	kind: loader.LengthOrDimension, ask: "Is %s shelf length, or the size of an object?",
	yes: answer{"shelf length", "It was counted as shelf length."}, no: answer{"a dimension", "It was taken as a size, and not counted."},
	clues: []clue[length]{
		{+2, "the record is a set", func(l *length) bool { return !l.isOfItem() }},
		{-4, "the record is an item, or is beneath one", (*length).isOfItem},
		{-1, "the record may be one thing, and this its height", func(l *length) bool { return !l.Item && (l.File || l.Unsure) && l.isBareHeight() }},
		{+3, "the record's level may mean a file", func(l *length) bool { return l.Item && l.Unsure && l.isBare() && !l.isIntroduced() }},
		{-3, "it is unlikely of a file", func(l *length) bool { return l.File && l.isBare() && (l.atLeast(longestFile) || l.isInProse()) }},
		{-20, "the field is for dimensions", func(l *length) bool { return l.inSizeField }},
		{-6, "the subfield is for dimensions", (*length).isInSizeSubfield},
		{-3, "the label names a size", (*length).hasSizeLabel},
		{+2, "the words before it name an extent or material", (*length).isIntroduced},

		{+30, "it says that it is linear", func(l *length) bool { return l.linear }},
		{-1, "its abbreviation may mean something else", func(l *length) bool { return l.notes.has(roleLinear) && !l.linear }},
		{+20, "it measures material", func(l *length) bool { return l.ofMaterial }},
		{-15, "it is called a side, a scale or an area", (*length).isCalledSize},
		{-6, "it is the size of the thing named with it", (*length).isSizeOfNamed},
		{+3, "the things named with it are several", func(l *length) bool { return l.topic.plural && l.isSizeOfNamed() && l.small && !l.afterSemicolon() }},
		{-2, "it stands among other words", (*length).isInProse},
		{-2, "it has only a foot or inch mark", (*length).hasOnlyPrime},
		{+2, "it follows a shelf length", func(l *length) bool { return l.followsShelf }},
		{-6, "it follows a dimension", (*length).followsDimension},

		{-6, "it is in millimetres", (*length).isFine},
		{-40, "it is the footage of film or tape", (*length).isFootage},
		{-3, "it could be the size of things named nearby", (*length).couldSuitNeighbour},
		{-6, "it is the size of the one thing named nearby", (*length).suitsNeighbour},
		{+1, "the things counted would fill it", (*length).isFilled},
		{+3, "they are boxes, folders, loose papers or accruals", (*length).isOfShelved},
		{-5, "the things counted could not fill it", (*length).overflows},
		{+3, "they are a collection's, and of no known kind", (*length).isOfUnknownThings},
		{-8, "the boxes counted could not fit in it", (*length).isTooShort},
		{-3, "it could be the height of one of them", (*length).isLikeHeight},
		{-3, "it stands where a height would", (*length).isPlacedAsHeight},
		{+2, "a whole collection's boxes or volumes would fill it", (*length).mayMeasureCollection},
	},
}

// length is a phrase with a unit of length, and what the clues ask of it more than once.
type length struct {
	*phrase
	*interpreter
	metres *apd.Decimal
	// small is true of the units that objects are usually measured in.
	small bool
	// linear and ofMaterial are true where its own words say that it is shelf length.
	linear, ofMaterial, followsShelf bool
	// things is the count that it may be the length of. It is nil where its own words decide.
	things *phrase
	// next is the record's next phrase, and follower the same if it is in the same sentence.
	next, follower *phrase
	later          []*phrase
}

func (in *interpreter) lengthOf(p *phrase, later []*phrase) *length {
	l := &length{
		phrase: p, interpreter: in, later: later,
		metres: product(cmp.Or(p.number.value, p.upTo, one), p.unit.Factor), small: p.unit.Factor.Cmp(largeUnit) < 0,
	}
	if len(later) > 0 {
		if l.next = later[0]; l.next.previous == p {
			l.follower = l.next
		}
	}
	l.linear, l.ofMaterial = l.saysLinear(), l.measuresMaterial()
	l.followsShelf = p.previous != nil && p.previous.Family == ontology.ShelfLength && !l.isMillimetres()
	if things := countBefore(p); !l.isWorded() && !l.followsShelf && (p.previous != things || p.separator != andSeparator || things == nil || things.Type.Form == pageForm) {
		l.things = things
	}
	return l
}

// saysLinear mistrusts the "l f." of a French item and the "250 ml" of a bottle.
func (l *length) saysLinear() bool {
	if l.notes.has(roleTechnical) || !l.notes.has(roleLinear) {
		return false
	}
	s := l.statement
	foreign := s.claimed != 0 && !s.claimed.meets(s.written) && (l.Item || s.claimed != english)
	return !l.abbreviated || !foreign && (!l.Item || !l.atLeast(shortestFootage))
}

// measuresMaterial is true of "30 cm of photographs", and false of "400 ft. of film" and "12-inch records".
func (l *length) measuresMaterial() bool {
	switch {
	case l.notes.has(roleTechnical) || l.noun == nil:
		return false
	case l.noun.Form == woundForm:
		return l.partitive && l.pluralNoun && !l.atLeast(shortestFootage)
	case l.partitive:
		return l.pluralNoun || l.noun.Form != pageForm
	}
	return l.noun.Form == materialForm && !l.notes.has(roleDimension|rolePrime) && (!l.small || l.pluralNoun && !l.isMillimetres())
}

// isOfUnknown is true of "30 cm of" and a noun that the vocabulary lacks.
func (l *length) isOfUnknown() bool {
	return l.noun == nil && l.partitive && !l.inProse && !l.topic.singular
}

// isWorded reports whether the length says itself what it measures, so that its neighbours have no say.
func (l *length) isWorded() bool { return l.linear || l.noun != nil || l.isOfUnknown() }

// isBare reports whether neither words nor counts say what the length measures.
func (l *length) isBare() bool { return !l.isWorded() && l.things == nil && !l.followsShelf }

func (l *length) isBareHeight() bool { return l.isBare() && l.couldBeHeight(folderForm) }

// isInSizeSubfield allows for the cataloguers who put the shelf length of boxes there.
func (l *length) isInSizeSubfield() bool {
	s := l.statement
	return s.Sizes != "" && l.previous != nil && strings.Contains(s.Sizes, strings.TrimRight(s.Text[l.from:l.to], ".")) &&
		(!l.things.isBoxes() || l.small)
}

// isOfItem takes an item of several boxes for a set.
func (l *length) isOfItem() bool {
	return l.Item && (l.things == nil || l.things.Type.Form != containerForm || !l.things.number.several())
}

func (l *length) afterSemicolon() bool { return l.separator == semicolonSeparator }

// hasSizeLabel lets "Size" stand over feet or metres of shelving, as it often does.
func (l *length) hasSizeLabel() bool {
	s := l.statement
	return s.label.has(roleDimension) && !s.label.has(roleExtent) && (l.small || !s.labelHints.has(hintAmount)) ||
		l.notes.has(roleDimension) && l.isCalledAmount()
}

// isCalledAmount is true of "Size: 12 feet".
func (l *length) isCalledAmount() bool {
	return l.hints.has(hintAmount) && !l.small && !l.inSizeField && l.things == nil && l.topic.noun == nil
}

func (l *length) isIntroduced() bool {
	if !l.isBare() {
		return false
	}
	if l.topic.noun != nil {
		return l.hasMaterialTopic()
	}
	return l.notes.has(roleExtent|roleTotal) || !l.small && l.notes.has(roleHolding)
}

// hasMaterialTopic is true of "Textual records: 30 cm".
func (l *length) hasMaterialTopic() bool {
	return l.topic.noun.Form == materialForm && !l.topic.singular && (!l.small || !l.afterSemicolon()) && !l.isMillimetres()
}

func (l *length) isCalledSize() bool {
	return l.notes.has(roleTechnical) || !l.ofMaterial && (l.notes.has(roleDimension) && !l.inSizeField && !l.isCalledAmount() && !l.isOfAccrual() || l.isScale() || l.isOneOfSizes())
}

// isOfAccrual is true of the second length in "2 m and an accrual measuring 60 cm".
func (l *length) isOfAccrual() bool {
	return l.followsShelf && l.hints.has(hintAddition) && l.topic.noun == nil
}

// isOneOfSizes is true of the first length in "12 cm or 15 cm".
func (l *length) isOneOfSizes() bool {
	next := l.follower
	return l.small && next != nil && next.group != nil && next.group.link == equalsLink && next.group.parent == l.phrase && next.unit == l.unit
}

// isScale is true of the first length in "Scale 1 cm to 5 m" and in "1 inch = 200 feet".
func (l *length) isScale() bool {
	next := l.follower
	return l.notes.has(roleScale) || l.small && next != nil && next.group != nil && next.group.link == equalsLink && next.isLength() &&
		product(cmp.Or(next.number.value, one), product(next.unit.Factor, tenth)).Cmp(l.metres) > 0
}

// isSizeOfNamed is true of "35 mm slides", "400 ft. reel", "Map, 2 m" and "Piano part; 31 cm".
func (l *length) isSizeOfNamed() bool {
	switch {
	case l.linear || l.ofMaterial:
		return false
	case l.noun != nil:
		return !l.isOfSomeFilm() && (plays(l.noun.Form) || !l.pluralNoun || l.small && l.unit != l.lexicon.centimetre)
	case l.hasOnlyPrime() && (l.things != nil || l.described):
		return true
	case l.isWorded() || l.things != nil:
		return false
	case l.topic.noun != nil:
		form := l.topic.noun.Form
		return !l.hasMaterialTopic() && (l.small && !l.followsShelf || plays(form) || form == pageForm || l.topic.singular && form != containerForm)
	}
	return l.small && (l.described || l.qualified) && !l.followsShelf && !l.isIntroduced() && !l.hints.has(hintCustody)
}

// isOfSomeFilm is true of "2 m of film", which is too short for a reel.
func (l *length) isOfSomeFilm() bool {
	return l.partitive && l.noun.Form == woundForm && !l.atLeast(shortestFootage)
}

// isInProse is true of "2 m of film", "30 cm photographs" and "Sketch with 4 m. crossed out".
func (l *length) isInProse() bool {
	switch {
	case l.linear || l.ofMaterial || l.isSizeOfNamed():
		return false
	case l.noun != nil:
		return l.isOfSomeFilm() || l.small && l.noun.Form != folderForm
	case l.small || !l.isBare() || l.isIntroduced() || l.notes.has(roleHolding) || l.hints.has(hintCustody):
		return false
	}
	listed := !l.inProse && l.topic.plural && l.topic.noun != nil && (l.topic.noun.Form != objectForm || l.isInList())
	if l.Top && (l.labelled || listed) {
		return false
	}
	return l.inProse || l.described && (l.qualified || l.afterSemicolon() && l.topic.noun == nil)
}

// isInList is true of the first length in "Letters, 6 m; ledgers, 3 m".
func (l *length) isInList() bool {
	next := l.follower
	return next != nil && next.unit == l.unit && next.topic.plural && next.topic.noun != nil && next.topic.noun.Form != objectForm && !plays(next.topic.noun.Form)
}

// hasOnlyPrime trusts feet on a whole collection, and either mark beside boxes: "12 boxes (6')".
func (l *length) hasOnlyPrime() bool {
	shelved := func(p *phrase) bool {
		return p != nil && p.unit == nil && p.noun != nil && (p.noun.Form == containerForm || p.noun.Form == materialForm && p.number.several())
	}
	return l.notes.has(rolePrime) && !l.linear && !l.ofMaterial && (!l.Top || l.small && !l.inFeet) && !shelved(l.previous) && !shelved(l.follower)
}

func (l *length) followsDimension() bool {
	return !l.isWorded() && l.previous != nil && l.previous.Omission == Dimension && (l.small || l.things == nil || l.things.Type.Form != containerForm)
}
