package extent

import (
	"slices"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology"
)

// This file asks about containers that are named by one size: "12 one-foot boxes", "12 x 0.5 m boxes".

// fillsByWidth is never sure, since the size may be any side.
var fillsByWidth = question[phrase]{
	kind: loader.LengthOrDimension, ask: "Is the size in %s the shelf that each one takes?",
	yes: answer{"the shelf of each", "It was counted once for each."}, no: answer{"a dimension", "It was taken as a size, and not counted."},
	clues: []clue[phrase]{{-1, "a size before its noun names a kind of container", func(*phrase) bool { return true }}},
}

// sideBySide returns the metres that containers would fill, if the tokens from an index on are their width and their name.
func (g *grammar) sideBySide(count number, i int) *apd.Decimal {
	size := g.at(i).number.value
	if g.at(i).has(roleFraction) {
		size = decimalOf(g.at(i).value)
	}
	if size == nil || count.value == nil || !isWhole(count.value) {
		return nil
	}
	written, next := g.unitAt(i + 1)
	if written.unit == nil || written.unit.Family != ontology.ShelfLength {
		return nil
	}
	found := g.nounPhrase(next, count)
	if found.noun == nil || found.noun.Form != containerForm || found.singular && count.several() {
		return nil
	}
	width, widest := product(size, written.unit.Factor), widestBox
	if metresOfOne(found.noun) == nil {
		widest = widestShelf
	}
	if width.Cmp(thinnestBox) < 0 || width.Cmp(widest) > 0 {
		return nil
	}
	return product(count.value, width)
}

// weighWidth asks only of a set that is not measured in some other way.
func (in *interpreter) weighWidth(p *phrase) {
	measured := slices.ContainsFunc(in.nearby(p), func(other *phrase) bool {
		return other.isLength() && other.Omission != Dimension || other.unit != nil && other.unit.Family == ontology.Volume
	})
	if !in.Item && !p.inSizeField && !measured && fillsByWidth.answer(in.judge, p, p) {
		metre := in.lexicon.metre
		p.Measure = Measure{Family: ontology.ShelfLength, Unit: metre, Type: metre.Type, Quantity: p.sideBySide}
	}
}
