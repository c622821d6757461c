package extent

import (
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/ontology"
)

// phrase is one quantity in a statement, with all that its surroundings say about it.
// Parsing fills in the syntax, and the later stages fill in the Measure.
type phrase struct {
	Measure
	// start is the offset at which this phrase's share of the text begins.
	start int
	// from and to bound its own words, and index is its place among all those of the record.
	from, to, index int
	statement       *statement

	number number
	// upTo is the far end of a range, whose number has no value.
	upTo *apd.Decimal
	unit *ontology.Unit
	// sideBySide is the metres that the containers named would fill, if their one size is their width.
	sideBySide *apd.Decimal
	// usualUnit is what the unit's sign means in most languages, if that is something else.
	usualUnit *ontology.Unit
	// noun is what is counted or, with a unit, what is measured.
	noun       *ontology.ExtentType
	pluralNoun bool
	// notes are the words before or after it that bear on its meaning: linear, each, total and so on.
	notes roles
	hints hints
	// qualified is true when other words tell it from a like quantity: "2 boxes of maps".
	qualified bool
	// partitive is true of "30 cm of ...", whether or not the noun is known.
	partitive bool
	// embedded marks a dimension that stays in the text of the phrase before it.
	embedded bool
	// glossed is true when a bracket after it holds other quantities.
	glossed bool
	// inProse is true when it comes after words with nothing to introduce it.
	inProse bool
	// labelled is true when it comes after words and their colon.
	labelled bool
	// unexplained marks a length with words that name no material and that the vocabulary cannot place: "9 m to follow".
	unexplained bool
	// inSizeField is true in a field or tag that holds dimensions.
	inSizeField bool
	// abbreviated marks a unit such as "lf", and likeYear the figure of "ml 1930".
	abbreviated, likeYear bool
	beforeColon           bool
	// ofHoldings marks a count of accruals or series, and inFeet a length in feet and inches.
	ofHoldings, inFeet bool

	separator separator
	// previous is the phrase before it in its sentence, leaving out any in closed brackets.
	previous *phrase
	// topic is the last noun that its sentence has named without counting. described is true after any words.
	topic     meaning
	described bool
	group     *group

	// total marks a phrase that stands for its whole family in the record.
	total bool
	// restatesOwn marks a restatement within a statement, and repeats the same figure in another.
	restatesOwn, repeats bool
	notHeld, awaitsMarks bool
	// against is the length that a question about this one names too.
	against *phrase
	// slack is how far rounding may have moved the amount.
	slack *apd.Decimal
}

// separator is what parts a phrase from the words before it.
type separator uint8

const (
	noSeparator separator = iota
	commaSeparator
	// semicolonSeparator includes the other punctuation that ISBD puts before details.
	semicolonSeparator
	andSeparator
	slashSeparator
	groupSeparator
	sentenceSeparator
)

// link is how a group of phrases relates to the phrase that it hangs from.
type link uint8

const (
	// bracketLink, breakdownLink and equalsLink may say all of it again.
	bracketLink link = iota
	breakdownLink
	equalsLink
	includingLink
	// inLink holds it ("in 2 boxes"), and ofLink makes it up ("of 30 photographs").
	inLink
	ofLink
	// additionLink is a bracket that adds to it: "(plus 2 boxes)".
	additionLink
)

// group is a stretch of phrases that elaborates earlier ones.
type group struct {
	link   link
	outer  *group
	parent *phrase
	// elaborated are the earlier phrases that the group may say again.
	elaborated []*phrase
	members    []*phrase
	// bracket marks a group that only its closing bracket ends, and list one that runs over several lines.
	bracket, list bool
	depth         int
}

// counts reports whether the phrase has a quantity.
func (p *phrase) counts() bool { return p.Quantity != nil }

// isLength reports whether the phrase has a unit of length, and isShelf whether that has been taken for shelf length.
func (p *phrase) isLength() bool { return p.unit != nil && p.unit.Family == ontology.ShelfLength }
func (p *phrase) isShelf() bool  { return p.Family == ontology.ShelfLength }

// written is the phrase's own words, on one line.
func (p *phrase) written() string {
	return strings.Join(strings.Fields(p.statement.Text[p.from:p.to]), " ")
}

// amount is the quantity in the terms that its family is summed in.
func (p *phrase) amount() *apd.Decimal {
	if p.Normalised != nil {
		return p.Normalised
	}
	return p.Quantity
}

// parent is the phrase that this one elaborates, if any.
func (p *phrase) parent() *phrase {
	for g := p.group; g != nil; g = g.outer {
		if g.parent != nil && g.link != additionLink {
			return g.parent
		}
	}
	return nil
}

// inBrackets reports whether the phrase is a gloss in brackets.
func (p *phrase) inBrackets() bool {
	return p.group != nil && p.group.link == bracketLink
}

// overlaps reports whether two phrases are in one family, or count a broader and a narrower type.
func (p *phrase) overlaps(other *phrase) bool {
	if !p.counts() || p.Family != other.Family {
		return false
	}
	return p.Family != ontology.Count || isKindOf(p.Type, other.Type) || isKindOf(other.Type, p.Type)
}
