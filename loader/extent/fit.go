package extent

import (
	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/ontology"
)

// This file knows what is physically possible: how much shelf things fill, and how tall they are.

func centimetres(n int64) *apd.Decimal { return apd.New(n, -2) }

// build is what is likely for one thing of a form, in metres.
type build struct {
	// thickest is the most shelf that one fills, and lowest the least that its height can be.
	thickest, lowest *apd.Decimal
}

var builds = map[ontology.Form]build{
	containerForm: {thickest: centimetres(100), lowest: centimetres(10)},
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
	// tallest is the greatest height that a book, folder or box is likely to have, and largestObject the greatest side of anything.
	tallest, largestObject = centimetres(60), centimetres(300)
	// shortestFootage is the least that a reel of film or tape holds.
	shortestFootage = centimetres(700)
	// longestFile is more shelf than one file fills.
	longestFile = centimetres(1500)
	// largeUnit divides feet and metres from the units that objects are usually measured in.
	largeUnit = centimetres(30)
	// usualFolder is the thickness beyond which a length that could be a folder's height is in doubt.
	usualFolder = centimetres(5)
	// thinnestBox and widestBox bound the shelf that one box takes.
	thinnestBox, widestBox = centimetres(3), centimetres(50)
	widestShelf            = centimetres(300)
	// largestFurniture is the most that a shelf, cabinet or pallet holds.
	largestFurniture = centimetres(3000)
	// many is more loose items than would be described by one height.
	many = apd.New(10, 0)
)

// counted returns how many things a phrase counts, whether or not it has been interpreted, or nil.
func (p *phrase) counted() *apd.Decimal {
	if p == nil || p.unit != nil || p.noun == nil {
		return nil
	}
	return firstDecimal(p.Quantity, firstDecimal(p.number.value, p.number.asThousands))
}

// isBoxes reports whether a phrase counts containers of a known width.
func (p *phrase) isBoxes() bool {
	return p.counted() != nil && p.noun.Form == containerForm && metresOfOne(p.noun) != nil
}

// room is the most shelf that the things a phrase counts would fill.
func (p *phrase) room() *apd.Decimal {
	switch {
	case p.counted() == nil:
		return zero
	case p.noun.Form == containerForm && !p.isBoxes():
		return product(p.counted(), largestFurniture)
	}
	return product(p.counted(), firstDecimal(builds[p.noun.Form].thickest, zero))
}

// isShelved is true of boxes, and of several folders or volumes.
func (p *phrase) isShelved() bool {
	return p.counted() != nil && (p.noun.Form == containerForm || (p.noun.Form == folderForm || p.noun.Form == boundForm) && p.number.several())
}

// shelvedBefore is the room of the boxes and volumes in "3 boxes, 2 volumes and 12 plans", seen from the plans.
func shelvedBefore(p *phrase) *apd.Decimal {
	room := zero
	for p = p.previous; p != nil && p.Family == ontology.Count; p = p.previous {
		if p.isShelved() {
			room = sum(room, p.room())
		}
	}
	return room
}

func (l *length) atLeast(metres *apd.Decimal) bool { return l.metres.Cmp(metres) >= 0 }

func (l *length) isMillimetres() bool { return l.unit.Factor.Cmp(centimetres(1)) < 0 }

func (l *length) isFine() bool {
	return l.isMillimetres() && !l.isWorded() && (l.things != nil || isGauge(l.metres))
}

// exceeds reports whether the length is more than so much for each of the things.
func (l *length) exceeds(things *phrase, each *apd.Decimal) bool {
	if l.notes.has(roleEach) {
		return l.metres.Cmp(each) > 0
	}
	return l.metres.Cmp(product(things.counted(), each)) > 0
}

func (l *length) couldBeHeight(form ontology.Form) bool {
	return l.small && l.atLeast(firstDecimal(builds[form].lowest, zero)) && (form == objectForm || plays(form) || l.metres.Cmp(tallest) <= 0)
}

// isFootage is true of "400 ft. of film", "1 reel (400 linear feet)", "800 ft. (2 reels)" and "400 ft., 16 mm".
func (l *length) isFootage() bool {
	if !l.atLeast(shortestFootage) {
		return false
	}
	if reels := countBefore(l.phrase); reels != nil && reels.Type.Form == woundForm && l.exceeds(reels, shortestFootage) &&
		(reels == l.things && l.metres.Cmp(shelvedBefore(reels)) > 0 || reels == l.parent() && shelvedBefore(reels).IsZero()) {
		return true
	}
	if l.noun != nil {
		return l.noun.Form == woundForm && !l.linear
	}
	return l.isBare() && (l.statement.besideFilm || l.playsWith(l.follower) && !l.isFollowedByBoxes())
}

// playsWith reports whether another phrase is the reels, gauge or running time of which this could be the footage.
func (l *length) playsWith(other *phrase) bool {
	switch {
	case other == nil || other.number.value == nil || other.separator == andSeparator || !l.atLeast(shortestFootage):
		return false
	case other.unit != nil:
		return other.unit.Family == ontology.Duration || isGauge(product(other.number.value, other.unit.Factor))
	}
	return other.noun != nil && other.noun.Form == woundForm && l.exceeds(other, shortestFootage)
}

// isFollowedByBoxes is true of "12 m (1 film reel and 70 boxes)".
func (l *length) isFollowedByBoxes() bool {
	room := zero
	for _, p := range l.later[:min(len(l.later), mostPhrases)] {
		if p.statement == l.statement && p.isShelved() {
			room = sum(room, p.room())
		}
	}
	return !l.atLeast(room)
}

// suitsNeighbour is true of "29 cm, 434 pages", and of "29 cm" in a field of its own after "434 pages".
func (l *length) suitsNeighbour() bool {
	if !l.isAlone() {
		return false
	}
	if l.isHeightOfPages(l.follower) {
		return true
	}
	things := l.lastCount
	if things == nil || l.separator == andSeparator {
		return false
	}
	switch form := things.Type.Form; form {
	case containerForm, folderForm, materialForm:
		return false
	case woundForm:
		return l.small && !things.number.several() || l.exceeds(things, shortestFootage)
	default:
		return l.couldBeHeight(form) && (form == pageForm || !things.number.several())
	}
}

// couldSuitNeighbour is true of "30 cm" in a field of its own after "12 volumes". Another sentence may be about other things.
func (l *length) couldSuitNeighbour() bool {
	if !l.isAlone() || l.separator == andSeparator || l.suitsNeighbour() {
		return false
	}
	if things := l.lastCount; things != nil && l.couldBeHeight(things.Type.Form) &&
		(things.Type.Form == boundForm || things.Type.Form == objectForm && things.Quantity.Cmp(many) < 0) {
		return true
	}
	return l.last != nil && l.last.unit != nil && l.playsWith(l.last) ||
		l.next != nil && l.next.previous == nil && (l.playsWith(l.next) || l.isHeightOfPages(l.next))
}

func (l *length) isAlone() bool { return l.isBare() && l.topic.noun == nil && !l.isIntroduced() }

func (l *length) isHeightOfPages(other *phrase) bool {
	return other.counted() != nil && other.separator != andSeparator && other.noun.Form == pageForm && l.couldBeHeight(pageForm)
}

// fits reports whether the things counted just before the length would fill it.
func (l *length) fits() bool {
	things := l.things
	form, several := things.Type.Form, things.number.several()
	switch {
	case things.ofHoldings:
		return true
	case l.notes.has(roleEach):
		return !l.exceeds(things, firstDecimal(builds[form].thickest, zero))
	case l.metres.Cmp(things.room()) <= 0:
		return true
	case l.small && form != containerForm:
		return false
	}
	// Nobody gives the height of folders or of several volumes in feet or metres.
	if form == folderForm || form == boundForm && (several || l.atLeast(one)) || form == materialForm && several && !l.exceeds(things, tallest) {
		return true
	}
	ofList := several && !l.afterSemicolon() || form == containerForm || !plays(form) && l.atLeast(largestObject)
	return ofList && l.metres.Cmp(sum(things.room(), shelvedBefore(things))) <= 0
}

func (l *length) isFilled() bool  { return l.things != nil && l.fits() && !l.isTooShort() }
func (l *length) overflows() bool { return l.things != nil && !l.fits() }

func (l *length) isTooShort() bool {
	return l.things.isBoxes() && l.things.number.several() && !l.notes.has(roleEach) && !l.atLeast(product(l.things.Quantity, thinnestBox))
}

// isOfShelved reports whether the things are of a kind whose shelf length is usually given.
func (l *length) isOfShelved() bool {
	things := l.things
	switch {
	case things == nil || l.afterSemicolon() && l.isLikeHeight():
		return false
	case things.Type.Form == containerForm || things.ofHoldings:
		return true
	case l.overflows():
		several := things.number.several() && !l.afterSemicolon() && (things.Type.Form == materialForm || plays(things.Type.Form))
		return !l.small && (several || !shelvedBefore(things).IsZero())
	case things.Type.Form == folderForm:
		return !l.exceeds(things, usualFolder)
	}
	return things.Type.Form == materialForm && l.separator == groupSeparator && things.Quantity.Cmp(many) >= 0
}

// isLikeHeight also finds ISBD's height after a shelf length: "2 linear feet ; 28 cm".
func (l *length) isLikeHeight() bool {
	if l.things == nil {
		return l.followsShelf && !l.isWorded() && l.afterSemicolon() && !l.qualified && !l.described && l.couldBeHeight(pageForm)
	}
	return !l.things.ofHoldings && l.couldBeHeight(l.things.Type.Form)
}

// isOfUnknownThings is true of "4 consignments of 2 m each".
func (l *length) isOfUnknownThings() bool {
	return l.Top && !l.small && l.overflows() && l.things.Type.Derived && l.things.number.several() && !l.isOfShelved()
}

// mayMeasureCollection is true of "12 ledgers, 60 cm", "3 boxes ; 45 cm" and "90 boxes and 1 roll (14 m)".
// ISBD's "3 v. ; 28 cm" is too usual to doubt.
func (l *length) mayMeasureCollection() bool {
	if l.Top && l.things != nil && !l.things.isShelved() && !l.small {
		return !l.atLeast(shelvedBefore(l.things))
	}
	return l.Top && l.isFilled() && l.isPlacedAsHeight() && l.things.isShelved() && l.things.number.several() && l.group == nil &&
		(l.things.isBoxes() || !l.afterSemicolon())
}

// isPlacedAsHeight is true after ISBD's semicolon, after "of", and after things that are described one by one.
func (l *length) isPlacedAsHeight() bool {
	things, g := l.things, l.group
	switch {
	case !l.isLikeHeight():
		return false
	case l.afterSemicolon() || g != nil && g.link != bracketLink && g.link != equalsLink && g.parent == things:
		return true
	case things.Type.Form == containerForm || things.Type.Form == folderForm:
		return false
	case things.Type.Form == objectForm:
		return l.separator != groupSeparator || shelvedBefore(things).IsZero()
	}
	return l.separator != groupSeparator || !things.number.several() || things.Type.Form != boundForm && things.Type.Form != materialForm
}
