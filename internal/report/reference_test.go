package report_test

import (
	"math/big"
	"slices"
	"strconv"

	"pgregory.net/rapid"

	"github.com/ricograph/ricograph/loader"
)

// This file restates the rules for totals as plain recursion, sharing nothing with the queries.

// measure is what a statement is known to add to a family.
type measure struct {
	family, amount string
}

// phrase is a statement with its meaning. An empty family means none.
type phrase struct {
	text     string
	measures []measure
	unread   bool
}

// phrasesByFamily offers a record at most one phrase from each group, so that none restates another.
var phrasesByFamily = [][]phrase{
	{
		{text: "2.5 linear metres", measures: []measure{{"length", "2.5"}}},
		{text: "10 linear feet (3.05 linear metres)", measures: []measure{{"length", "3.048"}}},
		{text: "45 cm of textual records", measures: []measure{{"length", "0.45"}}},
		{text: "0 linear feet", measures: []measure{{"length", "0"}}},
	},
	{{text: "0.5 cubic metres", measures: []measure{{"volume", "0.5"}}}},
	{
		{text: "3 boxes", measures: []measure{{"Boxes", "3"}}},
		{text: "12 boxes (10 boxes of letters, 2 boxes of maps)", measures: []measure{{"Boxes", "12"}}},
	},
	{{text: "40 photographs ; 20 x 25 cm", measures: []measure{{"Photographs", "40"}}}},
	{{text: "01:20:35", measures: []measure{{"seconds", "4835"}}}},
	{{text: "3 digital files (12 MB)", measures: []measure{{"Digital files", "3"}, {"bytes", "12000000"}}}},
	{{text: "Typescript"}},
	{{text: "12", unread: true}},
}

type unit struct {
	record   loader.Record
	parent   *unit
	children []*unit
	amounts  map[string]*big.Rat
	unread   int
}

func rational(text string) *big.Rat {
	value, _ := new(big.Rat).SetString(text)
	return value
}

func drawUnits(t *rapid.T) []*unit {
	var units []*unit
	for i := range rapid.IntRange(1, 14).Draw(t, "records") {
		drawn := &unit{amounts: map[string]*big.Rat{}}
		drawn.record = described(rapid.SampledFrom([]string{"east", "west"}).Draw(t, "source"), "r"+strconv.Itoa(i), "")
		if above := rapid.IntRange(-1, i-1).Draw(t, "parent"); above >= 0 {
			drawn.parent = units[i-1-above]
			drawn.parent.children = append(drawn.parent.children, drawn)
			drawn.record.Position, drawn.record.Parent = drawn.parent.record.Position, drawn.parent.record.ID
		}
		drawn.record.Level = rapid.SampledFrom([]string{"Fonds", "Series", "Item"}).Draw(t, "level")
		drawn.record.Holder = rapid.SampledFrom([]string{"", "", "City", "County"}).Draw(t, "holder")
		for _, name := range rapid.SliceOfNDistinct(rapid.SampledFrom([]string{"Ames", "Bell", "Cole"}), 0, 2, rapid.ID).Draw(t, "creators") {
			drawn.record.Creators = append(drawn.record.Creators, loader.Agent{Name: name})
		}
		if year := rapid.SampledFrom([]string{"", "1899", "1950", "1959"}).Draw(t, "year"); year != "" {
			drawn.record.Dates = []loader.Date{{Begin: year, End: "1999"}}
		}
		for _, group := range phrasesByFamily {
			if rapid.IntRange(0, 2).Draw(t, "states") == 1 {
				drawn.state(rapid.SampledFrom(group).Draw(t, "phrase"))
			}
		}
		units = append(units, drawn)
	}
	return units
}

func (u *unit) state(said phrase) {
	u.record.Extents = append(u.record.Extents, loader.Statement{Text: said.text})
	for _, one := range said.measures {
		u.amounts[one.family] = rational(one.amount)
	}
	if said.unread {
		u.unread++
	}
}

// nearest returns the unit itself or the first above it that has something.
func (u *unit) nearest(has func(*unit) bool) *unit {
	if u == nil || has(u) {
		return u
	}
	return u.parent.nearest(has)
}

func (u *unit) holder() string {
	if held := u.nearest(func(u *unit) bool { return u.record.Holder != "" }); held != nil {
		return held.record.Holder
	}
	return ""
}

// scope says which units a report is about.
type scope func(*unit) bool

// visitCounted visits the units at or beneath u whose statement in a family counts.
func (in scope) visitCounted(u *unit, family string, visit func(*unit, *big.Rat)) {
	if amount := u.amounts[family]; amount != nil && in(u) {
		visit(u, amount)
		return
	}
	for _, child := range u.children {
		in.visitCounted(child, family, visit)
	}
}

func (in scope) statesLength(u *unit) bool {
	return in(u) && u.amounts["length"] != nil || slices.ContainsFunc(u.children, in.statesLength)
}

// visitEstimated visits the highest units whose whole branch has no stated length.
func (in scope) visitEstimated(u *unit, perBox, perCubicMetre *big.Rat, visit func(*unit, *big.Rat)) {
	switch volume, boxes := u.amounts["volume"], u.amounts["Boxes"]; {
	case in(u) && u.amounts["length"] != nil:
	case in(u) && !in.statesLength(u) && volume != nil:
		visit(u, new(big.Rat).Mul(volume, perCubicMetre))
	case in(u) && !in.statesLength(u) && boxes != nil:
		visit(u, new(big.Rat).Mul(boxes, perBox))
	default:
		for _, child := range u.children {
			in.visitEstimated(child, perBox, perCubicMetre, visit)
		}
	}
}

// top returns the highest unit in scope that u is, or is beneath.
func (in scope) top(u *unit) (top *unit) {
	for ; u != nil; u = u.parent {
		if in(u) {
			top = u
		}
	}
	return top
}
