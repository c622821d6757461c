package extent

import "github.com/cockroachdb/apd/v3"

// longestPagination, in tokens, bounds the look-ahead for the noun at the end of a pagination.
const longestPagination = 48

// pagination reads "xii, 434, [2] p." and "[1, 2] p.". It adds up the sequences in Arabic
// numerals; those in Roman numerals are preliminaries, which a count of pages leaves out.
func (g *grammar) pagination(first int) int {
	if g.clause.start != g.at(first).start && !g.at(first-1).opens() || g.clause.separator == noSeparator {
		return first
	}
	var total *apd.Decimal
	brackets := 0
	for i, sequences := first, 1; i < first+longestPagination; sequences++ {
		if g.at(i).is("[") {
			i, brackets = i+1, brackets+1
		}
		sequence := g.at(i)
		if i++; g.at(i).is("]") && brackets > 0 {
			i, brackets = i+1, brackets-1
		}
		noun, next := g.pageNounAt(i)
		switch n := sequence.number; {
		case sequence.kind == numberToken && n.value != nil && n.asThousands == nil && !n.spelled && (!n.year || sequences > 1):
			total = sum(firstDecimal(total, zero), n.value)
		case sequence.kind != wordToken || !isRoman(sequence.text):
			return first
		}
		if noun != nil && sequences > 1 && total != nil && brackets == 0 {
			return g.add(&phrase{number: number{value: total}, noun: noun.noun}, first, next)
		}
		if !g.at(i).is(",") && !g.at(i).is("+") {
			break
		}
		i++
	}
	return first
}

// pageNounAt reads "p." or "numbered pages".
func (g *grammar) pageNounAt(i int) (*token, int) {
	if g.at(i).has(roleQualifier) && g.at(i).noun == nil && g.at(i+1).plural {
		i++
	}
	if t := g.at(i); t.noun != nil && t.noun.Form == pageForm {
		return t, i + 1
	}
	return nil, i
}
