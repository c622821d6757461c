package extent

import (
	"slices"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/loader"
)

// This file settles the amount of a length whose figure could be read in two ways.

// figure is a length with its record's other phrases.
type figure struct {
	*phrase
	*interpreter
}

// isThousands tells a thousand and a quarter from one and a quarter, in "1.250 m".
var isThousands = question[figure]{
	kind: loader.DecimalOrThousands, ask: "Is %s a figure in thousands, or a decimal?",
	yes: answer{"in thousands", "It was read as thousands."}, no: answer{"a decimal", "It was read as a decimal."},
	clues: []clue[figure]{
		{+2, "the language writes thousands so", func(f *figure) bool { return f.number.use == thousandsUse }},
		{-2, "the language writes decimals so", func(f *figure) bool { return f.number.use == decimalUse }},
		{+1, "it is in feet, with a comma", (*figure).isEnglishThousands},
		{-3, "the file's other lengths have this decimal mark", func(f *figure) bool { return f.Marks.usual() == f.number.mark }},
		{+2, "they have the other mark, and it would not dwarf them", (*figure).suitsFileAsThousands},
		{-1, "few records fill a kilometre", func(f *figure) bool { return f.metres(f.number.grouped).Cmp(kilometre) >= 0 }},
		{-1, "it ends in eighths", func(f *figure) bool { return endsInEighths(f.number.asDecimal) }},
		{-3, "the things counted could not fill thousands", (*figure).isTooLongAsThousands},
		{+6, "the boxes counted could not fit in less", (*figure).isTooShortAsDecimal},
	},
}

var kilometre = apd.New(1000, 0)

func (f *figure) metres(quantity *apd.Decimal) *apd.Decimal { return product(quantity, f.unit.Factor) }

func (f *figure) isEnglishThousands() bool {
	return f.number.use == eitherUse && f.number.mark == ',' && f.unit == f.lexicon.foot
}

func (f *figure) suitsFileAsThousands() bool {
	dwarfs := f.Marks.Longest != nil && f.metres(f.number.grouped).Cmp(product(f.Marks.Longest, apd.New(20, 0))) > 0
	return f.Marks.usual() != 0 && f.Marks.usual() != f.number.mark && !dwarfs
}

func endsInEighths(x *apd.Decimal) bool {
	return isWhole(product(x, apd.New(8, 0))) && !isWhole(product(x, apd.New(4, 0)))
}

// isTooLongAsThousands looks at the counts that say the length again, and at those of a statement beside a lone length.
func (f *figure) isTooLongAsThousands() bool {
	room, lone := zero, len(f.statement.phrases) == 1
	for _, p := range f.nearby(f.phrase) {
		stacked := p.isShelved() || p.counted() != nil && p.noun.Form == materialForm
		if stacked && (p.parent() == f.phrase || p.statement == f.statement && f.parent() != nil || lone) {
			room = sum(room, p.room())
		}
	}
	return !room.IsZero() && f.metres(f.number.grouped).Cmp(product(room, apd.New(3, 0))) > 0
}

func (f *figure) isTooShortAsDecimal() bool {
	return slices.ContainsFunc(f.nearby(f.phrase), func(p *phrase) bool {
		return p.isBoxes() && p.counted().Cmp(many) > 0 && f.metres(f.number.asDecimal).Cmp(product(p.counted(), centimetres(1))) < 0
	})
}

// isYear doubts the "ml 1930" of catalogues that put the unit first.
var isYear = question[figure]{
	kind: loader.LengthOrDimension, ask: "Is the figure in %s a shelf length, or a year?",
	yes: answer{"a year", "It was taken as a year, and not counted."}, no: answer{"a quantity", "It was counted as shelf length."},
	clues: []clue[figure]{
		{-2, "it follows a unit of shelf length", func(*figure) bool { return true }},
		{+1, "nothing else is counted", func(f *figure) bool { return !slices.ContainsFunc(f.nearby(f.phrase), (*phrase).isShelved) }},
		{+2, "the record is a file or an item", func(f *figure) bool { return f.Item || f.File }},
	},
}

// isRunningMetres tells the Polish "mb" from megabytes, in a record of no known language.
var isRunningMetres = question[figure]{
	kind: loader.LengthOrDimension, ask: "Is %s running metres of shelf, or a size in bytes?",
	yes: answer{"running metres", "It was counted as shelf length."}, no: answer{"bytes", "It was taken as a size in bytes."},
	clues: []clue[figure]{
		{-2, "the sign usually means bytes", func(*figure) bool { return true }},
		{+3, "the file's lengths have a decimal comma", func(f *figure) bool { return f.Marks.usual() == ',' }},
		{+1, "it is a collection's, under a hundred, and no decimals tell", func(f *figure) bool {
			return f.Top && f.Marks.usual() == 0 && f.number.value != nil && f.number.value.Cmp(apd.New(100, 0)) < 0
		}},
		{-3, "the record is an item", func(f *figure) bool { return f.Item }},
	},
}

// settleUnit reports whether a phrase is still a length.
func (in *interpreter) settleUnit(p *phrase) bool {
	if p.awaitsMarks = p.usualUnit != nil; p.awaitsMarks && !isRunningMetres.answer(in.judge, p, &figure{p, in}) {
		p.unit, p.notes = p.usualUnit, p.notes&^roleLinear
	}
	return p.isLength()
}

// isOfEach tells the width of one box from the length of all, in "20 boxes of 0.1 m".
var isOfEach = question[figure]{
	kind: loader.RestatementOrAddition, ask: "Is %s the length of each one, or of them all?",
	yes: answer{"the length of each", "It was counted once for each."}, no: answer{"the length of all", "It was counted once."},
	clues: []clue[figure]{
		{+1, "it follows “of”, and one box could be so wide", (*figure).followsOf},
		{-2, "no word ties it to one box", func(f *figure) bool { return !f.followsOf() }},
		{+2, "the boxes could not all fit in it", (*figure).isTooShortForAll},
	},
}

// followsOf is false of "45 boxes (spines of 8 cm)".
func (f *figure) followsOf() bool {
	return f.group != nil && f.group.link == ofLink && (f.group.outer == nil || f.group.outer.parent != f.previous)
}

func (f *figure) isTooShortForAll() bool {
	return f.metres(f.number.value).Cmp(product(f.previous.Quantity, thinnestBox)) < 0
}

func (f *figure) couldBeOfEach() bool {
	boxes := f.previous
	if f.number.value == nil || f.notes.has(roleEach|roleTotal) || f.noun != nil || f.separator == andSeparator ||
		boxes.counted() == nil || !boxes.counts() || !boxes.number.several() {
		return false
	}
	if boxes.noun.Form != containerForm {
		return boxes.ofHoldings && f.followsOf()
	}
	metres, widest := f.metres(f.number.value), widestBox
	if !boxes.isBoxes() {
		widest = widestShelf
	}
	return metres.Cmp(thinnestBox) >= 0 && metres.Cmp(widest) <= 0 && (f.followsOf() || f.notes.has(roleLinear) && f.isTooShortForAll())
}

// settleFigure gives a length its one value, and reports whether it is a quantity at all.
func (in *interpreter) settleFigure(p *phrase) bool {
	n := &p.number
	if n.grouped == nil && !p.likeYear && p.previous == nil {
		return true
	}
	f := &figure{p, in}
	if n.grouped != nil {
		thousands, strong := isThousands.decide(in.judge, p, f)
		if n.value = n.asDecimal; thousands {
			n.value = n.grouped
		}
		p.awaitsMarks = p.awaitsMarks || thousands || !strong
	}
	if f.couldBeOfEach() && isOfEach.answer(in.judge, p, f) {
		p.notes |= roleEach
	}
	return !p.likeYear || !isYear.answer(in.judge, p, f)
}
